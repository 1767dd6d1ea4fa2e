package rbac

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/wildcard"
)

func (d *editing) add(e Edit) error {
	names, _ := d.nameSpace(e.Part)
	if names == nil {
		return e.wrongPart()
	}
	if e.Part == PartRight && len(d.Rights) == 0 {
		// A right that only an assertion names is not there yet: it may be added.
		d.listRights(e.Name)
	}
	if err := d.checkNewName(e.Part, e.Name); err != nil {
		return err
	}
	names.add(e.Name)
	switch {
	case e.Part == PartRole && e.At != nil:
		d.layout()[e.Name] = *e.At
	case e.Part == PartObject:
		return d.setObject(e)
	case e.Part == PartGroup:
		return d.setExternal(e)
	}
	return nil
}

func (d *editing) checkNewName(part Part, name string) error {
	names, key := d.nameSpace(part)
	if mistake := checkName(name); mistake != nil {
		return mistake.In(key, name)
	}
	if part == PartRight && name == Call {
		return callIsBuiltIn()
	}
	if names.has(name) || part == PartUser && d.groups.has(name) || part == PartGroup && d.users.has(name) {
		return diag.New("name-taken", "the name “%s” is already taken", name).In(key, name)
	}
	return nil
}

func callIsBuiltIn() error {
	return diag.New("bad-edit", "the right “call” is built in: every active object takes it, and it cannot be added, renamed or removed")
}

// listRights fills an empty list of rights with those in use, and with those
// that assertions name, but for one.
func (d *editing) listRights(except string) {
	for _, right := range usedRights(d.Policy) {
		d.rights.add(right)
	}
	for _, right := range d.assertedRights() {
		if right != Call && right != except && !d.rights.has(right) {
			d.rights.add(right)
		}
	}
}

// borrowRights lets a policy with no list of rights have one until done is called.
func (d *editing) borrowRights(part Part) (done func()) {
	if part != PartRight || len(d.Rights) > 0 {
		return func() {}
	}
	d.listRights("")
	return func() { d.Rights, d.rights.places = nil, nil }
}

func (d *editing) needChangeable(e Edit) error {
	if names, _ := d.nameSpace(e.Part); names == nil {
		return e.wrongPart()
	}
	if e.Part == PartRight && e.Name == Call {
		return callIsBuiltIn()
	}
	return d.need(e.Part, e.Name)
}

func (d *editing) rename(e Edit) error {
	defer d.borrowRights(e.Part)()
	if err := d.needChangeable(e); err != nil || e.Name == e.To {
		return err
	}
	if err := d.checkNewName(e.Part, e.To); err != nil {
		return err
	}
	names, _ := d.nameSpace(e.Part)
	names.rename(e.Name, e.To)
	d.relabel(e.Part, labels{e.Name: e.To})
	return nil
}

func (d *editing) remove(run []Edit) error {
	part := run[0].Part
	defer d.borrowRights(part)()
	gone := labels{}
	for _, e := range run {
		if err := d.needChangeable(e); err != nil {
			return err
		}
		gone[e.Name] = ""
	}
	names, _ := d.nameSpace(part)
	names.remove(gone)
	d.relabel(part, gone)
	return nil
}

func (d *editing) describe(e Edit) error {
	if e.Part != PartRole && e.Part != PartObject {
		return e.wrongPart()
	}
	if err := d.need(e.Part, e.Name); err != nil {
		return err
	}
	if e.Part == PartRole {
		d.roles.edit(e.Name).Description = e.To
	} else {
		d.objects.edit(e.Name).Description = e.To
	}
	return nil
}

func (d *editing) setObject(e Edit) error {
	if err := d.need(PartObject, e.Name); err != nil {
		return err
	}
	object := d.objects.edit(e.Name)
	if object.Active && !e.Active {
		if callers := d.callers(e.Name); len(callers) > 0 {
			return diag.New("call-on-passive", "“%s” cannot be made passive while “call” on it is granted to: %s", e.Name, diag.Names(callers)).
				In("objects", e.Name, "active")
		}
	}
	object.Type, object.Active = e.To, e.Active
	return nil
}

func (d *editing) setExternal(e Edit) error {
	if err := d.need(PartGroup, e.Name); err != nil {
		return err
	}
	d.groups.edit(e.Name).External = e.On
	return nil
}

func (d *editing) setWildcards(e Edit) error {
	rule := map[Part]*wildcard.Rule{PartObject: &d.Wildcards.Objects, PartRight: &d.Wildcards.Rights, PartUser: &d.Wildcards.Users}[e.Part]
	if rule == nil {
		return e.wrongPart()
	}
	*rule = wildcard.Rule(e.To)
	if rule.IsExact() {
		*rule = ""
	}
	return nil
}

// callers lists the roles and named permissions that are granted Call on the object.
func (d *editing) callers(object string) []string {
	calls := func(g Grant) bool { return g.Object == object && slices.Contains(g.Rights, Call) }
	var names []string
	for _, role := range d.Roles {
		if slices.ContainsFunc(role.Grants, calls) {
			names = append(names, role.Name)
		}
	}
	for _, permission := range d.Permissions {
		if slices.ContainsFunc(permission.Grants, calls) {
			names = append(names, permission.Name)
		}
	}
	return names
}

func (d *editing) move(e Edit) error {
	if e.At == nil {
		return e.lacks("at")
	}
	if err := d.need(PartRole, e.Name); err != nil {
		return err
	}
	d.layout()[e.Name] = *e.At
	return nil
}
