package rbac

import (
	"cmp"
	"slices"

	"rolewright/domain/diag"
)

// evaluator answers for the policy as it stands. Later edits leave its roles as they are.
func (d *editing) evaluator() (*Evaluator, error) {
	now := *d.Policy
	now.Roles = slices.Clone(d.Roles)
	clear(d.grantPlaces)
	return NewEvaluator(&now)
}

// addRole puts a role with no links on the canvas.
func (d *editing) addRole(name string, at *Point) error {
	return d.add(Edit{Op: OpAdd, Part: PartRole, Name: name, At: at})
}

// duplicate binds the copy by each constraint of its origin, or it would be a way round them.
func (d *editing) duplicate(e Edit) error {
	if err := d.need(PartRole, e.Name); err != nil {
		return err
	}
	if err := d.addRole(e.To, e.At); err != nil {
		return err
	}
	twin := *d.roles.edit(e.Name)
	twin.Name = e.To
	*d.roles.edit(e.To) = twin
	// The two now share a list of grants.
	clear(d.grantPlaces)
	d.Constraints = slices.Clip(d.Constraints)
	bound := 0
	for _, c := range d.Constraints {
		if roles, binds := (labels{e.Name: e.To}).names(c.Roles); binds {
			d.Constraints = append(d.Constraints, Constraint{c.Kind, roles, c.Max})
			bound += len(roles)
		}
	}
	return d.countCopied(&twin, bound)
}

// copyRow gives a role as its own all that another holds, but for what it inherits anyway.
func (d *editing) copyRow(edit Edit) error {
	if err := d.need(PartRole, edit.Name, edit.To); err != nil {
		return err
	}
	if edit.Name == edit.To {
		return diag.New("bad-edit", "choose a role other than “%s”", edit.Name)
	}
	e, err := d.evaluator()
	if err != nil {
		return err
	}
	target := d.roles.edit(edit.To)
	if !edit.On {
		target.Grants, target.Permissions = nil, nil
	}
	inherited := e.closure(e.parents[e.roleID[edit.To]]...)
	has, named := e.grantsOf(inherited), e.namedOf(inherited)
	sources := e.closure(e.roleID[edit.Name])
	var lacking []pair
	for _, source := range sources {
		lacking = append(lacking, e.direct[source]...)
	}
	slices.Sort(lacking)
	target.Grants = unitedGrants(target.Grants, e.asGrants(withoutPairs(slices.Compact(lacking), has)))
	target.Permissions = united(target.Permissions, without(e.namedOf(sources), named))
	return d.countCopied(target, 0)
}

// namedOf lists the named permissions that the roles have as their own.
func (e *Evaluator) namedOf(roles []int32) []string {
	var names []string
	for _, role := range roles {
		names = append(names, e.policy.Roles[role].Permissions...)
	}
	return united(names)
}

// needSeveral refuses roles that the policy lacks, or fewer than two.
func (d *editing) needSeveral(roles []string) error {
	if len(roles) < 2 {
		return cmp.Or(d.need(PartRole, roles...), error(diag.New("bad-edit", "name at least two different roles")))
	}
	return d.need(PartRole, roles...)
}

// united joins lists into a new one that has each item once.
func united[T comparable](lists ...[]T) (all []T) {
	seen := map[T]bool{}
	for _, item := range slices.Concat(lists...) {
		if !seen[item] {
			seen[item], all = true, append(all, item)
		}
	}
	return all
}

func without(names, gone []string) []string {
	l := labels{}
	for _, name := range gone {
		l[name] = ""
	}
	names, _ = l.names(names)
	return names
}

func withoutPairs(pairs, sorted []pair) []pair {
	return slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return has(sorted, p) })
}

// unitedGrants joins lists into a new one that has each object once.
func unitedGrants(lists ...[]Grant) (all []Grant) {
	places := map[string]int{}
	for _, grant := range slices.Concat(lists...) {
		if place, ok := places[grant.Object]; ok {
			all[place].Rights = united(all[place].Rights, grant.Rights)
		} else {
			places[grant.Object], all = len(all), append(all, grant)
		}
	}
	return all
}
