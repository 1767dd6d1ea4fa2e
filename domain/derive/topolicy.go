package derive

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
)

// ToPolicy reads a model that is made of role classes as a top-down policy in
// which every user has the same access. Each role class gives a role, so an induced
// model gives its own roles back. The warnings say what a model does not hold.
//
// For any other model, the error is a diagnostic that names the part which has no
// reading in roles.
func ToPolicy(m *oohru.Model) (p *rbac.Policy, warnings diag.List, err error) {
	r := &reading{model: m, policy: &rbac.Policy{Hierarchy: rbac.TopDown}, roleOf: map[string]int32{}, userOf: map[string]int32{}}
	for _, right := range m.Rights() {
		if right != rbac.Call {
			r.policy.Rights = append(r.policy.Rights, rbac.CleanName(right))
		}
	}
	// Without the invariant, a role would inherit what its class does not hold.
	for _, step := range []func() error{r.readClasses, m.CheckInvariant, r.readObjects, r.readAdmission, r.validate} {
		if err := step(); err != nil {
			return nil, nil, err
		}
	}
	warnings = diag.List{diag.New("not-in-model",
		"a model holds no named permissions, constraints or types of objects, and a policy no commands: the policy has only who may do what")}
	return r.policy, warnings, nil
}

// reading is a model on its way to a policy.
type reading struct {
	model  *oohru.Model
	policy *rbac.Policy

	classes        []oohru.Class    // the role classes, by role
	roleOf, userOf map[string]int32 // by the model's name
	parents        [][]int32        // by role
	grants         int
}

func (r *reading) readClasses() error {
	for k := range r.model.Classes() {
		fields, methods := r.model.Members(k.Name)
		switch {
		case k.Kind == "":
			return diag.New("no-role-reading", "the class %s has no reading in roles: it is not of the kind role, resource, users or sessions", k.Name)
		case len(fields) > 1 || len(methods) > 1 || len(fields) > 0 && k.Kind != oohru.ResourceClass:
			return diag.New("no-role-reading", "the class %s has no reading in roles: a resource has at most one field and one method, and any other class one method", k.Name)
		case k.Kind == oohru.RoleClass:
			r.roleOf[k.Name], r.classes = int32(len(r.classes)), append(r.classes, k)
		case k.Kind != oohru.ResourceClass:
			if err := r.requireBlank(k.Name); err != nil {
				return err
			}
		}
	}
	r.nameRoles()
	r.parents = make([][]int32, len(r.classes))
	for role, k := range r.classes {
		for _, name := range k.Parents {
			parent, ok := r.roleOf[name]
			if !ok {
				return diag.New("no-role-reading", "the class %s has no reading in roles: its parent %s is not a role class", k.Name, name)
			}
			r.parents[role] = append(r.parents[role], parent)
		}
		r.policy.Roles[role].Inherits = pick(r.parents[role], r.roleName)
	}
	return nil
}

// nameRoles lets the classes of single roles choose first, so that those keep their names.
func (r *reading) nameRoles() {
	r.policy.Roles = make([]rbac.Role, len(r.classes))
	taken := labelSet{}
	for role, k := range r.classes {
		if len(k.Roles) != 1 {
			continue
		}
		if name := rbac.CleanName(k.Roles[0]); taken[name] == 0 {
			r.policy.Roles[role].Name, taken[name] = name, 1
		}
	}
	for role, k := range r.classes {
		if r.roleName(int32(role)) == "" {
			label := cmp.Or(rbac.CleanName(strings.TrimPrefix(k.Name, classPrefix)), k.Name)
			r.policy.Roles[role].Name = taken.take(rbac.CleanName(shorten(label, maxLabel)))
		}
	}
}

func (r *reading) roleName(role int32) string { return r.policy.Roles[role].Name }

func (r *reading) requireBlank(target string) error {
	for cell := range r.model.Cells(target) {
		return noReading(target, cell)
	}
	return nil
}

func noReading(target string, cell oohru.Cell) error {
	return diag.New("no-role-reading", "the cell %s has no reading in roles: only a role class holds rights on a resource, and only a user takes a role class",
		oohru.Place{Target: target, Row: cell.Row, Member: cell.Member}.String())
}

