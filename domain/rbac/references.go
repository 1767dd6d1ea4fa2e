package rbac

import (
	"iter"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/internal/unknown"
)

// Part is a kind of thing that a policy lists.
type Part string

// The parts of a policy. The first six have names, each kind in its own name space, but that users and groups share one.
const (
	PartRole       Part = "role"
	PartUser       Part = "user"
	PartObject     Part = "object"
	PartRight      Part = "right"
	PartPermission Part = "permission"
	PartGroup      Part = "group"
	PartSession    Part = "session"
	PartConstraint Part = "constraint"
	PartAssertion  Part = "assertion"
	// PartAccess is a right on an object, which is named RIGHT:OBJECT.
	PartAccess Part = "access"
)

// Names yields the names of one part of the policy, in order. For PartRight
// these are the rights that Evaluator.Rights lists, but for an unlisted Call.
func (p *Policy) Names(part Part) iter.Seq[string] {
	switch part {
	case PartRole:
		return namesOf(p.Roles, func(r *Role) string { return r.Name })
	case PartUser:
		return namesOf(p.Users, func(u *User) string { return u.Name })
	case PartGroup:
		return namesOf(p.Groups, func(g *Group) string { return g.Name })
	case PartObject:
		return namesOf(p.Objects, func(o *Object) string { return o.Name })
	case PartPermission:
		return namesOf(p.Permissions, func(p *Permission) string { return p.Name })
	case PartAccess:
		return p.grantedNames
	case PartRight:
		if len(p.Rights) > 0 {
			return slices.Values(p.Rights)
		}
		return slices.Values(usedRights(p))
	}
	return slices.Values([]string{})
}

func namesOf[T any](list []T, nameOf func(*T) string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range list {
			if !yield(nameOf(&list[i])) {
				return
			}
		}
	}
}

func (p *Policy) unknown(part Part, name string) *diag.Diagnostic {
	return unknown.Name(string(part), name, p.Names(part))
}

func (r *resolver) resolveReferences() {
	p := r.policy
	r.permissions = make([][]pair, len(p.Permissions))
	for id, permission := range p.Permissions {
		r.permissions[id] = r.grants(permission.Grants, "permissions", permission.Name)
	}
	r.parents = make([][]int32, len(p.Roles))
	r.heirs = make([][]int32, len(p.Roles))
	r.named = make([][]int32, len(p.Roles))
	r.direct = make([][]pair, len(p.Roles))
	for id, role := range p.Roles {
		r.parents[id] = r.list(PartRole, r.roleID, role.Inherits, "roles", role.Name, "inherits")
		r.named[id] = r.list(PartPermission, r.permissionID, role.Permissions, "roles", role.Name, "permissions")
		r.direct[id] = r.grants(role.Grants, "roles", role.Name, "grants")
		for _, parent := range r.parents[id] {
			r.heirs[parent] = append(r.heirs[parent], int32(id))
		}
	}
	r.resolveSubjects()
	r.resolveRules(true)
}

// resolveRules leaves the constraints as they are indexed, unless they are new.
func (r *resolver) resolveRules(newConstraints bool) {
	p := r.policy
	for i, session := range p.Sessions {
		r.list(PartRole, r.roleID, session, itemPath("sessions", i)...)
	}
	if newConstraints {
		r.limited = make([][]int32, len(p.Constraints))
		r.limits = make([][]int32, len(p.Roles))
		r.hasBan = slices.ContainsFunc(p.Constraints, func(c Constraint) bool { return c.Max == 0 })
		for i, constraint := range p.Constraints {
			r.constraint(i, constraint)
		}
	}
	for i, assertion := range p.Assertions {
		r.assertion(i, assertion)
	}
	for i, requirement := range p.Requirements {
		r.requirement(i, requirement)
	}
}

// lookUp finds a name, or reports it at path followed by the name.
func (r *resolver) lookUp(part Part, ids map[string]int32, name string, path ...string) (int32, bool) {
	id, ok := ids[name]
	if !ok && !r.full() {
		r.report(r.policy.unknown(part, name), append(slices.Clone(path), name)...)
	}
	return id, ok
}

func (r *resolver) list(part Part, ids map[string]int32, names []string, path ...string) []int32 {
	if len(names) == 0 {
		return nil
	}
	// Most lists are a user's one or two roles, so they are cut from a shared block.
	if len(r.block) < len(names) {
		r.block = make([]int32, max(len(names), r.blockSize))
	}
	found := r.block[:0:len(names)]
	r.block = r.block[len(names):]
	for _, name := range names {
		if id, ok := r.lookUp(part, ids, name, path...); ok {
			found = append(found, id)
		}
	}
	if len(found) < len(names) || !surelyDistinct(found) {
		r.refuseRepeats(names, path)
	}
	return found
}

