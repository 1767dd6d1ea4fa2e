package grid

import (
	"slices"

	"rolewright/domain/rbac"
)

// UsedColumns lists the rights that are granted on each object.
// An object that would have no column gets the first right that it can take.
func UsedColumns(e *rbac.Evaluator) []Column { return usedOn(e, e.Policy().Objects, nil) }

// UsedColumnsAfter turns the UsedColumns of a policy into those of the one that is a step later.
func UsedColumnsAfter(used []Column, old *rbac.Policy, e *rbac.Evaluator, step rbac.Step) []Column {
	objects := map[string]bool{}
	step.Regranted(old, e.Policy(), func(_ int, before, after []rbac.Grant) {
		for _, grant := range slices.Concat(before, after) {
			objects[grant.Object] = true
		}
	})
	return reread(used, e, objects, nil)
}

// Keeping turns the UsedColumns into what they would be if the rights in keep were granted too.
func Keeping(used []Column, e *rbac.Evaluator, keep []Column) []Column {
	objects := map[string]bool{}
	for _, column := range keep {
		objects[column.Group] = true
	}
	return reread(used, e, objects, keep)
}

// reread finds the columns of some objects again.
func reread(used []Column, e *rbac.Evaluator, names map[string]bool, keep []Column) []Column {
	if len(names) == 0 {
		return used
	}
	var objects []rbac.Object
	for _, object := range e.Policy().Objects {
		if names[object.Name] {
			objects = append(objects, object)
		}
	}
	columns, fresh := make([]Column, 0, len(used)+1), usedOn(e, objects, keep)
	for _, object := range e.Policy().Objects {
		own := cutGroup(&used, object.Name)
		if names[object.Name] {
			own = cutGroup(&fresh, object.Name)
		}
		columns = append(columns, own...)
	}
	return columns
}

// cutGroup takes an object's columns off the start of a list.
func cutGroup(columns *[]Column, object string) []Column {
	n := 0
	for n < len(*columns) && (*columns)[n].Group == object {
		n++
	}
	own := (*columns)[:n]
	*columns = (*columns)[n:]
	return own
}

func usedOn(e *rbac.Evaluator, objects []rbac.Object, keep []Column) (columns []Column) {
	p, rights := e.Policy(), e.Rights()
	order := make(map[string]int, len(rights))
	for i, right := range rights {
		order[right] = i
	}
	used := make(map[string][]int, len(objects))
	for _, object := range objects {
		used[object.Name] = nil
	}
	use := func(grants ...rbac.Grant) {
		for _, grant := range grants {
			list, wanted := used[grant.Object]
			if !wanted {
				continue
			}
			for _, right := range grant.Rights {
				if number, known := order[right]; known && !slices.Contains(list, number) {
					list = append(list, number)
				}
			}
			used[grant.Object] = list
		}
	}
	for _, role := range p.Roles {
		use(role.Grants...)
	}
	for _, permission := range p.Permissions {
		use(permission.Grants...)
	}
	for _, column := range keep {
		use(rbac.Grant{Object: column.Group, Rights: []string{column.Name}})
	}
	for _, object := range objects {
		list := used[object.Name]
		if first := slices.IndexFunc(rights, func(right string) bool { return (right == rbac.Call) == object.Active }); len(list) == 0 && first >= 0 {
			list = []int{first}
		}
		slices.Sort(list)
		for _, right := range list {
			columns = append(columns, Column{object.Name, rights[right]})
		}
	}
	return columns
}
