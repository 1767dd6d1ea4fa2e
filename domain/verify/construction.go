package verify

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
)

// checkConstruction compares the role classes and their parents with those that the construction promises.
func (v *verifier) checkConstruction() *Counterexample {
	construction := v.construction()
	v.induced = construction == oohru.Induced
	if kind := v.policy.Policy().Kind(); !v.induced && kind != rbac.Flat {
		return fail("class", diag.Textf("the model has a natural hierarchy, but the policy is %s and not flat", string(kind)))
	}
	promised := map[string]bool{}
	for roles := range v.promisedSets(construction) {
		key := setKey(roles)
		promised[key] = true
		if v.bySet[key] == nil {
			return &Counterexample{Code: "class", Roles: roles, Text: diag.Textf("the policy needs a class for %s, and the model has none", setText(roles))}
		}
	}
	v.sets = newSetTree(v.roleClasses)
	for _, k := range v.roleClasses {
		if !promised[setKey(k.Roles)] {
			return &Counterexample{Code: "class", Roles: k.Roles, Text: diag.Textf("the model has the class %s for %s, and the policy needs none", k.Name, setText(k.Roles))}
		}
	}
	for _, k := range v.roleClasses {
		if found := v.checkParents(k); found != nil || v.cancelled() {
			return found
		}
	}
	return nil
}

// construction is the one that the model states, or else the one that its classes look like.
func (v *verifier) construction() oohru.Construction {
	roles := len(v.policy.Policy().Roles)
	switch {
	case v.model.Construction() != "":
		return v.model.Construction()
	case v.bySet[""] == nil:
		return oohru.Induced
	case roles < 31 && len(v.roleClasses) == 1<<roles:
		return oohru.NaturalFull
	}
	return oohru.Natural
}

func (v *verifier) promisedSets(construction oohru.Construction) func(yield func([]string) bool) {
	p := v.policy.Policy()
	roles := slices.Collect(p.Names(rbac.PartRole))
	switch construction {
	case oohru.Induced:
		return slices.Chunk(roles, 1)
	case oohru.NaturalFull:
		// One at a time: with many roles, a missing set turns up long before the last.
		return func(yield func([]string) bool) { eachSubset(nil, roles, yield) }
	}
	sets := append([][]string{nil}, p.Sessions...)
	assigned, seen := map[string]bool{}, map[string]bool{}
	for _, user := range v.subjects {
		user.Roles = v.assigned(user)
		key := setKey(user.Roles)
		if seen[key] {
			continue
		}
		seen[key] = true
		if v.allowed(user.Roles) {
			sets = append(sets, user.Roles)
		} else {
			sets = slices.AppendSeq(sets, slices.Chunk(user.Roles, 1))
		}
		for _, role := range user.Roles {
			assigned[role] = true
		}
	}
	unassigned := slices.DeleteFunc(roles, func(role string) bool { return assigned[role] })
	return slices.Values(slices.AppendSeq(sets, slices.Chunk(unassigned, 1)))
}

func eachSubset(chosen, rest []string, yield func([]string) bool) bool {
	if !yield(chosen) {
		return false
	}
	for i, role := range rest {
		if !eachSubset(append(slices.Clip(chosen), role), rest[i+1:], yield) {
			return false
		}
	}
	return true
}

func (v *verifier) checkParents(k *roleClass) *Counterexample {
	var want []string
	if v.induced {
		role, _ := v.policy.Role(k.Roles[0])
		for _, parent := range role.Inherits {
			want = append(want, v.bySet[parent].Name)
		}
	} else {
		want = v.largestWithin(k)
	}
	if missing, ok := firstNotIn(want, k.Parents); ok {
		return &Counterexample{Code: "parent", Roles: k.Roles, Text: diag.Textf("by the policy %s is a parent of %s, but in the model it is not", missing, k.Name)}
	}
	if extra, ok := firstNotIn(k.Parents, want); ok {
		return &Counterexample{Code: "parent", Roles: k.Roles, Text: diag.Textf("in the model %s is a parent of %s, but by the policy it is not", extra, k.Name)}
	}
	return nil
}

// largestWithin lists the classes whose sets lie within k's with no class between.
func (v *verifier) largestWithin(k *roleClass) []string {
	candidates := v.sets.within(k.set)
	slices.SortStableFunc(candidates, func(a, b *roleClass) int { return len(b.set) - len(a.set) })
	var largest []*roleClass
	var names []string
	for _, c := range candidates {
		if c != k && !slices.ContainsFunc(largest, func(l *roleClass) bool { return len(c.set) < len(l.set) && within(c.set, l.set) }) {
			largest, names = append(largest, c), append(names, c.Name)
		}
	}
	return names
}

func firstNotIn[T comparable](list, other []T) (first T, found bool) {
	if slices.Equal(list, other) {
		return first, false
	}
	present := make(map[T]bool, len(other))
	for _, item := range other {
		present[item] = true
	}
	if i := slices.IndexFunc(list, func(item T) bool { return !present[item] }); i >= 0 {
		return list[i], true
	}
	return first, false
}
