// Package grid shows parts of a policy as matrices of marks, a window at a time,
// and reads what is pasted into them from a spreadsheet.
package grid

import (
	"context"
	"iter"
	"math"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/i18n"
	"rolewright/internal/render/layout"
)

// MaxCells is the most cells in one window, and so in one copy or one change of a range.
const MaxCells = 200_000

// State is how a cell is filled. An empty cell has none.
type State string

// Only a Direct cell is cleared in the grid itself. A Closed one can never be set.
const (
	Direct    State = "direct"
	Named     State = "named"
	Inherited State = "inherited"
	Covered   State = "covered"
	Closed    State = "closed"
)

// Column is a right under its object, or a name alone.
type Column struct {
	Group string `json:"group,omitempty"`
	Name  string `json:"name"`
}

// mark is a filled cell.
type mark struct {
	column Column
	state  State
	note   diag.Text
	// source selects, in the editor, the place where the cell can be cleared.
	source map[string]string
}

// Grid is one matrix, with the rows and columns that its filter lets through.
type Grid struct {
	evaluator *rbac.Evaluator
	rows      []string
	columns   []Column
	grouped   bool
	// rowPart, groupPart and columnPart say what the headers name.
	rowPart, groupPart, columnPart rbac.Part
	// marks lists the filled cells of a row, at least those among the columns.
	marks func(row string, columns []Column) []mark
	edit  func(row string, column Column) rbac.Edit
}

// Filter keeps the rows and columns whose names contain every word given, in any letter case.
type Filter struct {
	Rows, Columns string
}

// Matcher returns a test for the names that contain every word of filter, in any letter case.
func Matcher(filter string) func(name string) bool {
	words := strings.Fields(strings.ToLower(rbac.CleanName(filter)))
	return func(name string) bool {
		if len(words) > 0 {
			name = strings.ToLower(name)
		}
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(name, word) })
	}
}

func matching(names iter.Seq[string], filter string) (kept []string) {
	matches := Matcher(filter)
	for name := range names {
		if matches(name) {
			kept = append(kept, name)
		}
	}
	return kept
}

// Area is a range of cells. Bottom and Right are outside it.
type Area struct {
	Top, Left, Bottom, Right int
}

// Window is an area of a grid, as the browser takes it.
type Window struct {
	RowCount    int  `json:"rowCount"`
	ColumnCount int  `json:"columnCount"`
	Grouped     bool `json:"grouped"`
	NameWidth   int  `json:"nameWidth"`
	// Widths has a width for each column of the grid, or one for all.
	Widths  []int    `json:"widths"`
	Top     int      `json:"top"`
	Left    int      `json:"left"`
	Rows    []string `json:"rows"`
	Columns []Column `json:"columns"`
	Cells   []Cell   `json:"cells"`
	// Clashes are the cells that break a constraint, and the empty ones that would.
	Clashes []Clash `json:"clashes,omitempty"`
}

// Cell is a filled cell of a window.
type Cell struct {
	Row    int               `json:"row"`
	Column int               `json:"column"`
	State  State             `json:"state"`
	Note   string            `json:"note"`
	Source map[string]string `json:"source,omitempty"`
}

// FindRow returns the number of a row, or -1.
func (g *Grid) FindRow(name string) int { return slices.Index(g.rows, name) }

// FindGroup returns the number of the first column under an object, or -1.
func (g *Grid) FindGroup(name string) int {
	return slices.IndexFunc(g.columns, func(c Column) bool { return name != "" && c.Group == name })
}

// Window returns the part of the area that the grid has, with notes in the language of ctx.
func (g *Grid) Window(ctx context.Context, area Area) (Window, error) {
	top, left := min(max(area.Top, 0), len(g.rows)), min(max(area.Left, 0), len(g.columns))
	w := Window{
		RowCount: len(g.rows), ColumnCount: len(g.columns), Grouped: g.grouped, NameWidth: g.nameWidth(), Widths: g.widths(),
		Top: top, Left: left, Cells: []Cell{},
		Rows:    append([]string{}, g.rows[top:min(max(area.Bottom, top), len(g.rows))]...),
		Columns: append([]Column{}, g.columns[left:min(max(area.Right, left), len(g.columns))]...),
	}
	if len(w.Rows)*len(w.Columns) > MaxCells {
		return Window{}, tooManyCells()
	}
	place := make(map[Column]int, len(w.Columns))
	for i, column := range w.Columns {
		place[column] = left + i
	}
	for i, row := range w.Rows {
		if err := ctx.Err(); err != nil {
			return Window{}, err
		}
		for _, m := range g.marks(row, w.Columns) {
			if column, ok := place[m.column]; ok {
				w.Cells = append(w.Cells, Cell{top + i, column, m.state, i18n.Say(ctx, m.note), m.source})
			}
		}
	}
	w.Clashes = g.clashes(ctx, w)
	return w, nil
}

func tooManyCells() error {
	return diag.New(diag.CodeLimit, "the range has more cells than the limit of %d; narrow it, or use a filter", MaxCells)
}

// measured is how many names are measured; past it, all columns get one width.
const measured = 1000

func (g *Grid) nameWidth() int {
	width := 0.0
	for _, name := range g.rows[:min(len(g.rows), measured)] {
		width = max(width, layout.TextWidth(name, 13))
	}
	return int(min(max(width+24, 160), 300))
}

func (g *Grid) widths() []int {
	sample := g.columns[:min(len(g.columns), measured)]
	span := map[string]int{}
	for _, column := range sample {
		span[column.Group]++
	}
	widths := []int{}
	for _, column := range sample {
		width := max(layout.TextWidth(column.Name, 12)+12, (layout.TextWidth(column.Group, 12)+12)/float64(span[column.Group]))
		widths = append(widths, int(math.Ceil(min(max(width, 44), 200))))
	}
	if len(g.columns) > measured {
		slices.Sort(widths)
		return []int{widths[len(widths)*3/4]}
	}
	return widths
}
