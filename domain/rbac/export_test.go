package rbac

import "fmt"

// IndexText writes out the whole index, but for the tables of names, which Place reads.
func (e *Evaluator) IndexText() string {
	return fmt.Sprint(e.rights, e.goodRights, e.parents, e.heirs, e.direct, e.named, e.permissions, e.assigned, e.assigneesOf(), e.memberOf,
		e.limited, e.limits, e.barred, *e.coverage(), *e.inclusion())
}