func (r *reading) readObjects() error {
	shared := map[string][]ownRights{}
	for o := range r.model.Objects() {
		name := rbac.CleanName(cmp.Or(o.Source, o.Name))
		var err error
		switch k, _ := r.model.Class(o.Class); k.Kind {
		case oohru.ResourceClass:
			err = r.readResource(o, name, shared)
		case oohru.UsersClass:
			r.userOf[o.Name], r.policy.Users = int32(len(r.policy.Users)), append(r.policy.Users, rbac.User{Name: name})
			err = r.requireBlank(o.Name)
		default:
			err = diag.New("no-role-reading", "the object %s has no reading in roles: it is a session, and a policy holds none", o.Name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// ownRights are what a role has in one matrix and none of its parents has.
type ownRights struct {
	role   int32
	rights []string
}

func (r *reading) readResource(o oohru.Object, name string, shared map[string][]ownRights) (err error) {
	owner := o.Class
	if o.OwnMatrix {
		owner = o.Name
	}
	column, known := shared[owner]
	if !known {
		column, err = r.readMatrix(owner)
		if err != nil {
			return err
		}
		shared[owner] = column
	}
	_, methods := r.model.Members(o.Name)
	r.policy.Objects = append(r.policy.Objects, rbac.Object{Name: name, Active: len(methods) > 0})
	for _, own := range column {
		r.grants += len(own.rights)
		if r.grants > MaxSize {
			return diag.New(diag.CodeLimit, "the policy would have more than the limit of %d grants", MaxSize)
		}
		role := &r.policy.Roles[own.role]
		role.Grants = append(role.Grants, rbac.Grant{Object: name, Rights: own.rights})
	}
	return nil
}

func (r *reading) readMatrix(target string) ([]ownRights, error) {
	var column []ownRights
	for cell := range r.model.Cells(target) {
		role, ok := r.roleOf[cell.Row]
		if !ok {
			return nil, noReading(target, cell)
		}
		for _, right := range cell.Rights {
			if slices.ContainsFunc(r.classes[role].Parents, func(parent string) bool {
				return r.model.Holds(oohru.Test{Target: target, Row: parent, Member: cell.Member, Right: right})
			}) {
				continue
			}
			if len(column) == 0 || column[len(column)-1].role != role {
				column = append(column, ownRights{role: role})
			}
			own := &column[len(column)-1]
			own.rights = append(own.rights, rbac.CleanName(right))
		}
	}
	return column, nil
}

// readAdmission assigns each user the classes that admit them and have no heir that does.
func (r *reading) readAdmission() error {
	admitted := make([][]int32, len(r.policy.Users))
	for role, k := range r.classes {
		for cell := range r.model.Cells(k.Name) {
			users := []string{cell.Row}
			if class, _ := r.model.Class(cell.Row); class.Kind == oohru.UsersClass {
				users = r.model.ObjectsOf(cell.Row)
			}
			for _, name := range users {
				user, ok := r.userOf[name]
				if !ok {
					return noReading(k.Name, cell)
				}
				r.grants++
				if r.grants > MaxSize {
					return diag.New(diag.CodeLimit, "the policy would have more than the limit of %d grants", MaxSize)
				}
				admitted[user] = append(admitted[user], int32(role))
			}
		}
	}
	inheritedFor := make([]int, len(r.classes)) // one more than the last user who gets the role through an heir
	for user, roles := range admitted {
		for _, role := range roles {
			for _, parent := range r.parents[role] {
				inheritedFor[parent] = user + 1
			}
		}
		widest := slices.DeleteFunc(slices.Compact(roles), func(role int32) bool { return inheritedFor[role] == user+1 })
		r.policy.Users[user].Roles = pick(widest, r.roleName)
	}
	return nil
}

// validate catches what only a policy forbids, such as two objects with one source.
func (r *reading) validate() error {
	mistakes := diag.From(rbac.Validate(r.policy))
	for _, d := range mistakes {
		d.Text, d.Path = diag.Textf("the model does not make a valid policy: %s", d.Text), nil
	}
	return mistakes.Err()
}
