package handlers

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
)

type mistakeJSON struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

func mistakesJSON(ctx context.Context, mistakes diag.List) []mistakeJSON {
	listed := []mistakeJSON{}
	for _, d := range mistakes[:min(len(mistakes), maxCausesShown)] {
		listed = append(listed, mistakeJSON{d.Position.Line, d.Position.Column, i18n.Capitalised(i18n.Explain(ctx, d))})
	}
	return listed
}

func (s *Server) projectText(c echo.Context, shown *screen.Screen) error {
	ctx := contextOf(c)
	var mistakes diag.List
	text, err := screen.Text(shown.Snapshot)
	if shown.Policy == nil {
		mistakes, err = shown.Mistakes(ctx)
	}
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]any{"revision": shown.Revision, "text": text, "mistakes": mistakesJSON(ctx, mistakes)})
}

func (s *Server) checkText(c echo.Context) error {
	var typed struct {
		Text string `json:"text"`
	}
	if err := readJSON(c, &typed); err != nil {
		return err
	}
	mistakes, err := screen.CheckText(contextOf(c), visitorOf(c).project.Kind, typed.Text)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]any{"mistakes": mistakesJSON(contextOf(c), mistakes)})
}
