package rbac

import "slices"

// Step is how a policy differs from an earlier one that numbers everything alike. The two list the same names and
// rights in the same order, and have the same hierarchy kind, wildcards, active objects and external groups.
// It says nothing of the layout, the rules, or the policy's own name and notes. Do not change its slices.
type Step struct {
	// Each lists, in order, the places of the items that differ in any way.
	Objects, Permissions, Roles, Users, Groups []int
}

// mark stands for an evaluator without keeping it in memory. It has a size so that no two share an address.
type mark struct{ _ byte }

// StepFrom returns the step by which Next or Apply made e from old. It fails for any other
// pair, and where they had to start afresh.
func (e *Evaluator) StepFrom(old *Evaluator) (step Step, ok bool) {
	if old == nil || e.from == nil || e.from != old.self {
		return Step{}, false
	}
	return e.step, true
}

// stepTo fails for a policy that is numbered otherwise.
func (e *Evaluator) stepTo(p *Policy) (step Step, ok bool) {
	old := e.policy
	if old.Hierarchy != p.Hierarchy || old.Wildcards != p.Wildcards || !slices.Equal(old.Rights, p.Rights) {
		return step, false
	}
	ok = true
	step.Objects = differing(old.Objects, p.Objects, &ok, func(a, b *Object) (fits, equal bool) {
		return a.Name == b.Name && a.Active == b.Active, *a == *b
	})
	step.Permissions = differing(old.Permissions, p.Permissions, &ok, func(a, b *Permission) (fits, equal bool) {
		return a.Name == b.Name, sameGrants(a.Grants, b.Grants)
	})
	step.Roles = differing(old.Roles, p.Roles, &ok, func(a, b *Role) (fits, equal bool) {
		return a.Name == b.Name, a.Description == b.Description && sameList(a.Inherits, b.Inherits) && sameList(a.Permissions, b.Permissions) && sameGrants(a.Grants, b.Grants)
	})
	step.Users = differing(old.Users, p.Users, &ok, func(a, b *User) (fits, equal bool) {
		return a.Name == b.Name, sameList(a.Roles, b.Roles)
	})
	step.Groups = differing(old.Groups, p.Groups, &ok, func(a, b *Group) (fits, equal bool) {
		return a.Name == b.Name && a.External == b.External, sameList(a.Roles, b.Roles) && sameList(a.Members, b.Members)
	})
	regranted := false
	if ok {
		step.Regranted(old, p, func(int, []Grant, []Grant) { regranted = true })
	}
	if regranted && len(p.Rights) == 0 {
		// Rights that are not listed are numbered as they first appear, and Call last.
		ok = slices.Equal(usedRights(p), e.rights[:len(e.rights)-1])
	}
	return step, ok
}

// differing lists the places where two lists are not equal. It clears ok if an item does not fit the place of the other.
func differing[T any](before, after []T, ok *bool, compare func(a, b *T) (fits, equal bool)) (places []int) {
	*ok = *ok && len(before) == len(after)
	if !*ok || shared(before, after) {
		return nil
	}
	for i := range after {
		fits, equal := compare(&before[i], &after[i])
		if !fits {
			*ok = false
			return nil
		}
		if !equal {
			places = append(places, i)
		}
	}
	return places
}

// shared reports whether two lists are the same memory, as all that an edit did not touch is.
func shared[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

func sameList(a, b []string) bool { return shared(a, b) || slices.Equal(a, b) }

func sameGrants(a, b []Grant) bool { return shared(a, b) || slices.EqualFunc(a, b, grantsAlike) }

// Regranted visits the old and the new grants of each named permission and role of the step whose grants differ,
// after its place among the named permissions and then the roles.
func (s Step) Regranted(old, next *Policy, visit func(place int, before, after []Grant)) {
	for _, id := range s.Permissions {
		visit(id, old.Permissions[id].Grants, next.Permissions[id].Grants)
	}
	for _, id := range s.Roles {
		if before, after := old.Roles[id].Grants, next.Roles[id].Grants; !sameGrants(before, after) {
			visit(len(next.Permissions)+id, before, after)
		}
	}
}

// Relinked reports whether the step changes what some role inherits.
func (s Step) Relinked(old, next *Policy) bool {
	return slices.ContainsFunc(s.Roles, func(id int) bool { return !sameList(old.Roles[id].Inherits, next.Roles[id].Inherits) })
}
