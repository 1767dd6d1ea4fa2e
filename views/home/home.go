// Package home is the page of projects and examples.
package home

import (
	"context"

	"github.com/a-h/templ"

	"rolewright/domain/rbac"
	"rolewright/internal/examples"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/store"
)

// Home is what the home page shows.
type Home struct {
	Projects, Shared []ProjectCard
	Trash            []store.Project
	// JustDeleted is the project for which the page offers an undo, if any.
	JustDeleted *store.Project
	Examples    []examples.Example
	Models      []ModelCard
}

// ModelCard is an example model on the home page.
type ModelCard struct {
	examples.Model
	Picture templ.Component
}

// ProjectCard is a project on the home page. A large one has no Policy and no Picture.
type ProjectCard struct {
	store.Project
	Policy  *rbac.Policy
	Picture templ.Component
	// Damaged says that the newest revision cannot be read.
	Damaged bool
}

func (card ProjectCard) contents(ctx context.Context) string {
	switch {
	case card.Kind == store.Model:
		return i18n.T(ctx, "OOHRU model")
	case card.Policy == nil:
		return i18n.T(ctx, "%d KiB", card.Size>>10)
	}
	return i18n.T(ctx, "%d roles", len(card.Policy.Roles))
}
