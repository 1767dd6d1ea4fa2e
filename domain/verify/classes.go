package verify

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
)

type roleClass struct {
	oohru.Class
	index   int
	set     []int32 // the places of its roles, sorted
	allowed bool    // a session may use its roles
}

// setKey relies on names holding no control character.
func setKey(roles []string) string {
	if len(roles) == 1 {
		return roles[0]
	}
	roles = slices.Clone(roles)
	slices.Sort(roles)
	return strings.Join(slices.Compact(roles), "\x00")
}

func setText(roles []string) string { return "{" + diag.Names(roles) + "}" }

func (v *verifier) readClasses() *Counterexample {
	v.byName, v.bySet = map[string]*roleClass{}, map[string]*roleClass{}
	for class := range v.model.Classes() {
		if class.Kind != oohru.RoleClass && (len(class.Parents) > 0 || len(v.model.Heirs(class.Name)) > 0) && class.Kind != "" {
			return fail("parent", diag.Textf("the class %s is not a role class, and so must stand outside the hierarchy", class.Name))
		}
		var found *Counterexample
		switch class.Kind {
		case oohru.RoleClass:
			found = v.readRoleClass(class)
		case oohru.ResourceClass:
			v.resources = append(v.resources, class.Name)
		case oohru.UsersClass:
			found = onlyClass(&v.users, class)
		case oohru.SessionsClass:
			found = onlyClass(&v.sessions, class)
		default:
			found = fail("class", diag.Textf("the class %s has no kind, so nothing ties it to the policy", class.Name))
		}
		if found == nil {
			found = v.checkMembers(class)
		}
		if found != nil {
			return found
		}
	}
	if v.users == "" || v.sessions == "" {
		return fail("class", diag.Textf("the model needs one class of the kind “users” and one of the kind “sessions”"))
	}
	return nil
}

func onlyClass(slot *string, class oohru.Class) *Counterexample {
	if *slot != "" {
		return fail("class", diag.Textf("both %s and %s are of the kind “%s”", *slot, class.Name, string(class.Kind)))
	}
	*slot = class.Name
	return nil
}

func (v *verifier) readRoleClass(class oohru.Class) *Counterexample {
	for _, role := range class.Roles {
		if _, ok := v.policy.Role(role); !ok {
			return fail("class", diag.Textf("the class %s stands for the role “%s”, which the policy lacks", class.Name, role))
		}
	}
	key := setKey(class.Roles)
	if other := v.bySet[key]; other != nil {
		return &Counterexample{Code: "class", Roles: class.Roles, Text: diag.Textf("both %s and %s stand for %s", other.Name, class.Name, setText(class.Roles))}
	}
	k := &roleClass{Class: class, index: len(v.roleClasses), set: v.places(class.Roles), allowed: v.allowed(class.Roles)}
	v.roleClasses, v.byName[k.Name], v.bySet[key] = append(v.roleClasses, k), k, k
	return nil
}

func (v *verifier) places(roles []string) []int32 {
	places := make([]int32, len(roles))
	for i, role := range roles {
		place, _ := v.policy.Place(rbac.PartRole, role)
		places[i] = int32(place)
	}
	slices.Sort(places)
	return places
}

func (v *verifier) allowed(roles []string) bool {
	return len(v.policy.Policy().Constraints) == 0 || v.policy.SessionAllowed(roles...)
}

// checkMembers learns what the model calls each member from the first class that has it.
func (v *verifier) checkMembers(class oohru.Class) *Counterexample {
	atMostOne := func(members []string, name *string) bool {
		if *name == "" && len(members) > 0 {
			*name = members[0]
		}
		return len(members) == 0 || len(members) == 1 && members[0] == *name
	}
	fields, methods := v.model.Members(class.Name)
	if class.Kind == oohru.ResourceClass {
		if !atMostOne(fields, &v.data) || !atMostOne(methods, &v.run) {
			return fail("class", diag.Textf("the resource class %s may have one field and one method, called as in the other resource classes, but it has: %s",
				class.Name, diag.Names(slices.Concat(fields, methods))))
		}
	} else if len(fields) > 0 || len(methods) == 0 || !atMostOne(methods, &v.user) {
		return fail("class", diag.Textf("the class %s must have no field and just one method, the same as in the other classes of roles, users and sessions", class.Name))
	}
	return nil
}
