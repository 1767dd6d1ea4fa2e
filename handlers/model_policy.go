package handlers

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/domain/verify"
	"rolewright/internal/editor/screen"
	"rolewright/internal/examples"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/views/editor/modelpolicy"
)

func (s *Server) showModelPolicy(c echo.Context, shown *screen.Screen) (templ.Component, error) {
	m, err := shown.Model(contextOf(c))
	if err != nil {
		return nil, err
	}
	page := modelpolicy.Page{Screen: shown, Examples: examples.List(i18n.Of(contextOf(c)))}
	page.Projects, err = s.visiblePolicies(c)
	if err != nil {
		return nil, err
	}
	if err := s.verifyAgainstChoice(c, m, &page); err != nil {
		return nil, err
	}
	page.Converted, page.Losses, err = shown.AsPolicy(contextOf(c))
	page.Obstacles = diag.From(err)
	if page.Obstacles != nil {
		err = nil
	}
	return modelpolicy.View(page), err
}

// visiblePolicies lists the policy projects that the visitor owns or holds a link to.
func (s *Server) visiblePolicies(c echo.Context) (projects []store.Project, err error) {
	if v := visitorOf(c); !s.isAnonymous(v) {
		projects, err = s.store.Projects(contextOf(c), v.account.ID)
		if err != nil {
			return nil, err
		}
	}
	shared, err := s.sharedProjects(c)
	return slices.DeleteFunc(append(projects, shared...), func(p store.Project) bool { return p.Kind != store.Policy || !p.Deleted.IsZero() }), err
}

// verifyAgainstChoice looks for the chosen policy only among those that the page offers.
func (s *Server) verifyAgainstChoice(c echo.Context, m *oohru.Model, page *modelpolicy.Page) error {
	ctx, choice := contextOf(c), page.Query.Get("against")
	check := func(policy *rbac.Evaluator) error {
		verdict, err := verify.Model(ctx, policy, m)
		page.Verdict = &verdict
		return err
	}
	if i := slices.IndexFunc(page.Examples, func(e examples.Example) bool { return e.ID == choice }); i >= 0 {
		evaluator, err := rbac.NewEvaluator(page.Examples[i].Policy)
		if err != nil {
			return err
		}
		return check(evaluator)
	}
	i := slices.IndexFunc(page.Projects, func(p store.Project) bool { return p.ID == choice })
	if i < 0 {
		return nil
	}
	other, err := s.workspace.Snapshot(ctx, page.Projects[i], page.Projects[i].Revision)
	if err != nil {
		return err
	}
	page.PolicyPath = projectPath(other.ID)
	return check(other.Evaluator)
}

// convertProject makes the visitor a project of the other kind, and leaves this one as it is.
func (s *Server) convertProject(c echo.Context) error {
	if s.isAnonymous(visitorOf(c)) {
		return signInFirst()
	}
	shown, err := s.screen(c)
	if err != nil {
		return err
	}
	ctx := contextOf(c)
	content, err := otherKind(ctx, shown)
	if err != nil {
		return err
	}
	return s.openNewProject(ctx, c, content.Named(convertedName(ctx, shown)), diag.Textf("Converted from “%s”", shown.Name))
}

func convertedName(ctx context.Context, shown *screen.Screen) string {
	name := i18n.T(ctx, "%s (model)", shown.Name)
	if shown.Policy == nil {
		name = i18n.T(ctx, "%s (policy)", strings.TrimSuffix(shown.Name, i18n.T(ctx, "%s (model)", "")))
	}
	if utf8.RuneCountInString(name) > rbac.MaxNameLength {
		return shown.Name
	}
	return rbac.CleanName(name)
}

func otherKind(ctx context.Context, shown *screen.Screen) (content workspace.Content, err error) {
	if shown.Policy == nil {
		content.Policy, _, err = shown.AsPolicy(ctx)
		return content, err
	}
	derivation, err := shown.WholeDerivation(ctx, shown.Full())
	if err != nil {
		return content, err
	}
	if err := derivation.CheckSize(); err != nil {
		return content, err
	}
	return modelContent(ctx, derivation.Model())
}
