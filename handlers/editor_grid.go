package handlers

import (
	"context"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/workspace"
)

// withGrid answers with what use makes of the grid that the query names.
func (s *Server) withGrid(c echo.Context, use func(context.Context, *screen.Screen, *grid.Grid) (any, error)) error {
	shown, err := s.policyScreen(c)
	if err != nil {
		return err
	}
	g, err := shown.Grid(contextOf(c))
	if err != nil {
		return err
	}
	answer, err := use(contextOf(c), shown, g)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, answer)
}

type windowJSON struct {
	grid.Window
	Revision    int `json:"revision"`
	FoundRow    int `json:"foundRow"`
	FoundColumn int `json:"foundColumn"`
}

func (s *Server) gridWindow(c echo.Context) error {
	return s.withGrid(c, func(ctx context.Context, shown *screen.Screen, g *grid.Grid) (any, error) {
		return windowOf(ctx, shown, g)
	})
}

func windowOf(ctx context.Context, shown *screen.Screen, g *grid.Grid) (*windowJSON, error) {
	q := shown.Query
	window, err := g.Window(ctx, grid.Area{Top: q.Int("top", 0), Left: q.Int("left", 0), Bottom: q.Int("bottom", 0), Right: q.Int("right", 0)})
	if err != nil {
		return nil, err
	}
	return &windowJSON{window, shown.Revision, g.FindRow(q.Get("seek")), g.FindGroup(q.Get("seek-group"))}, nil
}

// maxGrids is more than any view has.
const maxGrids = 4

func gridQueries(texts []string) ([]url.Values, error) {
	if len(texts) > maxGrids {
		return nil, diag.New(diag.CodeLimit, "the request holds more values than the limit of %d", maxGrids).In("grids")
	}
	queries := make([]url.Values, len(texts))
	for i, text := range texts {
		// As in an address, a pair that cannot be read is passed over.
		queries[i], _ = url.ParseQuery(text)
	}
	return queries, nil
}

// windowsOf leaves nil where a window fails. The edit is saved by now, and a grid that asks again learns the cause.
func windowsOf(ctx context.Context, saved *workspace.Snapshot, queries []url.Values) []*windowJSON {
	if saved.Policy == nil {
		return nil
	}
	windows := make([]*windowJSON, len(queries))
	for i, query := range queries {
		shown := screen.New(saved, query)
		if g, err := shown.Grid(ctx); err == nil {
			windows[i], _ = windowOf(ctx, shown, g)
		}
	}
	return windows
}

// gridPaste turns pasted cells into edits, which the page then saves as any others.
func (s *Server) gridPaste(c echo.Context) error {
	var pasted struct {
		Text   string `json:"text"`
		Row    int    `json:"row"`
		Column int    `json:"column"`
	}
	if err := readJSON(c, &pasted); err != nil {
		return err
	}
	return s.withGrid(c, func(ctx context.Context, _ *screen.Screen, g *grid.Grid) (any, error) {
		edits, err := g.Paste(pasted.Text, pasted.Row, pasted.Column)
		return map[string]any{"edits": append([]rbac.Edit{}, edits...), "summary": i18n.Say(ctx, rbac.Summary(edits))}, err
	})
}

func (s *Server) suggestNames(c echo.Context, shown *screen.Screen) error {
	const suggestions = 8
	return c.JSON(http.StatusOK, map[string]any{"names": shown.Complete(rbac.Part(c.QueryParam("part")), c.QueryParam("q"), suggestions)})
}
