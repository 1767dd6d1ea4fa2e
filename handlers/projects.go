package handlers

import (
	"context"
	"net/url"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/examples"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

// createProject always makes a new project, so that opening an example never replaces anyone's work.
func (s *Server) createProject(c echo.Context, fields url.Values) error {
	ctx := contextOf(c)
	content, ok := firstContent(ctx, fields)
	if !ok {
		return store.ErrNotFound
	}
	return s.openNewProject(ctx, c, content, diag.Textf("Created the project"))
}

// openNewProject makes the visitor a project, and sends the browser to it.
func (s *Server) openNewProject(ctx context.Context, c echo.Context, content workspace.Content, summary diag.Text) error {
	made, err := s.workspace.Create(ctx, visitorOf(c).account.ID, content, summary)
	if err != nil {
		return err
	}
	return redirect(c, projectPath(made.ID))
}

// firstContent is the example that the form names, or else a blank of its kind.
func firstContent(ctx context.Context, fields url.Values) (content workspace.Content, ok bool) {
	switch id := fields.Get("example"); {
	case fields.Has("example"):
		if example, ok := examples.Get(i18n.Of(ctx), id); ok {
			return workspace.Content{Policy: example.Policy}, true
		}
		model, ok := examples.GetModel(i18n.Of(ctx), id)
		return workspace.Content{Name: model.Title, Source: model.Source}, ok
	case fields.Get("kind") == string(store.Model):
		return workspace.Content{Name: i18n.T(ctx, "Untitled model"), Source: "oohru 1\nrights read, write\n"}, true
	}
	return workspace.Content{Policy: &rbac.Policy{Name: i18n.T(ctx, "Untitled policy"), Hierarchy: rbac.TopDown, Rights: []string{"read", "write"}}}, true
}

func (s *Server) renameProject(c echo.Context, fields url.Values) error {
	_, err := s.workspace.Update(contextOf(c), visitorOf(c).project.ID, workspace.Newest, "",
		func(_ context.Context, current *workspace.Snapshot) (workspace.Content, diag.Text, error) {
			if err := refuseStandIn(current); err != nil {
				return workspace.Content{}, diag.Text{}, err
			}
			return renamed(current, fields.Get("name"))
		})
	return redirectAfter(c, placeToReturnTo(c), err)
}

func renamed(current *workspace.Snapshot, name string) (workspace.Content, diag.Text, error) {
	name = rbac.CleanName(name)
	if name == "" || utf8.RuneCountInString(name) > rbac.MaxNameLength || !utf8.ValidString(name) {
		return workspace.Content{}, diag.Text{}, diag.New("bad-name", "a name has from 1 to %d visible characters", rbac.MaxNameLength)
	}
	return current.Named(name), diag.Textf("Renamed the project to “%s”", name), nil
}

// copyProject duplicates one's own project, or takes a copy of a shared one. The history stays behind.
func (s *Server) copyProject(c echo.Context) error {
	ctx, v := contextOf(c), visitorOf(c)
	if s.isAnonymous(v) {
		return signInFirst()
	}
	original, err := s.snapshot(c)
	if err != nil {
		return err
	}
	scenarios, err := s.store.Scenarios(ctx, original.ID)
	if err != nil {
		return err
	}
	layout, err := s.store.TableLayout(ctx, original.ID)
	if err != nil {
		return err
	}
	content := original.Content
	if name := i18n.T(ctx, "%s (copy)", original.Name); v.owns && utf8.RuneCountInString(name) <= rbac.MaxNameLength {
		content = original.Named(rbac.CleanName(name))
	}
	summary := diag.Textf("Copied from “%s”", original.Name)
	if original.LastGood != 0 {
		summary = store.AfterDamage(summary, original.LastGood)
	}
	made, err := s.workspace.Create(ctx, v.account.ID, content, summary, scenarios...)
	if err != nil {
		return err
	}
	s.keepTableLayout(ctx, made.ID, layout)
	return redirect(c, projectPath(made.ID))
}

func (s *Server) trashProject(c echo.Context) error {
	id := visitorOf(c).project.ID
	return redirectAfter(c, "/?deleted="+id, s.store.Trash(contextOf(c), id))
}

func (s *Server) undeleteProject(c echo.Context) error {
	return redirectAfter(c, "/", s.store.Restore(contextOf(c), visitorOf(c).project.ID))
}

func (s *Server) purgeProject(c echo.Context) error {
	return redirectAfter(c, "/", s.store.Purge(contextOf(c), visitorOf(c).project.ID))
}
