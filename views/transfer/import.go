// Package transfer has the preview of an import, and the warnings before a download.
package transfer

import (
	"cmp"
	"context"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/policy/casbin"
	"rolewright/internal/i18n"
)

// importSample is how many roles a preview shows, and how many grants of each.
const importSample = 6

// Import is what some files would give: a Result, or else Mistakes.
type Import struct {
	Name     string
	Options  formats.Options
	Result   *formats.Result
	Mistakes diag.List
	// Refused has the tables that the mistakes are about, if any were found.
	Refused *formats.Result
}

// Read is what is known of the input, even if it is refused.
func (in Import) Read() *formats.Result { return cmp.Or(in.Result, in.Refused, &formats.Result{}) }

// Ready reports whether the input can be imported as it is shown.
func (in Import) Ready() bool { return in.Result != nil && len(in.Result.Questions) == 0 }

// OffersMining reports whether the input has no roles of its own, so that those of the import are made up.
func (in Import) OffersMining() bool { return in.Ready() && in.Result.MadeUpRoles > 0 }

// otherMistakes leaves out the questions, which stand at their tables.
func (in Import) otherMistakes() diag.List {
	return slices.DeleteFunc(slices.Clone(in.Mistakes), func(d *diag.Diagnostic) bool { return slices.Contains(in.Read().Questions, d) })
}

func isNoGrants(d *diag.Diagnostic) bool { return d.Code == formats.CodeNoGrants }

func (in Import) refusedFor(code string) bool {
	return slices.ContainsFunc(in.Mistakes, func(d *diag.Diagnostic) bool { return d.Code == code })
}

func (in Import) offersFlatten() bool {
	return in.Read().Format == casbin.Format.Name || in.Options.Flatten || in.refusedFor(casbin.CodeFlatten)
}

type importFigure struct {
	label string
	count int
}

func (in Import) figures(ctx context.Context) []importFigure {
	p, m := in.Result.Policy, in.Result.Model
	if p == nil {
		return []importFigure{
			{i18n.T(ctx, "Classes"), len(slices.Collect(m.Classes()))},
			{i18n.T(ctx, "Objects"), len(slices.Collect(m.Objects()))},
			{i18n.T(ctx, "Commands"), len(m.CommandNames())},
		}
	}
	links, rights := 0, slices.Collect(p.Names(rbac.PartRight))
	if !slices.Contains(rights, rbac.Call) && slices.ContainsFunc(p.Objects, func(o rbac.Object) bool { return o.Active }) {
		rights = append(rights, rbac.Call)
	}
	grants := 0
	for _, role := range p.Roles {
		links += len(role.Inherits)
		for _, grant := range role.Grants {
			grants += len(grant.Rights)
		}
	}
	figures := []importFigure{
		{i18n.T(ctx, "Roles"), len(p.Roles)},
		{i18n.T(ctx, "Links"), links},
		{i18n.T(ctx, "Objects"), len(p.Objects)},
		{i18n.T(ctx, "Rights"), len(rights)},
		{i18n.T(ctx, "Users"), len(p.Users)},
	}
	if len(in.Result.Tables) > 0 {
		others := slices.DeleteFunc(slices.Clone(figures[1:]), func(f importFigure) bool { return f.count == 0 })
		figures = append([]importFigure{figures[0], {i18n.T(ctx, "Grants"), grants}}, others...)
	}
	if len(p.Groups) > 0 {
		figures = append(figures, importFigure{i18n.T(ctx, "Groups"), len(p.Groups)})
	}
	return figures
}

func assignedUsers(p *rbac.Policy, role string) (names []string) {
	for _, group := range p.Groups {
		if slices.Contains(group.Roles, role) {
			names = append(names, group.Name)
		}
	}
	for _, user := range p.Users {
		if slices.Contains(user.Roles, role) {
			names = append(names, user.Name)
		}
	}
	return names
}

type importOption struct{ value, label string }

func formatChoices(ctx context.Context) (options []importOption) {
	for _, format := range formats.Inputs() {
		options = append(options, importOption{format.Name, i18n.Say(ctx, format.Label)})
	}
	return options
}

func encodingChoices() (options []importOption) {
	for _, name := range []string{"windows-1251", "windows-1252", "windows-1250", "koi8-r", "ibm866", "gbk", "shift_jis", "euc-kr"} {
		options = append(options, importOption{name, name})
	}
	return options
}

func detectedLabel(ctx context.Context, found string, options []importOption) string {
	if i := slices.IndexFunc(options, func(o importOption) bool { return o.value == found }); i >= 0 {
		return i18n.T(ctx, "%s (detected)", options[i].label)
	}
	return i18n.T(ctx, "Detect by content")
}
