// Package editor is the frame around a project's views. Each view is a folder in this one.
package editor

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"rolewright/domain/diag"
	"rolewright/internal/editor/grid"

	"rolewright/internal/editor/screen"
	"rolewright/views/page"
)

// Frame is the editor's frame around one view.
type Frame struct {
	*screen.Screen
	Tabs []Tab
	// View names the view that is shown, and Body draws it.
	View   string
	Place  *Place
	Body   templ.Component
	Review templ.Component
}

// Tab leads to a view.
type Tab struct {
	Name, Label string
	Place       *Place
}

// Place is a group of views.
type Place struct {
	Label diag.Text
	// Icon is a path on a square of 16.
	Icon string
}

// entrances lists the first tab of each place.
func (e Frame) entrances() []Tab {
	return slices.CompactFunc(slices.Clone(e.Tabs), func(a, b Tab) bool { return a.Place == b.Place })
}

// found lists what the search box has found: the parts of the project, and then the views.
func (e Frame) found(ctx context.Context) (hits []screen.Hit) {
	if !e.Query.On("search") {
		return nil
	}
	for _, tab := range e.Tabs {
		if grid.Matcher(e.Query.Get("search"))(tab.Label) {
			hits = append(hits, screen.Hit{Kind: diag.Textf("View"), Name: tab.Label, Shown: e.Query.InView(tab.Name)})
		}
	}
	return append(e.Hits(ctx), hits...)
}

// MayUpdate reports whether the visitor can bring a newer file into the project.
func (e Frame) MayUpdate(ctx context.Context) bool {
	return e.Policy != nil && page.VisitorOf(ctx).MayEdit
}

// exportQuery names the last good revision where that is shown, since no export takes it unasked.
func exportQuery(s *screen.Screen, query screen.Query) string {
	if s.LastGood != 0 {
		query = query.With("revision", strconv.Itoa(s.LastGood))
	}
	return strings.TrimSuffix(query.Href(), "?")
}
