package handlers

import (
	"net/http"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/internal/editor/screen"
	"rolewright/views/editor"
)

type screenJSON struct {
	Revision int    `json:"revision"`
	HTML     string `json:"html"`
	Title    string `json:"title,omitempty"`
	// Saved is the revision that an edit made. The screen may be of a later one.
	Saved int `json:"saved,omitempty"`
	// Notice tells of what an edit did out of sight.
	Notice string `json:"notice,omitempty"`
	// Differs is "users" or "roles" when some of them gain or lose by the edit.
	Differs string `json:"differs,omitempty"`
	// Unchanged says that the edit made no revision, so that Saved may be another's.
	Unchanged bool `json:"unchanged,omitempty"`
	// Grids has the windows that an edit asked for, in order, with null for one that cannot be had.
	Grids []*windowJSON `json:"grids,omitempty"`
}

func (s *Server) editorScreen(c echo.Context, shown *screen.Screen) error {
	return s.answerScreen(c, shown, screenJSON{})
}

func (s *Server) answerScreen(c echo.Context, shown *screen.Screen, answer screenJSON) error {
	frame, err := s.frame(c, shown)
	if err != nil {
		return err
	}
	answer.Revision, answer.Title = shown.Revision, strings.TrimPrefix(shown.Name+" · Rolewright", " · ")
	return answerPart(c, answer, editor.Screen(frame))
}

// answerPart sends a part of the page, which the browser merges into what it shows.
func answerPart(c echo.Context, answer screenJSON, part templ.Component) error {
	html, err := templ.ToGoHTML(contextOf(c), part)
	if err != nil {
		return err
	}
	answer.HTML = string(html)
	return c.JSON(http.StatusOK, answer)
}
