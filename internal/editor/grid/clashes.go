package grid

import (
	"context"

	"rolewright/domain/rbac"
	"rolewright/internal/i18n"
)

// Clash is a cell that breaks a static constraint if it is filled, and would break one if it is empty.
type Clash struct {
	Row    int    `json:"row"`
	Column int    `json:"column"`
	Note   string `json:"note"`
}

func (g *Grid) clashes(ctx context.Context, w Window) (clashes []Clash) {
	if g.rowPart != rbac.PartUser && g.rowPart != rbac.PartGroup {
		return nil
	}
	forecast := g.evaluator.Forecast()
	if forecast == nil {
		return nil
	}
	states := make(map[[2]int]State, len(w.Cells))
	for _, cell := range w.Cells {
		states[[2]int{cell.Row, cell.Column}] = cell.State
	}
	for i, name := range w.Rows {
		standing := forecast.Of(name)
		for j, column := range w.Columns {
			row, at := w.Top+i, w.Left+j
			if note := clashNote(ctx, standing, name, g.columnPart, column.Name, states[[2]int{row, at}]); note != "" {
				clashes = append(clashes, Clash{row, at, note})
			}
		}
	}
	return clashes
}

func clashNote(ctx context.Context, standing rbac.Standing, row string, part rbac.Part, column string, state State) string {
	find := standing.Breaks
	if state == "" {
		find = standing.WouldBreak
	}
	clash, found := find(part, column)
	switch {
	case !found || state == Closed:
		return ""
	case state == "" && clash.User == row:
		return i18n.T(ctx, "Would break a constraint: %s", clash.Constraint.Text())
	case state == "":
		return i18n.T(ctx, "Would break a constraint for “%s”: %s", clash.User, clash.Constraint.Text())
	case clash.User == row:
		return i18n.T(ctx, "Breaks a constraint: %s", clash.Constraint.Text())
	}
	return i18n.T(ctx, "Breaks a constraint for “%s”: %s", clash.User, clash.Constraint.Text())
}
