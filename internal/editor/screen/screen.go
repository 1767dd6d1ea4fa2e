// Package screen works out what the editor shows. That is a function of one
// revision of a project and the query in the address, so the server keeps no state for a page.
package screen

import (
	"fmt"
	"math"
	"net/url"
	"slices"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
	"rolewright/internal/render/diagram"
	"rolewright/internal/storage/workspace"
)

// Screen is a revision as one query shows it.
type Screen struct {
	*workspace.Snapshot
	Query Query
	// Dialog is the id of a dialog that the page asks for. It is no part of Query, so links do not carry it on.
	Dialog string
}

// New makes the screen of a query. A search, or a click on the overview, becomes the selection of a role.
func New(snapshot *workspace.Snapshot, query url.Values) *Screen {
	s := &Screen{snapshot, Query(query).With("dialog", ""), query.Get("dialog")}
	if s.Policy == nil {
		return s
	}
	if found := s.Complete(rbac.PartRole, s.Query.Get("find"), 1); s.Query.On("find") && len(found) > 0 {
		s.Query = s.Query.Select("role", found[0])
	}
	var x, y float64
	if _, err := fmt.Sscan(s.Query.Get("near"), &x, &y); err == nil {
		s.Query = s.Query.Select("role", s.roleNear(x, y))
	}
	return s
}

// Path is the address of the project's page.
func (s *Screen) Path() string { return "/projects/" + s.ID }

// Complete lists up to limit names that contain the words typed, the very name first.
func (s *Screen) Complete(part rbac.Part, typed string, limit int) []string {
	typed = rbac.CleanName(typed)
	names, matches := []string{}, grid.Matcher(typed)
	if s.Has(part, typed) {
		names = append(names, typed)
	}
	all := s.Policy.Names(part)
	switch {
	case part == rbac.PartRight:
		all = slices.Values(s.Evaluator.Rights())
	case part == rbac.PartUser && len(s.Policy.Groups) > 0:
		// Wherever a user can be named, so can a group.
		all = slices.Values(s.Policy.UsersAndGroups())
	}
	for name := range all {
		if len(names) >= limit {
			break
		}
		if name != typed && matches(name) {
			names = append(names, name)
		}
	}
	return names
}

// Has reports whether the policy has a part of that name.
func (s *Screen) Has(part rbac.Part, name string) (has bool) {
	switch e := s.Evaluator; part {
	case rbac.PartRole:
		_, has = e.Role(name)
	case rbac.PartUser:
		_, has = e.User(name)
	case rbac.PartGroup:
		_, has = e.Group(name)
	case rbac.PartObject:
		_, has = e.Object(name)
	case rbac.PartPermission:
		_, has = e.Permission(name)
	case rbac.PartRight:
		has = slices.Contains(e.Rights(), name)
	}
	return has
}

// Selected returns the selected name of a part, or "" if the policy has none such.
func (s *Screen) Selected(part rbac.Part) string {
	if name := s.Query.Get(string(part)); s.Has(part, name) {
		return name
	}
	return ""
}

// SelectedGroup also finds a group that is selected as a user, since lists and grids mix the two.
func (s *Screen) SelectedGroup() string {
	if name := s.Query.Get("user"); s.Has(rbac.PartGroup, name) {
		return name
	}
	return s.Selected(rbac.PartGroup)
}

// SelectedRoles lists the selected roles that the policy has.
func (s *Screen) SelectedRoles() []string { return s.knownRoles(s.Query["role"]) }

// SelectedLink returns the ends of the selected link, if the policy has it.
func (s *Screen) SelectedLink() (heir, parent string, ok bool) {
	ends := s.Query["link"]
	if len(ends) != 2 {
		return "", "", false
	}
	role, _ := s.Evaluator.Role(ends[0])
	return ends[0], ends[1], slices.Contains(role.Inherits, ends[1])
}

func (s *Screen) knownRoles(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !s.Has(rbac.PartRole, name) })
}

func (s *Screen) roleNear(x, y float64) (role string) {
	overview, least := diagram.RoleGraph(s.Policy).Overview(s.Policy.Kind().BottomUp()), math.Inf(1)
	for i, dot := range overview.Dots {
		if distance := math.Hypot(dot.X-x, dot.Y-y); distance < least {
			role, least = overview.Names[i], distance
		}
	}
	return role
}

// Truncate keeps the start of a list for a side panel, and says how many items it left out.
func Truncate[T any](s *Screen, items []T) (shown []T, left int) {
	limit := 24
	if s.Query.On("more") {
		limit = 500
	}
	return items[:min(len(items), limit)], max(len(items)-limit, 0)
}
