// Package consequences tells the author of a change what it does: in a dialog before it is made, and in a notice after.
package consequences

import (
	"context"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
)

// Notice says what a change was and did. With inferred, it also says what was taken for a rename.
func Notice(ctx context.Context, summary diag.Text, c *screen.Consequences, inferred bool) string {
	notice := i18n.Say(ctx, summary) + ". "
	if inferred && len(c.Renames) > 0 {
		notice += i18n.Say(ctx, rbac.Summary(c.Renames)) + ". "
	}
	notice += i18n.Say(ctx, c.Headline())
	if c.Broken > 0 {
		notice += Breaches(ctx, c.Breaches[0].Text, c.Broken)
	} else if len(c.Traps) > 0 {
		notice += warning(ctx, c.Traps[0])
	}
	return notice + RulesLost(ctx, c.Lost)
}

// Breaches continues a notice with the first of count breaches.
func Breaches(ctx context.Context, first diag.Text, count int) string {
	if count > 1 {
		return warning(ctx, first) + " " + i18n.T(ctx, "And %d more breaches.", count-1)
	}
	return warning(ctx, first)
}

func warning(ctx context.Context, text diag.Text) string {
	return "\n⚠ " + i18n.Capitalised(i18n.Say(ctx, text)) + "."
}

// RulesLost continues a notice with the constraints and assertions that a removal touched.
func RulesLost(ctx context.Context, lost []diag.Text) (notice string) {
	if len(lost) > 0 {
		notice = " " + i18n.T(ctx, "These rules named it, and are gone or changed:")
	}
	for _, text := range lost {
		notice += "\n• " + i18n.Say(ctx, text)
	}
	return notice
}

func accessList(ctx context.Context, shift rbac.Shift) string {
	var items []string
	for _, a := range shift.First {
		items = append(items, i18n.T(ctx, "“%s” on “%s”", a.Right, a.Object))
	}
	if left := shift.Accesses - len(items); left > 0 {
		return i18n.T(ctx, "%s and %d others", strings.Join(items, ", "), left)
	}
	return strings.Join(items, ", ")
}
