package handlers

import (
	"context"
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/internal/render/markup"
	"rolewright/internal/storage/store"
	"rolewright/views/editor/compare"
	"rolewright/views/editor/history"
	"rolewright/views/editor/oohru"
	"rolewright/views/editor/permissions"
	"rolewright/views/editor/roles"
	"rolewright/views/editor/suggest"
	"rolewright/views/editor/text"
	"rolewright/views/editor/users"
)

// editorView is a tab of the editor, shown for ?view=NAME.
type editorView struct {
	name  string
	label diag.Text
	// only is the kind of project that has the view, unless both do.
	only store.Kind
	show showFunc
	// css and js are paths under /static/, parted by spaces. The page loads those of all its views.
	css, js string
}

// editorViews lists the editor's tabs in their order. A project opens on the first that its kind has.
var editorViews = []editorView{
	{name: "text", label: diag.Textf("Text"), only: store.Model, show: showScreen(text.View), js: "js/model/reference.js"},
	{name: "roles", label: diag.Textf("Roles"), only: store.Policy, show: showPolicy(roles.View)},
	{name: "permissions", label: diag.Textf("Permissions"), only: store.Policy, show: showPolicy(permissions.View)},
	{name: "users", label: diag.Textf("Users"), only: store.Policy, show: showPolicy(users.View)},
	{name: "oohru", label: diag.Textf("OOHRU"), show: (*Server).showModel},
	{name: "simulate", label: diag.Textf("Simulate"), show: (*Server).showSimulation, css: "css/simulate.css", js: "js/simulate/main.js"},
	{name: "safety", label: diag.Textf("Safety"), show: (*Server).showSafety, css: "css/safety.css", js: "js/safety/search.js"},
	{name: "policy", label: diag.Textf("Policy"), only: store.Model, show: (*Server).showModelPolicy, css: "css/model.css"},
	{name: "lessons", label: diag.Textf("Lessons"), show: (*Server).showLessons, css: "css/document.css css/lessons.css", js: "js/lessons/lessons.js"},
	{name: "text", label: diag.Textf("Text"), only: store.Policy, show: showScreen(text.View)},
	{name: "compare", label: diag.Textf("Compare"), only: store.Policy, show: showPolicy(compare.View), css: "css/jobs.css"},
	{name: "suggest", label: diag.Textf("Least privilege"), only: store.Policy, show: showPolicy(suggest.View)},
	{name: "history", label: diag.Textf("History"), show: (*Server).showHistory},
}

// showFunc draws a view's panes. A diagnostic is shown in their place.
type showFunc func(*Server, echo.Context, *screen.Screen) (templ.Component, error)

func viewsOf(kind store.Kind) []editorView {
	return slices.DeleteFunc(slices.Clone(editorViews), func(view editorView) bool { return view.only != "" && view.only != kind })
}

// showScreen is for a view that needs the revision and the query alone.
func showScreen(view func(*screen.Screen) templ.Component) showFunc {
	return func(_ *Server, _ echo.Context, shown *screen.Screen) (templ.Component, error) {
		return view(shown), nil
	}
}

// showPolicy is for a view that also needs the policy's derivation.
func showPolicy(view func(*screen.Policy) templ.Component) showFunc {
	return func(_ *Server, c echo.Context, shown *screen.Screen) (templ.Component, error) {
		policy, err := shown.WithDerivation(contextOf(c))
		return view(policy), err
	}
}

func (s *Server) showModel(c echo.Context, shown *screen.Screen) (templ.Component, error) {
	if shown.Policy != nil {
		return showPolicy(oohru.DerivedView)(s, c, shown)
	}
	model, err := shown.Model(contextOf(c))
	return oohru.WrittenView(shown, model), err
}

func (s *Server) showHistory(c echo.Context, shown *screen.Screen) (templ.Component, error) {
	var revisions *screen.History
	err := shown.Work(contextOf(c), func(ctx context.Context) (err error) {
		revisions, err = shown.History(ctx, s.workspace)
		return err
	})
	return history.View(shown, revisions), err
}

// downloadRoleDiagram sends the roles that the canvas shows for the same query.
func (s *Server) downloadRoleDiagram(c echo.Context, shown *screen.Screen) error {
	ctx := contextOf(c)
	policy, err := shown.WithDerivation(ctx)
	if err != nil {
		return err
	}
	offerDownload(c, shown.Name, "svg", "image/svg+xml")
	return markup.Picture(policy.RoleScene(ctx).Diagram, i18n.T(ctx, "Role hierarchy")).Render(ctx, c.Response())
}
