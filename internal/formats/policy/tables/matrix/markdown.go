package matrix

import (
	"bufio"
	"strings"

	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/table"
)

// ExportMarkdown gives the permission matrix as a table for a wiki page.
func ExportMarkdown(e *rbac.Evaluator) (*codec.Export, error) {
	return exportAlone(e, true, (*grid).writeMarkdown)
}

func (g *grid) writeMarkdown(w *bufio.Writer) {
	line := func(cells []string) { _, _ = w.WriteString("| " + strings.Join(cells, " | ") + " |\n") }
	cells := g.header()
	for i, title := range cells {
		cells[i] = table.EscapeMarkdown(title)
	}
	line(cells)
	_, _ = w.WriteString("|---|---|" + strings.Repeat(":-:|", len(g.policy.Roles)) + "\n")
	for _, row := range g.rows {
		clear(cells)
		cells[0], cells[1] = table.EscapeMarkdown(row.Object), table.EscapeMarkdown(row.Right)
		for _, h := range g.holders[row] {
			cells[2+h.role] = h.mark()
		}
		line(cells)
	}
}
