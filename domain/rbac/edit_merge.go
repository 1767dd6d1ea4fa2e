package rbac

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/diag"
)

// merge makes one role of several. It has all that each had, and stands wherever one of them stood.
func (d *editing) merge(edit Edit) error {
	kept, names := edit.Name, united([]string{edit.Name}, edit.Roles)
	if err := d.needSeveral(names); err != nil {
		return err
	}
	e, err := d.evaluator()
	if err != nil {
		return err
	}
	ids := e.roleIDs(names)
	if err := cmp.Or(e.mergeCycle(ids), e.mergeVoidsConstraint(ids), e.mergeWidensRequirement(ids)); err != nil {
		return err
	}
	merged, into := Role{Name: kept}, labels{}
	var descriptions []string
	for _, id := range ids {
		role := e.policy.Roles[id]
		descriptions = append(descriptions, role.Description)
		merged.Inherits, merged.Permissions = united(merged.Inherits, role.Inherits), united(merged.Permissions, role.Permissions)
		merged.Grants = unitedGrants(merged.Grants, role.Grants)
		if role.Name != kept {
			into[role.Name] = kept
		}
	}
	merged.Inherits, merged.Description = without(merged.Inherits, names), strings.Join(without(united(descriptions), []string{""}), " ")
	*d.roles.edit(kept) = merged
	d.roles.remove(into)
	d.redirect(into)
	for _, name := range names[1:] {
		if at, placed := d.Layout[name]; placed {
			delete(d.layout(), name)
			if _, hasPlace := d.Layout[kept]; !hasPlace {
				d.Layout[kept] = at
			}
		}
	}
	if edit.To == "" {
		return nil
	}
	return d.rename(Edit{Op: OpRename, Part: PartRole, Name: kept, To: edit.To})
}

// redirect leads each reference to a role to another that exists, and drops the repeats that this makes.
func (d *editing) redirect(into labels) {
	follow := func(roles []string) ([]string, bool) {
		roles, changed := into.names(roles)
		if changed {
			roles = united(roles)
		}
		return roles, changed
	}
	rewrite(&d.roles, func(r *Role) *[]string { return &r.Inherits }, follow)
	rewrite(&d.users, func(u *User) *[]string { return &u.Roles }, follow)
	rewrite(&d.groups, func(g *Group) *[]string { return &g.Roles }, follow)
	d.Sessions = redirected(d.Sessions, sameNames, func(roles *[]string) (changed bool) {
		*roles, changed = follow(*roles)
		return changed
	})
	d.Constraints = redirected(d.Constraints, Constraint.same, func(c *Constraint) (changed bool) {
		c.Roles, changed = follow(c.Roles)
		return changed
	})
	d.Assertions = redirected(d.Assertions, func(a, b Assertion) bool { return a == b }, func(a *Assertion) (changed bool) {
		a.Role, changed = into.name(a.Role)
		return changed
	})
	d.Requirements = redirected(d.Requirements, Requirement.same, func(r *Requirement) (changed bool) {
		r.Roles, changed = follow(r.Roles)
		return changed
	})
}

// redirected changes the items of a list, and leaves out each that has become the same as another.
func redirected[T any](list []T, same func(a, b T) bool, change func(*T) bool) []T {
	var made []T
	revised, _ := revise(list, func(item T) (_ T, changed, keep bool) {
		if !change(&item) {
			return item, false, true
		}
		isItem := func(other T) bool { return same(item, other) }
		keep = !slices.ContainsFunc(list, isItem) && !slices.ContainsFunc(made, isItem)
		made = append(made, item)
		return item, true, keep
	})
	return revised
}

// mergeCycle finds a role that lies between two of the merged ones.
func (e *Evaluator) mergeCycle(roles []int32) error {
	merged, inherited := e.marked(roles), e.marked(e.closure(roles...))
	var between []int32
	for _, role := range e.walk(e.heirs, roles) {
		if inherited[role] && !merged[role] {
			between = append(between, role)
		}
	}
	if len(between) == 0 {
		return nil
	}
	down := e.pathTo(roles, func(role int32) bool { return role == between[0] })
	up := e.pathTo(between[:1], func(role int32) bool { return merged[role] })
	return diag.New("merge-cycle", "the merged role would inherit itself, by %s: merge %s too, or remove a link first",
		chain(e.roleNames(append(down, up[1:]...))), diag.Names(e.roleNames(between)))
}

func (e *Evaluator) mergeVoidsConstraint(roles []int32) error {
	merged := e.marked(roles)
	for i, c := range e.policy.Constraints {
		apart := slices.DeleteFunc(slices.Clone(e.limited[i]), func(role int32) bool { return !merged[role] })
		if len(apart) > 1 && c.Max > 0 && c.Max < len(c.Roles) {
			return diag.New("merge-constraint", "as one role, %s would escape the constraint that %s: remove the constraint first, if it is no longer wanted",
				diag.Names(e.roleNames(apart)), c.Text())
		}
	}
	for _, kind := range []ConstraintKind{Static, Dynamic} {
		broken := e.breaches(kind, e.closure(roles...))
		breaksNone := func(role int32) bool { return len(e.breaches(kind, e.closure(role))) == 0 }
		if len(broken) > 0 && slices.ContainsFunc(roles, breaksNone) {
			return diag.New("merge-constraint", "the merged role would bring %s, but %s", e.routes(roles, broken[0]), e.policy.Constraints[broken[0].constraint].Text())
		}
	}
	return nil
}

// mergeWidensRequirement refuses to merge a role that an Only admits with one that it does not: it would go on holding, for more people.
func (e *Evaluator) mergeWidensRequirement(roles []int32) error {
	for _, r := range e.policy.Requirements {
		admitted := e.marked(e.walk(e.heirs, e.roleIDs(r.Roles)))
		others := slices.DeleteFunc(slices.Clone(roles), func(role int32) bool { return admitted[role] })
		if len(others) > 0 && len(others) < len(roles) {
			return diag.New("merge-assertion", "the assertion that %s would then admit %s too: change the assertion first, if that is meant",
				r.Text(), diag.Names(e.roleNames(others)))
		}
	}
	return nil
}
