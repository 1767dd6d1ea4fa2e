package screen

import (
	"slices"
	"strconv"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// LeastPrivilege is what the view of that name shows.
type LeastPrivilege struct {
	Needs []rbac.Access
	rbac.Suggestion
	// Sets are the covers of several roles that give less than any one role does.
	Sets []rbac.Cover
	// Picked is the cover whose excess is shown, and Beyond is that excess.
	Picked rbac.Cover
	Beyond []rbac.Access
	// More is the query for a longer list of single roles, if there may be more.
	More Query
	// Doubts are about needs that cannot be read, or may be misspelt.
	Doubts diag.List
}

// LeastPrivilege finds the roles for the needs in the query.
func (s *Screen) LeastPrivilege() *LeastPrivilege {
	const coversShown, mostCovers, doubtsShown = 8, 128, 5
	l, top := &LeastPrivilege{}, min(max(s.Query.Int("top", 0), coversShown), mostCovers)
	if len(s.Query["need"]) == 0 {
		return l
	}
	var err error
	l.Needs, l.Doubts = s.Evaluator.ParseNeeds(s.Query["need"]...)
	l.Suggestion, err = s.Evaluator.Suggest(l.Needs, 0, top)
	if top < mostCovers && len(l.Single) == top {
		l.More = s.Query.With("top", strconv.Itoa(4*top))
	}
	l.Needs, l.Doubts = l.Needs[:min(len(l.Needs), rbac.MaxNeeds+1)], append(diag.From(err), l.Doubts...)
	for _, need := range l.Needs {
		if listed := s.Has(rbac.PartObject, need.Object) && s.Has(rbac.PartRight, need.Right); !listed && len(l.Doubts) < doubtsShown {
			l.Doubts = s.withDoubts(l.Doubts, rbac.Question{Right: need.Right, Object: need.Object})
		}
	}
	l.Doubts = l.Doubts[:min(len(l.Doubts), doubtsShown)]
	l.Sets = slices.DeleteFunc(slices.Clone(l.Covers), func(c rbac.Cover) bool { return len(l.Single) > 0 && c.Compare(l.Single[0]) >= 0 })
	if all := slices.Concat(l.Single, l.Sets); len(all) > 0 {
		l.Picked = all[max(0, slices.IndexFunc(all, func(c rbac.Cover) bool { return slices.Equal(c.Roles, s.Query["pick"]) }))]
		l.Beyond = s.Evaluator.Beyond(l.Needs, l.Picked.Roles...)
	}
	return l
}

// Needing returns the query with these needs, but for one.
func (s *Screen) Needing(needs []rbac.Access, except rbac.Access) Query {
	q := s.Query.With("need", "", "pick", "", "skip", "", "top", "")
	for _, need := range needs {
		if need != except {
			q["need"] = append(q["need"], need.Need())
		}
	}
	return q
}

// Picking returns the query that shows the excess of a cover.
func (s *Screen) Picking(c rbac.Cover) Query {
	q := s.Query.With("skip", "")
	q["pick"] = c.Roles
	return q
}
