package transfer

import (
	"context"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/views/editor/consequences"
)

// A list shows notesInSight lines, and maxNotes once it is opened.
const notesInSight, maxNotes = 5, 500

// Update is what some files would make of a project: an Outcome, or else Mistakes.
type Update struct {
	Import
	Screen  *screen.Screen
	Outcome *screen.Update
	// Misfit says that the project's layout of tables does not fit the files.
	Misfit          bool
	FileOnly, Guess bool
}

// UpdateNotice says what an update did.
func UpdateNotice(ctx context.Context, summary diag.Text, c *screen.Consequences, u *rbac.Updated) string {
	notice := i18n.Say(ctx, summary) + ". " + i18n.Say(ctx, c.Headline())
	if len(u.Broken) > 0 {
		notice += consequences.Breaches(ctx, u.Broken[0], len(u.Broken))
	}
	if len(u.Dropped) > 0 {
		notice += "\n" + i18n.T(ctx, "Parts that were not kept as they were: %d.", len(u.Dropped))
	}
	return notice
}
