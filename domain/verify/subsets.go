package verify

import "slices"

// setTree finds the role classes that lie within a set of roles, without a look at the others. A node is a beginning
// of some classes' sorted roles. The nodes are numbered level by level, so the children of each stand together.
type setTree struct {
	last  []int32      // by node: the role that it adds to its parent
	class []*roleClass // by node: the class that has just these roles, if any
	// children gives, by node, its first child. The next entry is where they end.
	children []int32
}

func newSetTree(classes []*roleClass) *setTree {
	type node struct {
		classes []*roleClass
		depth   int
	}
	t := &setTree{last: []int32{0}}
	queue := []node{{slices.SortedFunc(slices.Values(classes), func(a, b *roleClass) int { return slices.Compare(a.set, b.set) }), 0}}
	for ; len(queue) > 0; queue = queue[1:] {
		rest, depth := queue[0].classes, queue[0].depth
		var own *roleClass
		if len(rest) > 0 && len(rest[0].set) == depth {
			own, rest = rest[0], rest[1:]
		}
		t.class, t.children = append(t.class, own), append(t.children, int32(len(t.last)))
		for len(rest) > 0 {
			role, end := rest[0].set[depth], 1
			for end < len(rest) && rest[end].set[depth] == role {
				end++
			}
			t.last, queue, rest = append(t.last, role), append(queue, node{rest[:end], depth + 1}), rest[end:]
		}
	}
	t.children = append(t.children, int32(len(t.last)))
	return t
}

// within lists the classes that have no role but these, which are sorted.
func (t *setTree) within(roles []int32) []*roleClass { return t.appendWithin(nil, 0, roles) }

func (t *setTree) appendWithin(found []*roleClass, node int, roles []int32) []*roleClass {
	if t.class[node] != nil {
		found = append(found, t.class[node])
	}
	for child, end := int(t.children[node]), int(t.children[node+1]); child < end && len(roles) > 0; {
		switch role := t.last[child]; {
		case role < roles[0]:
			skipped, _ := slices.BinarySearch(t.last[child:end], roles[0])
			child += skipped
		case role > roles[0]:
			skipped, _ := slices.BinarySearch(roles, role)
			roles = roles[skipped:]
		default:
			found = t.appendWithin(found, child, roles[1:])
			child, roles = child+1, roles[1:]
		}
	}
	return found
}

func within(part, sortedWhole []int32) bool {
	return len(part) <= len(sortedWhole) && !slices.ContainsFunc(part, func(role int32) bool {
		_, found := slices.BinarySearch(sortedWhole, role)
		return !found
	})
}
