package screen

import (
	"context"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
	"rolewright/internal/storage/workspace"
)

var usedColumns = workspace.NewMemo(func(_ context.Context, s *workspace.Snapshot) ([]grid.Column, error) {
	return grid.UsedColumns(s.Evaluator), nil
}).Carried(func(columns []grid.Column, old, next *workspace.Snapshot, step rbac.Step) ([]grid.Column, bool) {
	return grid.UsedColumnsAfter(columns, old.Policy, next.Evaluator, step), true
})

// AllRights reports whether the permission matrix has every right under every object, and not only those in use.
func (s *Screen) AllRights() bool {
	if s.Query.On("rights") {
		return s.Query.Get("rights") == "all" && grid.AllRightsFit(s.Evaluator)
	}
	return grid.ShowsAllRights(s.Evaluator)
}

// GridSource returns the query that names a grid with this screen's filters. Grid reads it.
func (s *Screen) GridSource(name string, pairs ...string) string {
	q := s.Query
	return Query{}.With("grid", name, "rows", q.Get("rows"), "columns", q.Get("columns"), "rights", q.Get("rights")).With(pairs...).Encode()
}

// Grid returns the grid that the query names.
func (s *Screen) Grid(ctx context.Context) (*grid.Grid, error) {
	filter := grid.Filter{Rows: s.Query.Get("rows"), Columns: s.Query.Get("columns")}
	switch name := s.Query.Get("grid"); name {
	case "users":
		return grid.Assignments(s.Evaluator, rbac.PartUser, filter), nil
	case "groups":
		return grid.Assignments(s.Evaluator, rbac.PartGroup, filter), nil
	case "members":
		return grid.Members(s.Evaluator, filter), nil
	case "named":
		return grid.NamedPermission(s.Evaluator, s.Query.Get("permission"), filter), nil
	case "permissions":
		columns, err := s.columns(ctx)
		return grid.Permissions(s.Evaluator, columns, filter), err
	default:
		return nil, diag.New("bad-request", "there is no grid “%s”", name)
	}
}

func (s *Screen) columns(ctx context.Context) ([]grid.Column, error) {
	if s.AllRights() {
		return grid.AllColumns(s.Evaluator), nil
	}
	var keep []grid.Column
	for _, column := range s.Query["keep"] {
		object, right, _ := strings.Cut(column, "\n")
		keep = append(keep, grid.Column{Group: object, Name: right})
	}
	used, err := usedColumns.Get(ctx, s.Snapshot)
	if err != nil {
		return nil, err
	}
	return grid.Keeping(used, s.Evaluator, keep), nil
}
