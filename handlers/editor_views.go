package handlers

import (
	"slices"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/internal/render/markup"
	"rolewright/internal/storage/store"
	"rolewright/views/editor"
	"rolewright/views/editor/compare"
	"rolewright/views/editor/history"
	"rolewright/views/editor/oohru"
	"rolewright/views/editor/overview"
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
	place *editor.Place
	// only is the kind of project that has the view, unless both do.
	only store.Kind
	show showFunc
	// css and js are paths under /static/, parted by spaces. The page loads those of all its views.
	css, js string
}

// The views are grouped by what one came to do.
var (
	design    = &editor.Place{Label: diag.Textf("Design"), Icon: "M6 2h4v3H6zM1.5 11h4v3h-4zM10.5 11h4v3h-4zM8 5v3M3.5 11V8h9v3"}
	reviewing = &editor.Place{Label: diag.Textf("Review"), Icon: "M8 1.5 2.5 3.5v4c0 3.4 2.3 5.8 5.5 7 3.2-1.2 5.5-3.6 5.5-7v-4zM5.6 8l1.7 1.7L10.5 6.3"}
	modelling = &editor.Place{Label: diag.Textf("Model"), Icon: "M4.5 2H2v12h2.5M11.5 2H14v12h-2.5M6 6h0M10 6h0M6 10h0M10 10h0"}
	teaching  = &editor.Place{Label: diag.Textf("Teach"), Icon: "M8 3 1 6.5 8 10l7-3.5zM4 8.2v3.3c2.4 2 5.6 2 8 0V8.2"}
)

// editorViews lists the editor's tabs in their order. A project opens on the first that its kind has, or on its overview if it is large.
var editorViews = []editorView{
	{name: "text", label: diag.Textf("Text"), place: design, only: store.Model, show: showScreen(text.View), js: "js/model/reference.js"},
	{name: "roles", label: diag.Textf("Roles"), place: design, only: store.Policy, show: showPolicy(roles.View), css: "css/lists.css", js: "js/editor/lists.js"},
	{name: "permissions", label: diag.Textf("Permissions"), place: design, only: store.Policy, show: showPolicy(permissions.View)},
	{name: "users", label: diag.Textf("Users"), place: design, only: store.Policy, show: showPolicy(users.View)},
	{name: "text", label: diag.Textf("Text"), place: design, only: store.Policy, show: showScreen(text.View)},
	{name: "mine", label: diag.Textf("Find roles"), place: design, only: store.Policy, show: (*Server).showMining, css: "css/mine.css", js: "js/mine/mine.js"},
	{name: "overview", label: diag.Textf("Overview"), place: reviewing, only: store.Policy, show: (*Server).showOverview, css: "css/overview.css"},
	{name: "compare", label: diag.Textf("Compare"), place: reviewing, only: store.Policy, show: showPolicy(compare.View), css: "css/jobs.css"},
	{name: "suggest", label: diag.Textf("Least privilege"), place: reviewing, only: store.Policy, show: showPolicy(suggest.View)},
	{name: "history", label: diag.Textf("History"), place: reviewing, show: (*Server).showHistory},
	{name: "oohru", label: diag.Textf("OOHRU"), place: modelling, show: (*Server).showModel},
	{name: "simulate", label: diag.Textf("Simulate"), place: modelling, show: (*Server).showSimulation, css: "css/simulate.css", js: "js/simulate/main.js"},
	{name: "safety", label: diag.Textf("Safety"), place: modelling, show: (*Server).showSafety, css: "css/safety.css", js: "js/safety/search.js"},
	{name: "policy", label: diag.Textf("Policy"), place: modelling, only: store.Model, show: (*Server).showModelPolicy, css: "css/model.css"},
	{name: "lessons", label: diag.Textf("Lessons"), place: teaching, show: (*Server).showLessons, css: "css/document.css css/lessons.css", js: "js/lessons/lessons.js"},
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

func (s *Server) showOverview(c echo.Context, shown *screen.Screen) (templ.Component, error) {
	found, err := shown.Overview(contextOf(c))
	return overview.View(shown, found), err
}

func (s *Server) showHistory(c echo.Context, shown *screen.Screen) (templ.Component, error) {
	revisions, err := shown.History(contextOf(c), s.workspace)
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
