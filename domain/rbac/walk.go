package rbac

import "slices"

// walk returns the roles in start and all that links lead to, nearest first.
// With e.parents that is the closure; with e.heirs, every role that inherits one of them.
func (e *Evaluator) walk(links [][]int32, start []int32) []int32 {
	marks, _ := e.marks.Get().(*[]bool)
	if marks == nil {
		marks = new(make([]bool, len(links)))
	}
	seen := *marks
	reached := make([]int32, 0, len(start)+4)
	add := func(roles []int32) {
		for _, role := range roles {
			if !seen[role] {
				seen[role] = true
				reached = append(reached, role)
			}
		}
	}
	add(start)
	for next := 0; next < len(reached); next++ {
		add(links[reached[next]])
	}
	for _, role := range reached {
		seen[role] = false
	}
	e.marks.Put(marks)
	return reached
}

func (e *Evaluator) closure(roles ...int32) []int32 { return e.walk(e.parents, roles) }

// pathTo returns a shortest chain of inheritance from one of start to a role
// that is wanted, or nil.
func (e *Evaluator) pathTo(start []int32, wanted func(role int32) bool) []int32 {
	const none = -1
	cameFrom := make(map[int32]int32, len(start))
	for _, role := range start {
		cameFrom[role] = none
	}
	for _, role := range e.closure(start...) {
		if wanted(role) {
			var path []int32
			for ; role != none; role = cameFrom[role] {
				path = append(path, role)
			}
			slices.Reverse(path)
			return path
		}
		for _, parent := range e.parents[role] {
			if _, seen := cameFrom[parent]; !seen {
				cameFrom[parent] = role
			}
		}
	}
	return nil
}

// Closure lists the roles and all that they inherit, nearest first.
func (e *Evaluator) Closure(roles ...string) []string {
	return e.roleNames(e.closure(e.roleIDs(roles)...))
}

// Heirs lists the roles that inherit the role directly.
func (e *Evaluator) Heirs(role string) []string {
	if id, ok := e.roleID[role]; ok {
		return e.roleNames(e.heirs[id])
	}
	return nil
}

// Path returns a shortest chain of inheritance from heir to ancestor, both
// included, or nil when heir does not inherit it.
func (e *Evaluator) Path(heir, ancestor string) []string {
	path := e.pathTo(e.roleIDs([]string{heir}), func(role int32) bool { return e.roleName(role) == ancestor })
	if path == nil {
		return nil
	}
	return e.roleNames(path)
}
