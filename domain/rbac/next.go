package rbac

import "slices"

// maxPatched is how many items may differ before indexing the policy anew is the surer bargain.
const maxPatched = 1000

// Next is NewEvaluator for a policy that is much like e's. It validates and indexes only what differs, and shares
// the rest with e, which stays as it is. The result does not keep e or its policy in memory.
func (e *Evaluator) Next(p *Policy) (*Evaluator, error) {
	if next := e.patched(p); next != nil {
		return next, nil
	}
	return NewEvaluator(p)
}

// Apply is the function of that name followed by Next.
func (e *Evaluator) Apply(edits ...Edit) (*Evaluator, error) { return e.ApplyWithin(0, edits...) }

// ApplyWithin is Apply for a caller that must bound its memory. It refuses edits that copy more than
// limit accesses, links and rules in all, unless limit is 0.
func (e *Evaluator) ApplyWithin(limit int, edits ...Edit) (*Evaluator, error) {
	d := newEditing(e.policy)
	d.mostCopied = limit
	if !slices.ContainsFunc(edits, Edit.mayRenumber) {
		d.borrowPlaces(e)
	}
	edits, err := d.applyAll(edits)
	if err != nil {
		return nil, err
	}
	next, err := e.Next(d.Policy)
	if err != nil {
		return nil, d.blameLink(err, edits)
	}
	return next, nil
}

func (e Edit) mayRenumber() bool {
	return !slices.Contains([]Op{OpGrant, OpAssign, OpInherit, OpInclude, OpJoin, OpDescribe, OpSetObject, OpMove}, e.Op)
}

// borrowPlaces spares the tables an index of their own. No name may then be added, changed or removed.
func (d *editing) borrowPlaces(e *Evaluator) {
	in := func(part Part) func(string) (int, bool) {
		return func(name string) (int, bool) { return e.Place(part, name) }
	}
	d.roles.borrowed, d.objects.borrowed, d.permissions.borrowed = in(PartRole), in(PartObject), in(PartPermission)
	d.users.borrowed, d.groups.borrowed = in(PartUser), in(PartGroup)
}

// patched returns nil for a policy that is too unlike e's, and for an invalid one: the full pass words the mistakes.
func (e *Evaluator) patched(p *Policy) *Evaluator {
	step, ok := e.stepTo(p)
	if !ok || len(step.Permissions)+len(step.Roles)+len(step.Users)+len(step.Groups) > maxPatched {
		return nil
	}
	next := &Evaluator{policy: p, index: e.index, self: new(mark), from: e.self, step: step}
	r := &resolver{Evaluator: next}
	r.checkSizes()
	r.patchGrants(e.policy)
	relinked := r.patchLinks(e.policy)
	r.patchSubjects(e.policy)
	reconstrained := !slices.EqualFunc(e.policy.Constraints, p.Constraints, constraintsAlike)
	r.resolveRules(reconstrained)
	if len(r.mistakes) > 0 {
		return nil
	}
	if relinked || reconstrained {
		next.findBarredRoles()
	}
	return next
}

// patch is a list that is shared with another evaluator until the first write to it.
type patch[T any] struct {
	list  *[]T
	owned bool
}

func (p *patch[T]) set(id int, value T) {
	if !p.owned {
		*p.list, p.owned = slices.Clone(*p.list), true
	}
	(*p.list)[id] = value
}

// relink keeps a sorted inverse in step with a list of id that has changed.
func relink(inverse *patch[[]int32], id int32, before, after []int32) {
	for _, other := range inOneOnly(before, after) {
		list := slices.Clone((*inverse.list)[other])
		if at, found := slices.BinarySearch(list, id); found {
			list = slices.Delete(list, at, at+1)
		} else {
			list = slices.Insert(list, at, id)
		}
		inverse.set(int(other), list)
	}
}

func (r *resolver) patchGrants(old *Policy) {
	permissions, direct := patch[[]pair]{list: &r.permissions}, patch[[]pair]{list: &r.direct}
	r.step.Regranted(old, r.policy, func(place int, _, grants []Grant) {
		if role := place - len(r.permissions); role >= 0 {
			direct.set(role, r.grants(grants))
		} else {
			permissions.set(place, r.grants(grants))
		}
	})
}

func (r *resolver) patchLinks(old *Policy) (relinked bool) {
	parents, heirs, named := patch[[]int32]{list: &r.parents}, patch[[]int32]{list: &r.heirs}, patch[[]int32]{list: &r.named}
	for _, id := range r.step.Roles {
		before, role := &old.Roles[id], &r.policy.Roles[id]
		if !sameList(before.Permissions, role.Permissions) {
			named.set(id, r.list(PartPermission, r.permissionID, role.Permissions))
		}
		if !sameList(before.Inherits, role.Inherits) {
			inherited := r.list(PartRole, r.roleID, role.Inherits)
			relink(&heirs, int32(id), r.parents[id], inherited)
			parents.set(id, inherited)
		}
	}
	if parents.owned && len(r.mistakes) == 0 {
		r.checkInheritance()
	}
	return parents.owned
}

func (r *resolver) patchSubjects(old *Policy) {
	p := r.policy
	if len(r.step.Users)+len(r.step.Groups) == 0 {
		return
	}
	byRole := r.assigneesOf()
	assignees, memberOf := patch[[]int32]{list: &byRole}, patch[[]int32]{list: &r.memberOf}
	assign := func(id int, before, after []string) {
		if !sameList(before, after) {
			roles := r.list(PartRole, r.roleID, after)
			relink(&assignees, int32(id), r.assigned.at(int32(id)), roles)
			r.assigned = r.assigned.with(int32(id), roles)
		}
	}
	for _, id := range r.step.Users {
		assign(id, old.Users[id].Roles, p.Users[id].Roles)
	}
	for _, i := range r.step.Groups {
		id, before, group := len(p.Users)+i, &old.Groups[i], &p.Groups[i]
		assign(id, before.Roles, group.Roles)
		if !sameList(before.Members, group.Members) {
			relink(&memberOf, int32(id), r.members(before), r.members(group))
		}
	}
	r.assigneesOf = func() [][]int32 { return byRole }
	if memberOf.owned && len(r.mistakes) == 0 {
		r.checkNesting()
	}
}

// Copies reports whether the edit copies parts of a policy, which may then grow far more than the edit is long.
func (e Edit) Copies() bool {
	return e.Op == OpCopyRow || e.Op == OpDuplicate || e.Op == OpSetHierarchy && e.On
}
