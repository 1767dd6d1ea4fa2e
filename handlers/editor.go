package handlers

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/views/editor"
	"rolewright/views/editor/review"
	"rolewright/views/page"
)

// screen opens the newest revision as the request's query shows it.
func (s *Server) screen(c echo.Context) (*screen.Screen, error) {
	snapshot, err := s.workspace.Current(contextOf(c), visitorOf(c).project)
	if err != nil {
		return nil, err
	}
	return screen.New(snapshot, c.QueryParams()), nil
}

// policyScreen is screen for a route that has no meaning for a model project.
func (s *Server) policyScreen(c echo.Context) (*screen.Screen, error) {
	snapshot, err := s.policySnapshot(c)
	if err != nil {
		return nil, err
	}
	return screen.New(snapshot, c.QueryParams()), nil
}

func (s *Server) editorPage(c echo.Context, shown *screen.Screen) error {
	if len(shown.Query) == 0 && shown.Large() {
		shown.Query = shown.Query.With("view", "overview")
	}
	frame, err := s.frame(c, shown)
	if err != nil {
		return err
	}
	head := page.Head{Title: shown.Name, Class: "editor", CSS: []string{"css/diagram.css", "css/editor.css", "css/panels.css", "css/canvas.css", "css/grid.css"}, JS: []string{"js/editor/main.js", "js/editor/places.js", "js/editor/search.js"}}
	for _, view := range viewsOf(shown.Kind) {
		head.CSS, head.JS = append(head.CSS, strings.Fields(view.css)...), append(head.JS, strings.Fields(view.js)...)
	}
	if frame.MayUpdate(contextOf(c)) {
		head.CSS, head.JS = append(head.CSS, "css/transfer.css", "css/update.css"), append(head.JS, "js/editor/update.js")
	}
	return render(c, http.StatusOK, editor.Page(head, frame))
}

func (s *Server) frame(c echo.Context, shown *screen.Screen) (frame editor.Frame, err error) {
	ctx, tabs := contextOf(c), viewsOf(shown.Kind)
	view := tabs[max(slices.IndexFunc(tabs, func(view editorView) bool { return view.name == shown.Query.Get("view") }), 0)]
	shown.Query = shown.Query.With("view", view.name)
	frame = editor.Frame{Screen: shown, View: view.name, Place: view.place}
	for _, tab := range tabs {
		frame.Tabs = append(frame.Tabs, editor.Tab{Name: tab.name, Label: i18n.Say(ctx, tab.label), Place: tab.place})
	}
	frame.Body, err = view.show(s, c, shown)
	if damage := damageRefusal(err); damage != nil {
		frame.Body = editor.Refusal(shown, damage.causes)
	} else if diag.From(err) != nil {
		frame.Body = editor.Refusal(shown, diag.From(err))
	} else if err != nil {
		return frame, err
	}
	frame.Review, err = statusOf(ctx, shown)
	return frame, err
}

func statusOf(ctx context.Context, shown *screen.Screen) (templ.Component, error) {
	if shown.Policy == nil {
		mistakes, err := shown.Mistakes(ctx)
		return review.ForModel(shown, mistakes), err
	}
	result, err := shown.QuickReview(ctx)
	return review.ForPolicy(shown, result), err
}

func (s *Server) editorReview(c echo.Context, shown *screen.Screen) error {
	result, err := shown.Review(contextOf(c))
	if err != nil {
		return err
	}
	return answerPart(c, screenJSON{Revision: shown.Revision}, review.ForPolicy(shown, result))
}
