package screen

import (
	"context"
	"slices"

	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/render/diagram"
	"rolewright/internal/storage/workspace"
)

// What can be read at 1280 × 720 decides how a policy opens.
const (
	// fewRoles fit with their notes, and with their classes beside them.
	fewRoles = 8
	// rolesInSight fit on the canvas alone, unless they have more than linksInSight links or looseInSight roles with none.
	rolesInSight, linksInSight, looseInSight = 24, 60, 12
	// columnsInReach is the widest matrix that is still worth scrolling through.
	columnsInReach = 150
)

// shape is what the roles of a revision look like, whatever is selected.
type shape struct {
	graph        *diagram.Graph
	links, loose int
	outline      []Cluster
}

var shapes = workspace.NewMemo(func(_ context.Context, s *workspace.Snapshot) (*shape, error) {
	return newShape(diagram.RoleGraph(s.Policy), Clusters(slices.Collect(s.Policy.Names(rbac.PartRole)))), nil
}).Carried(func(known *shape, old, next *workspace.Snapshot, step rbac.Step) (*shape, bool) {
	if !step.Relinked(old.Policy, next.Policy) {
		return known, true
	}
	return newShape(known.graph.Relinked(func(role int) []string { return next.Policy.Roles[role].Inherits }), known.outline), true
})

func newShape(graph *diagram.Graph, outline []Cluster) *shape {
	links, loose := graph.Count()
	return &shape{graph, links, loose, outline}
}

// ListsRoles reports whether the roles are too many to find on a canvas, so that a list leads to them.
func (p *Policy) ListsRoles() bool {
	tangled := p.shape.links > linksInSight || p.shape.loose > looseInSight
	return len(p.Policy.Roles) > rolesInSight || tangled && len(p.Policy.Layout) == 0
}

// MayDrawAllRoles reports whether the canvas opens on a neighbourhood, but could show every role.
func (p *Policy) MayDrawAllRoles() bool {
	return p.ListsRoles() && len(p.Policy.Layout) == 0 && len(p.Policy.Roles) <= diagram.Readable
}

// DrawsAllRoles reports whether the canvas has every role. Roles that were placed by hand stay as their author left them.
func (p *Policy) DrawsAllRoles() bool {
	return len(p.Policy.Roles) <= diagram.Readable && (!p.MayDrawAllRoles() || p.Query.On("whole"))
}

// ShowsClasses reports whether the class diagram stands beside the roles.
func (p *Policy) ShowsClasses() bool {
	if p.Query.On("classes") {
		return p.Query.Get("classes") == "shown"
	}
	return len(p.Policy.Roles) <= fewRoles || p.Query.On("class")
}

// ListsAccess reports whether access is shown as a list of objects, and not as a matrix that would be nearly empty.
func (p *Policy) ListsAccess() bool { return p.asList(p.usedColumns > columnsInReach) }

// ListsUsers reports whether users are shown with the names of their roles, and not in a grid.
func (p *Policy) ListsUsers() bool { return p.asList(len(p.Policy.Roles) > rolesInSight) }

func (p *Policy) asList(otherwise bool) bool {
	if p.Query.On("as") {
		return p.Query.Get("as") == "list"
	}
	return otherwise
}

// Large reports whether a policy opens on its overview, since no picture of it says much.
func (s *Screen) Large() bool { return s.Policy != nil && len(s.Policy.Roles) > rolesInSight }

// SelectedClass finds the class that the query names. With none named, the model is not built.
func (p *Policy) SelectedClass() (class oohru.Class, ok bool) {
	if !p.Query.On("class") {
		return class, false
	}
	return p.Derived.Model().Class(p.Query.Get("class"))
}

// Inspecting reports whether the side panel has anything to show.
func (p *Policy) Inspecting() bool {
	_, _, linked := p.SelectedLink()
	_, isClass := p.SelectedClass()
	selected := func(part rbac.Part) bool { return p.Query.On(string(part)) && p.Selected(part) != "" }
	return linked || isClass || p.Query.On("ask") || p.Query.On("find") || len(p.SelectedRoles()) > 0 || p.SelectedGroup() != "" ||
		slices.ContainsFunc([]rbac.Part{rbac.PartUser, rbac.PartObject, rbac.PartPermission, rbac.PartRight}, selected)
}
