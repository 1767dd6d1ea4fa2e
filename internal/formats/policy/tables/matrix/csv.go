// Package matrix writes permission matrices: as CSV, as workbooks and in Markdown.
package matrix

import (
	"bufio"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/restate"
)

// ExportCSV gives the permission matrix, with the roles as columns.
func ExportCSV(e *rbac.Evaluator) (*codec.Export, error) {
	return exportAlone(e, false, (*grid).writeCSV)
}

// exportAlone is for the formats that hold the matrix and nothing else.
func exportAlone(e *rbac.Evaluator, onPage bool, write func(*grid, *bufio.Writer)) (*codec.Export, error) {
	g, err := newGrid(e)
	if err != nil {
		return nil, err
	}
	warnings := changedNames(g.policy, onPage, rbac.PartRole, rbac.PartObject, rbac.PartRight)
	if len(g.policy.Users) > 0 {
		warnings = append(warnings, diag.New("skipped", "the matrix shows what roles hold, and leaves out the users: the workbook (xlsx) has them"))
	}
	for _, c := range g.policy.Constraints {
		warnings = append(warnings, restate.Unenforced(c))
	}
	return codec.OneFile(codec.Buffered(func(w *bufio.Writer) { write(g, w) }), warnings), nil
}

func (g *grid) writeCSV(w *bufio.Writer) {
	header := g.header()
	for i, title := range header {
		header[i] = field(title)
	}
	_, _ = w.WriteString(strings.Join(header, ",") + "\n")
	commas := strings.Repeat(",", len(g.policy.Roles))
	for _, row := range g.rows {
		_, _ = w.WriteString(field(row.Object) + "," + field(row.Right))
		written := int32(0)
		for _, h := range g.holders[row] {
			_, _ = w.WriteString(commas[written:h.role+1] + h.mark())
			written = h.role + 1
		}
		_, _ = w.WriteString(commas[written:] + "\n")
	}
}

// field also quotes what a reader could take for a comment or for another delimiter.
func field(name string) string {
	name = table.Guard(name)
	if strings.ContainsAny(name, `,;|"#`) || strings.HasPrefix(name, "//") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
