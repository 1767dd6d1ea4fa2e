package rbac

import (
	"cmp"
	"slices"

	"rolewright/domain/diag"
)

func (d *editing) link(e Edit) error {
	from, to := PartRole, PartRole
	switch e.Op {
	case OpInclude:
		to = PartPermission
	case OpJoin:
		from, to = d.subjectPart(e.Name), PartGroup
	case OpAssign:
		from = d.subjectPart(e.Name)
	}
	if err := cmp.Or(d.need(from, e.Name), d.need(to, e.To)); err != nil {
		return err
	}
	var list *[]string
	switch {
	case e.Op == OpJoin:
		list, e.To = &d.groups.edit(e.To).Members, e.Name
	case e.Op == OpInclude:
		list = &d.roles.edit(e.Name).Permissions
	case from == PartUser:
		list = &d.users.edit(e.Name).Roles
	case from == PartGroup:
		list = &d.groups.edit(e.Name).Roles
	default:
		list = &d.roles.edit(e.Name).Inherits
	}
	*list = setName(*list, e.To, e.On)
	return nil
}

func (d *editing) subjectPart(name string) Part {
	if d.groups.has(name) {
		return PartGroup
	}
	return PartUser
}

// blameLink restates the refusal of a cycle from the last new link that lies on it.
func (d *editing) blameLink(err error, edits []Edit) error {
	if mistakes := diag.From(err); len(mistakes) == 0 || mistakes[0].Code != "cycle" {
		return err
	}
	r := &resolver{Evaluator: &Evaluator{policy: d.Policy}}
	r.declareNames()
	r.resolveReferences()
	// One search for each link of a huge batch would be slow, and adds little.
	const linksTried = 100
	for _, e := range slices.Backward(edits[max(0, len(edits)-linksTried):]) {
		heir, _ := r.Role(e.Name)
		if e.Op != OpInherit || !slices.Contains(heir.Inherits, e.To) {
			continue
		}
		if back := r.Path(e.To, e.Name); back != nil {
			return diag.New("cycle", "“%s” cannot inherit “%s”: that would make the cycle %s", e.Name, e.To, chain(append([]string{e.Name}, back...))).
				In("roles", e.Name, "inherits", e.To)
		}
	}
	return err
}

func (d *editing) grant(e Edit) error {
	if e.Part != PartRole && e.Part != PartPermission {
		return e.wrongPart()
	}
	if err := cmp.Or(d.need(e.Part, e.Name), d.need(PartObject, e.Object)); err != nil {
		return err
	}
	if len(d.Rights) > 0 && e.Right != Call {
		if err := d.need(PartRight, e.Right); err != nil {
			return err
		}
	}
	grants, places := d.ownGrants(grantOwner{e.Part, e.Name})
	place, ok := places[e.Object]
	if !ok {
		place, places[e.Object] = len(*grants), len(*grants)
		*grants = append(*grants, Grant{Object: e.Object})
	}
	grant := &(*grants)[place]
	grant.Rights = setName(grant.Rights, e.Right, e.On)
	if len(grant.Rights) == 0 {
		d.emptied = append(d.emptied, grantOwner{e.Part, e.Name})
	}
	return nil
}

// ownGrants returns a list of grants for writing, and the place of each object in it.
func (d *editing) ownGrants(owner grantOwner) (grants *[]Grant, places map[string]int) {
	if owner.part == PartRole {
		grants = &d.roles.edit(owner.name).Grants
	} else {
		grants = &d.permissions.edit(owner.name).Grants
	}
	places, owned := d.grantPlaces[owner]
	if !owned {
		*grants, places = slices.Clone(*grants), make(map[string]int, len(*grants))
		for i, grant := range *grants {
			places[grant.Object] = i
		}
		d.grantPlaces[owner] = places
	}
	return grants, places
}

// sweep drops the grants that have no right left. It waits for the end of a
// run of grant edits, because dropping one moves all the others.
func (d *editing) sweep() {
	swept := map[grantOwner]bool{}
	for _, owner := range d.emptied {
		if !swept[owner] {
			swept[owner] = true
			grants, _ := d.ownGrants(owner)
			*grants = orNil(slices.DeleteFunc(*grants, func(g Grant) bool { return len(g.Rights) == 0 }))
			delete(d.grantPlaces, owner)
		}
	}
	d.emptied = nil
}

func (d *editing) rule(e Edit) error {
	switch {
	case e.Op == OpSession && len(e.Roles) == 0 && e.On:
		return diag.New("bad-edit", "a session set needs at least one role")
	case e.Op == OpSession:
		d.Sessions = set(d.Sessions, e.Roles, e.On, sameNames)
	case e.Op == OpConstraint && e.Constraint != nil:
		d.Constraints = set(d.Constraints, *e.Constraint, e.On, Constraint.same)
	case e.Op == OpRequirement && e.Requirement != nil:
		d.Requirements = set(d.Requirements, *e.Requirement, e.On, Requirement.same)
	case e.Op == OpAssertion && e.Assertion != nil:
		d.Assertions = set(d.Assertions, *e.Assertion, e.On, func(a, b Assertion) bool { return a == b })
	default:
		return e.lacks(string(e.Op))
	}
	return nil
}

func (c Constraint) same(other Constraint) bool {
	return c.Kind == other.Kind && c.Max == other.Max && sameNames(c.Roles, other.Roles)
}

func sameNames(a, b []string) bool {
	return len(a) == len(b) && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

func (d *editing) setHierarchy(kind Hierarchy, copyInherited bool) error {
	if kind == Flat && copyInherited {
		if err := d.copyInherited(); err != nil {
			return err
		}
	}
	if kind == Flat {
		rewrite(&d.roles, func(r *Role) *[]string { return &r.Inherits }, func(parents []string) ([]string, bool) { return nil, len(parents) > 0 })
	}
	d.Hierarchy = kind
	return nil
}

// copyInherited gives each role the grants and named permissions of its ancestors as its own.
func (d *editing) copyInherited() error {
	before := *d.Policy
	before.Roles = slices.Clone(d.Roles)
	e, err := resolve(&before)
	if err != nil {
		return err
	}
	for id, role := range before.Roles {
		if len(role.Inherits) == 0 {
			continue
		}
		var pairs []pair
		var named []string
		included := map[int32]bool{}
		for _, source := range e.closure(int32(id)) {
			pairs = append(pairs, e.direct[source]...)
			for _, permission := range e.named[source] {
				if !included[permission] {
					included[permission] = true
					named = append(named, d.Permissions[permission].Name)
				}
			}
		}
		slices.Sort(pairs)
		edited := d.roles.edit(role.Name)
		edited.Permissions, edited.Grants = named, e.asGrants(slices.Compact(pairs))
		if err := d.countCopied(edited, 0); err != nil {
			return err
		}
	}
	clear(d.grantPlaces)
	return nil
}

// asGrants groups sorted pairs by their object.
func (e *Evaluator) asGrants(pairs []pair) []Grant {
	var grants []Grant
	for i, p := range pairs {
		if i == 0 || p.object() != pairs[i-1].object() {
			grants = append(grants, Grant{Object: e.access(p).Object})
		}
		last := &grants[len(grants)-1]
		last.Rights = append(last.Rights, e.rights[p.right()])
	}
	return grants
}
