// Package controls holds the fields, chips and canvases that several of the editor's views share.
package controls

import (
	"context"
	"encoding/json"
	"strconv"

	"github.com/a-h/templ"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/views/page"
)

// EditJSON writes an edit for a form, whose fields complete it.
func EditJSON(edit rbac.Edit) string {
	// An edit holds nothing that JSON cannot.
	text, _ := json.Marshal(edit)
	return string(text)
}

// EditsJSON writes the edits that a button saves.
func EditsJSON(edits ...rbac.Edit) string {
	text, _ := json.Marshal(edits)
	return string(text)
}

// Suggesting makes an input complete the names of one part of the policy.
func Suggesting(part rbac.Part, label string) templ.OrderedAttributes {
	return templ.OrderedAttributes{
		{Key: "data-suggest", Value: string(part)},
		{Key: "role", Value: "combobox"},
		{Key: "aria-expanded", Value: "false"},
		{Key: "aria-autocomplete", Value: "list"},
		{Key: "aria-label", Value: label},
		{Key: "autocomplete", Value: "off"},
	}
}

// GridAttributes are those that every <rw-grid> has.
func GridAttributes(ctx context.Context, s *screen.Screen, label string) templ.OrderedAttributes {
	return templ.OrderedAttributes{
		{Key: "data-revision", Value: strconv.Itoa(s.Revision)},
		{Key: "data-last-good", Value: strconv.Itoa(s.LastGood)},
		{Key: "data-label", Value: label},
		{Key: "data-editable", Value: page.VisitorOf(ctx).MayEdit},
		{Key: "data-keep", Value: true},
	}
}

// HierarchyRule says in a sentence what a kind of hierarchy allows.
func HierarchyRule(ctx context.Context, kind rbac.Hierarchy) string {
	switch kind {
	case rbac.Flat:
		return i18n.T(ctx, "No role inherits another.")
	case rbac.StrictLeaf:
		return i18n.T(ctx, "A forest. Only leaves have permissions, and no two share one.")
	case rbac.Leaf:
		return i18n.T(ctx, "A forest. Only leaves have permissions, and they may overlap.")
	case rbac.Covering:
		return i18n.T(ctx, "A senior role covers its subordinates, and adds what they lack.")
	}
	return i18n.T(ctx, "From the abstract to the concrete: an heir holds all that its parents do.")
}
