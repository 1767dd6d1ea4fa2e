package handlers

import (
	"context"
	"net/url"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/editor/mined"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/workspace"
	"rolewright/views/editor/mine"
)

func (s *Server) showMining(c echo.Context, shown *screen.Screen) (templ.Component, error) {
	view, err := mined.Show(contextOf(c), shown)
	return mine.View(view), err
}

// miningLine is one line of a search for roles. The last has all of it done.
type miningLine struct {
	Done float64 `json:"done"`
}

// searchForRoles streams its progress, and leaves the result for the view. The page cancels it by leaving the request.
func (s *Server) searchForRoles(c echo.Context, shown *screen.Screen) error {
	ctx := contextOf(c)
	var reported time.Time
	err := mined.Search(ctx, shown, func(done float64) {
		if done < 1 && time.Since(reported) >= progressEvery {
			reported = time.Now()
			// A client that has left ends ctx.
			_ = sendLine(c, miningLine{Done: done})
		}
	})
	if err != nil {
		return err
	}
	return sendLine(c, miningLine{Done: 1})
}

// acceptRoles makes the content that the view "Find roles" shows for a query.
func acceptRoles(ctx context.Context, current *workspace.Snapshot, query string) (workspace.Content, diag.Text, error) {
	if current.Policy == nil {
		return workspace.Content{}, diag.Text{}, notAPolicy()
	}
	values, err := url.ParseQuery(query)
	if err != nil {
		return workspace.Content{}, diag.Text{}, badRequest(err)
	}
	p, err := mined.Accepted(ctx, screen.New(current, values))
	if err != nil {
		return workspace.Content{}, diag.Text{}, err
	}
	return workspace.Content{Policy: p.Policy}, diag.Textf("Found %d roles in place of %d", p.After.Roles, p.Before.Roles), nil
}

func miningNotice(ctx context.Context, summary diag.Text, unchanged bool) string {
	if unchanged {
		return ""
	}
	return i18n.Say(ctx, summary) + ". " + i18n.T(ctx, "Nobody gains or loses access.")
}
