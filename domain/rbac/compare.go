package rbac

import "slices"

// Party is a role, or else a user or a group.
type Party struct {
	User string `json:"user,omitempty"`
	Role string `json:"role,omitempty"`
}

// Comparison sorts the access of two parties by meaning. Wildcards stay as they are written, and
// a grant that a wider one in the same list covers is left out. Each list goes by object and then by right.
type Comparison struct {
	// OnlyFirst and OnlySecond are the grants that the other party lacks, in whole or in part.
	// The part that the other has is in Both.
	OnlyFirst, OnlySecond, Both []Access
}

// Compare sets side by side what two roles hold, or what users and groups are allowed.
func (e *Evaluator) Compare(first, second Party) (Comparison, error) {
	a, err := e.grantsOfParty(first)
	if err != nil {
		return Comparison{}, err
	}
	b, err := e.grantsOfParty(second)
	if err != nil {
		return Comparison{}, err
	}
	var both []pair
	only := func(grants, others []pair) (left []pair) {
		for _, p := range e.widest(grants) {
			if has(others, p) || e.policy.Wildcards.CoverAccess() && e.inclusion().gives(others, p) {
				both = append(both, p)
			} else {
				left = append(left, p)
			}
		}
		return left
	}
	onlyA, onlyB := only(a, b), only(b, a)
	both = append(both, e.crossings(onlyA, onlyB)...)
	slices.Sort(both)
	return Comparison{e.accesses(onlyA), e.accesses(onlyB), e.accesses(e.widest(slices.Compact(both)))}, nil
}

func (e *Evaluator) grantsOfParty(p Party) ([]pair, error) {
	if p.Role != "" {
		id, ok := e.roleID[p.Role]
		if !ok {
			return nil, e.policy.unknown(PartRole, p.Role)
		}
		return e.grantsOf(e.closure(id)), nil
	}
	if len(e.memberships(p.User)) == 0 {
		return nil, e.policy.unknownSubject(p.User)
	}
	return e.grantsOf(e.usable(e.assignedTo(p.User))), nil
}

// crossings finds the listed accesses in which wildcards meet, as "get on *" and "* on pods" do in "get on pods".
func (e *Evaluator) crossings(a, b []pair) (both []pair) {
	if !e.policy.Wildcards.CoverAccess() || len(a) == 0 || len(b) == 0 {
		return nil
	}
	n := e.inclusion()
	rightsOn := func(grants []pair, object int32) (rights []int32) {
		for _, wider := range n.objects.wider[object] {
			at, _ := slices.BinarySearch(grants, pairOf(wider, 0))
			for ; at < len(grants) && grants[at].object() == wider; at++ {
				rights = append(rights, grants[at].right())
			}
		}
		return rights
	}
	for object := range int32(len(e.policy.Objects)) {
		theirs := rightsOn(b, object)
		for _, own := range rightsOn(a, object) {
			for _, other := range theirs {
				for _, right := range n.rights.meet(own, other) {
					both = append(both, pairOf(object, right))
				}
			}
		}
	}
	return both
}

// meet lists the names that both a and b cover. Where one covers the other, that one stands for them all.
func (l nameLinks) meet(a, b int32) []int32 {
	switch {
	case slices.Contains(l.wider[a], b):
		return []int32{a}
	case slices.Contains(l.wider[b], a):
		return []int32{b}
	}
	return slices.DeleteFunc(slices.Clone(l.narrower[a]), func(id int32) bool { return !slices.Contains(l.wider[id], b) })
}
