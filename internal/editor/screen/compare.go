package screen

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
)

// Side is one of the two that are compared.
type Side struct {
	rbac.Party
	// Key holds its name in the query.
	Key string
	// Ambiguous says that both a role and a user have the name.
	Ambiguous bool
}

// Name is that of the role, the user or the group.
func (s Side) Name() string { return cmp.Or(s.Role, s.User) }

// KindKey says in the query whether an ambiguous name is a user's or a role's.
func (s Side) KindKey() string { return s.Key + "-is" }

// Comparing returns the query that compares a role or a user with another, or with one yet to be named.
func (s *Screen) Comparing(first, second rbac.Party) Query {
	q := s.Query.InView("compare")
	for _, side := range []Side{{Party: first, Key: "this"}, {Party: second, Key: "that"}} {
		q = q.With(side.Key, side.Name())
		if side.User != "" {
			q = q.With(side.KindKey(), "user")
		}
	}
	return q
}

// Sides gives the two that the query names, or else those that are selected.
func (s *Screen) Sides() [2]Side {
	sides := [2]Side{{Key: "this"}, {Key: "that"}}
	if !s.Query.On("this") && !s.Query.On("that") {
		roles := append(s.SelectedRoles(), "", "")
		sides[0].Role, sides[1].Role = roles[0], roles[1]
		if roles[0] == "" {
			sides[0].User = cmp.Or(s.SelectedGroup(), s.Selected(rbac.PartUser))
		}
		return sides
	}
	for i := range sides {
		side := &sides[i]
		name := rbac.CleanName(s.Query.Get(side.Key))
		isRole, isUser := s.Has(rbac.PartRole, name), s.Has(rbac.PartUser, name) || s.Has(rbac.PartGroup, name)
		side.Ambiguous = isRole && isUser
		if asUser := s.Query.Get(side.KindKey()) == "user"; isUser && !isRole || asUser && isUser == isRole {
			side.User = name
		} else {
			side.Role = name
		}
	}
	return sides
}

// Compare sets the sides against each other. Its diagnostic says which name is unknown.
func (s *Screen) Compare(sides [2]Side) (rbac.Comparison, diag.List) {
	c, err := s.Evaluator.Compare(sides[0].Party, sides[1].Party)
	return c, diag.From(err)
}

// RightsRow is an object, with its rights in each of several lists.
type RightsRow struct {
	Object string
	Rights [][]string
}

// RightsByObject gives a row to each object in some lists, by name. It keeps the accesses that have all the words of a filter.
func RightsByObject(filter string, lists ...[]rbac.Access) (rows []RightsRow) {
	matches, places := grid.Matcher(filter), map[string]int{}
	for column, list := range lists {
		for _, a := range list {
			// Both spellings of a need find it.
			if filter != "" && !matches(a.Need()+"."+a.Right) {
				continue
			}
			if _, ok := places[a.Object]; !ok {
				places[a.Object], rows = len(rows), append(rows, RightsRow{a.Object, make([][]string, len(lists))})
			}
			rights := &rows[places[a.Object]].Rights[column]
			*rights = append(*rights, a.Right)
		}
	}
	slices.SortFunc(rows, func(a, b RightsRow) int { return strings.Compare(a.Object, b.Object) })
	return rows
}

// ComparedRows has the columns "only the first", "both" and "only the second". The objects on which the two differ come first.
func (s *Screen) ComparedRows(c rbac.Comparison) []RightsRow {
	rows := RightsByObject(s.Query.Get("words"), c.OnlyFirst, c.Both, c.OnlySecond)
	if column := slices.Index([]string{"this", "both", "that"}, s.Query.Get("only")); column >= 0 {
		return slices.DeleteFunc(rows, func(r RightsRow) bool { return len(r.Rights[column]) == 0 })
	}
	differences := func(r RightsRow) int { return min(len(r.Rights[0])+len(r.Rights[2]), 1) }
	slices.SortStableFunc(rows, func(a, b RightsRow) int { return differences(b) - differences(a) })
	return rows
}