// surelyDistinct spares most lists the sorting of their names.
func surelyDistinct(ids []int32) bool {
	var seen uint64
	rising, apart := true, true
	for i, id := range ids {
		bit := uint64(1) << (id % 64)
		rising, apart, seen = rising && (i == 0 || ids[i-1] < id), apart && seen&bit == 0, seen|bit
	}
	return rising || apart
}

func (r *resolver) refuseRepeats(names, path []string) {
	if len(names) < 2 {
		return
	}
	sorted := slices.Clone(names)
	slices.Sort(sorted)
	for i, name := range sorted[1:] {
		if name == sorted[i] {
			r.report(listedTwice(name), append(slices.Clone(path), name)...)
		}
	}
}

func (r *resolver) grants(grants []Grant, path ...string) []pair {
	pairs := make([]pair, 0, len(grants))
	objects, ids := make([]string, len(grants)), make([]int32, 0, len(grants))
	place := append(slices.Clone(path), "")
	for i, grant := range grants {
		objects[i], place[len(path)] = grant.Object, grant.Object
		object, ok := r.lookUp(PartObject, r.objectID, grant.Object, path...)
		if !ok {
			continue
		}
		ids = append(ids, object)
		for _, right := range r.list(PartRight, r.rightID, grant.Rights, place...) {
			name := r.rights[right]
			if !r.goodRights[right] {
				r.report(checkName(name), append(place, name)...)
			}
			if name == Call && !r.policy.Objects[object].Active {
				r.report(callOnPassive(grant.Object), append(place, name)...)
			}
			pairs = append(pairs, pairOf(object, right))
		}
	}
	if len(ids) < len(objects) || !surelyDistinct(ids) {
		r.refuseRepeats(objects, path)
	}
	slices.Sort(pairs)
	return pairs
}

func callOnPassive(object string) *diag.Diagnostic {
	return diag.New("call-on-passive", "“call” is granted on “%s”, which is passive: only an active object can be called", object)
}

func (r *resolver) constraint(index int, c Constraint) {
	if c.Kind != Static && c.Kind != Dynamic {
		r.report(diag.New("bad-constraint", "the kind of a constraint is static or dynamic, not “%s”", string(c.Kind)), itemPath("constraints", index, "kind")...)
	}
	if c.Max < 0 {
		r.report(diag.New("bad-constraint", "the max of a constraint cannot be negative"), itemPath("constraints", index, "max")...)
	}
	if len(c.Roles) == 0 {
		r.report(diag.New("bad-constraint", "a constraint needs at least one role"), itemPath("constraints", index, "roles")...)
	}
	r.limited[index] = r.list(PartRole, r.roleID, c.Roles, itemPath("constraints", index, "roles")...)
	for _, role := range r.limited[index] {
		r.limits[role] = append(r.limits[role], int32(index))
	}
}

func (r *resolver) assertion(index int, a Assertion) {
	_, isSubject := r.subjectID.Find(a.User)
	switch {
	case (a.User == "") == (a.Role == ""):
		r.report(diag.New("bad-assertion", "an assertion is about either one user or one role"), itemPath("assertions", index)...)
	case a.User != "":
		r.askedName(PartUser, a.User, isSubject, !r.policy.Wildcards.Users.IsExact(), itemPath("assertions", index, "user"))
	default:
		r.lookUp(PartRole, r.roleID, a.Role, itemPath("assertions", index, "role")...)
	}
	verb := "cannot"
	if a.Can {
		verb = "can"
	}
	r.askedAccess(Access{a.Object, a.Right}, verb, itemPath("assertions", index))
}

func (r *resolver) askedAccess(a Access, verb string, path []string) {
	rules := r.policy.Wildcards
	_, isObject := r.objectID[a.Object]
	_, isRight := r.rightID[a.Right]
	r.askedName(PartObject, a.Object, isObject, !rules.Objects.IsExact(), append(slices.Clip(path), "object"))
	// With no list of rights, "cannot" may well name a right that nobody has.
	r.askedName(PartRight, a.Right, isRight, len(r.policy.Rights) == 0 || !rules.Rights.IsExact(), append(slices.Clip(path), verb))
}

// askedName lets a name in an assertion be unlisted if it is free to be, as where a wildcard may cover it.
func (r *resolver) askedName(part Part, name string, listed, free bool, path []string) {
	switch mistake := checkName(name); {
	case listed || r.full():
	case !free:
		r.report(r.policy.unknown(part, name), append(path, name)...)
	case mistake != nil:
		r.report(mistake, path...)
	}
}
