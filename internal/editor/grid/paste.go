package grid

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/table"
)

func pastedMark(text string) table.Mark { return table.PastedMarkOf(strings.TrimSpace(text)) }

func isName(text string) bool { return pastedMark(text) == table.NoMark }

// Paste returns the edits that put tab-separated cells into the grid. Bare marks
// go at the given place. A table with headers goes by its names, and adds those that the policy lacks.
func (g *Grid) Paste(text string, row, column int) ([]rbac.Edit, error) {
	lines, err := readTable(text)
	if err != nil {
		return nil, err
	}
	p := pasting{Grid: g, lines: lines, known: map[rbac.Part]map[string]bool{}}
	if p.hasHeaders() {
		err = p.byNames()
	} else {
		err = p.byPlace(max(row, 0), max(column, 0))
	}
	return p.edits, err
}

// hasHeaders looks for names in the first row, or under an empty corner, since a column may be called like a mark, such as "deny".
func (p *pasting) hasHeaders() bool {
	top := p.lines[:min(len(p.lines), 3)]
	return len(top) > 1 && len(top[0]) > 1 && (isName(top[0][1]) || isName(top[0][0]) && slices.ContainsFunc(top[0][1:], isName) ||
		top[0][0] == "" && slices.ContainsFunc(top, func(cells []string) bool { return isName(cells[0]) }))
}

// readTable keeps empty lines: in one column of marks, they are cells that are not set.
func readTable(text string) (lines [][]string, err error) {
	cells := 0
	for line := range strings.Lines(text) {
		row := []string{""}
		line = strings.TrimRight(line, "\r\n")
		if line != "" {
			reader := csv.NewReader(strings.NewReader(line))
			reader.Comma, reader.LazyQuotes = '\t', true
			row, err = reader.Read()
			if err != nil {
				return nil, err
			}
		}
		cells += len(row)
		if cells > MaxCells {
			return nil, tooManyCells()
		}
		lines = append(lines, row)
	}
	return lines, nil
}

type pasting struct {
	*Grid
	lines [][]string
	edits []rbac.Edit
	known map[rbac.Part]map[string]bool
}

func (p *pasting) byPlace(top, left int) error {
	has := map[table.Mark]bool{}
	for i, cells := range p.lines {
		if i >= len(p.rows)-top || len(cells) > len(p.columns)-left {
			return diag.New("paste-outside", "the pasted cells (%s) do not fit in the grid from this cell on", fmt.Sprintf("%d × %d", len(p.lines), len(cells)))
		}
		if at := slices.IndexFunc(cells, isName); at >= 0 {
			return notAMark(i, at, cells[at])
		}
		for _, text := range cells {
			has[pastedMark(text)] = true
		}
	}
	on := map[table.Mark]bool{table.Yes: true, table.Tick: true, table.Circle: true, table.Cross: !has[table.Tick] && !has[table.Circle]}
	for i, cells := range p.lines {
		if at := slices.IndexFunc(cells, func(text string) bool { return pastedMark(text) == table.Circle }); at >= 0 && (has[table.Yes] || has[table.Tick]) {
			return notAMark(i, at, cells[at])
		}
		p.fillRow(p.rows[top+i], p.columns[left:left+len(cells)], func(column int) bool { return on[pastedMark(cells[column])] })
	}
	return nil
}

func notAMark(row, column int, text string) error {
	return diag.New("paste-mark", "pasted row %d, column %d: “%s” is not a mark; use x, 1 or yes, or leave the cell empty", row+1, column+1, text)
}

// has reports whether the policy has a name, or will have it after the edits so far.
func (p *pasting) has(part rbac.Part, name string) bool {
	if p.known[part] == nil {
		p.known[part] = map[string]bool{rbac.Call: part == rbac.PartRight}
		for known := range p.evaluator.Policy().Names(part) {
			p.known[part][known] = true
		}
	}
	return p.known[part][name]
}

// ensure adds a name that the policy lacks.
func (p *pasting) ensure(part rbac.Part, name string, active bool) {
	if _, isGroup := p.evaluator.Group(name); !p.has(part, name) && (part != rbac.PartUser || !isGroup) {
		p.known[part][name] = true
		p.edits = append(p.edits, rbac.Edit{Op: rbac.OpAdd, Part: part, Name: name, Active: active})
	}
}

// fillRow adds the edits for the cells of one row that are to change.
func (p *pasting) fillRow(row string, columns []Column, on func(column int) bool) {
	direct := map[Column]bool{}
	for _, m := range p.marks(row, columns) {
		direct[m.column] = m.state == Direct
	}
	for i, column := range columns {
		if on(i) != direct[column] {
			edit := p.edit(row, column)
			edit.On = on(i)
			p.edits = append(p.edits, edit)
		}
	}
}
