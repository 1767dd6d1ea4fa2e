package derive

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// RoleClass is a class that stands for a set of roles.
type RoleClass struct {
	Name    string
	Roles   []string
	Parents []string
}

// ResourceClass is a class of objects that no permission tells apart.
type ResourceClass struct {
	Name string
	// Objects are called as in the policy.
	Objects []string
	Type    string
	Active  bool
}

// RoleClasses lists the role classes: in an induced hierarchy in the order of
// the roles, and in a natural one from the smallest set to the largest.
func (d *Derivation) RoleClasses() []RoleClass {
	n := d.names()
	classes := make([]RoleClass, len(d.classes))
	for k, class := range d.classes {
		classes[k] = RoleClass{n.classes[k], pick(class.roles, d.roleName), pick(d.hierarchy.parents[k], n.class)}
	}
	return classes
}

// ResourceClasses lists the resource classes in the order of their first objects.
func (d *Derivation) ResourceClasses() []ResourceClass {
	classes := make([]ResourceClass, len(d.resources))
	for x, name := range d.names().resources {
		r := &d.resources[x]
		classes[x] = ResourceClass{name, pick(r.objects, d.objectName), d.policy.Objects[r.objects[0]].Type, r.active}
	}
	return classes
}

func (d *Derivation) objectName(object int32) string { return d.policy.Objects[object].Name }

// ClassOf finds the class that stands for just that set of roles.
func (d *Derivation) ClassOf(roles ...string) (class string, ok bool) {
	set, err := d.roleSet(roles)
	k, ok := d.classOf(set)
	if err != nil || !ok {
		return "", false
	}
	return d.names().classes[k], true
}

// ClassesWith lists the classes whose set of roles has the role.
func (d *Derivation) ClassesWith(role string) []string {
	id, ok := d.roleID[role]
	switch {
	case !ok:
		return nil
	case d.induced():
		return []string{d.names().classes[id]}
	}
	return pick(d.classesWith[id], d.names().class)
}

// Resource finds the model's object for one of the policy's, and its class.
// The way back is that object's Source.
func (d *Derivation) Resource(object string) (name, class string, ok bool) {
	id, ok := d.objectID[object]
	if !ok {
		return "", "", false
	}
	return d.names().object(object), d.names().resources[d.resourceOf[id]], true
}

// UserObject finds the object of UsersClass that stands for a user. The way back is that object's Source.
func (d *Derivation) UserObject(user string) (name string, ok bool) {
	if _, ok := d.users().Find(user); !ok {
		return "", false
	}
	return d.names().user(user), true
}

// Together reports whether two objects of the policy share a resource class, and why.
func (d *Derivation) Together(a, b string) (together bool, why diag.Text) {
	for _, name := range []string{a, b} {
		if _, ok := d.objectID[name]; !ok {
			return false, diag.Textf("there is no object “%s”", name)
		}
	}
	i, j := d.objectID[a], d.objectID[b]
	first, second := d.policy.Objects[i], d.policy.Objects[j]
	switch {
	case d.resourceOf[i] == d.resourceOf[j]:
		return true, diag.Textf("“%s” and “%s” are of one nature, and every permission gives the same rights on both", a, b)
	case first.Active != second.Active:
		if second.Active {
			a, b = b, a
		}
		return false, diag.Textf("“%s” is active and “%s” is passive", a, b)
	case first.Type != second.Type:
		return false, typesDiffer(first, second)
	}
	if why, found := d.onlyOn(i, j); found {
		return false, why
	}
	why, _ = d.onlyOn(j, i)
	return false, why
}

func typesDiffer(a, b rbac.Object) diag.Text {
	if a.Type == "" {
		a, b = b, a
	}
	if b.Type == "" {
		return diag.Textf("“%s” has the type “%s”, and “%s” has none", a.Name, a.Type, b.Name)
	}
	return diag.Textf("“%s” has the type “%s”, and “%s” has the type “%s”", a.Name, a.Type, b.Name, b.Type)
}

// onlyOn looks for a permission matrix that gives a right on one object and not on the other.
func (d *Derivation) onlyOn(object, other int32) (diag.Text, bool) {
	for _, p := range d.resources[d.resourceOf[object]].column {
		if _, shared := slices.BinarySearch(d.resources[d.resourceOf[other]].column, p); shared {
			continue
		}
		right, on, notOn := d.rights[p.second()], d.objectName(object), d.objectName(other)
		if role := p.first() - d.ownMatrix(0); role >= 0 {
			return diag.Textf("the role “%s” is granted “%s” on “%s”, but not on “%s”", d.roleName(role), right, on, notOn), true
		}
		return diag.Textf("the named permission “%s” gives “%s” on “%s”, but not on “%s”", d.policy.Permissions[p.first()].Name, right, on, notOn), true
	}
	return diag.Text{}, false
}
