package matrix

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/policy/restate"
)

// WorkbookType is the media type of XLSX.
const WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

// ExportWorkbook gives the sheets Matrix, Hierarchy and Users, which import back to the same access.
func ExportWorkbook(e *rbac.Evaluator) (*codec.Export, error) {
	g, err := newGrid(e)
	if err != nil {
		return nil, err
	}
	p, warnings := restate.Sessionless(e)
	warnings = append(warnings, changedNames(p, false, rbac.PartRole, rbac.PartObject, rbac.PartRight, rbac.PartUser)...)
	var links, assignments [][2]string
	for _, role := range p.Roles {
		for _, parent := range role.Inherits {
			links = append(links, [2]string{role.Name, parent})
		}
	}
	for _, user := range p.Users {
		if len(user.Roles) == 0 {
			assignments = append(assignments, [2]string{user.Name, ""})
		}
		for _, role := range user.Roles {
			assignments = append(assignments, [2]string{user.Name, role})
		}
	}
	if len(g.header()) > excelize.MaxColumns || max(len(g.rows), len(links), len(assignments)) >= excelize.TotalRows {
		return nil, diag.New(diag.CodeLimit, "the policy is past a sheet’s limit of %d columns and %d rows", excelize.MaxColumns, excelize.TotalRows)
	}
	return codec.OneFile(func(w io.Writer) error {
		b := newBook()
		b.addMatrix("Matrix", g)
		b.addPairs("Hierarchy", []string{"role", "inherits"}, links)
		b.addPairs("Users", []string{"user", "role"}, assignments)
		return b.finish(w)
	}, warnings), nil
}

// book writes sheets row by row, and keeps the first error.
type book struct {
	file                           *excelize.File
	title, name, direct, inherited int // styles
	sheets                         int
	hasEscapes                     bool
	err                            error
}

// textFormat keeps a cell text even after someone edits it.
const textFormat = 49

func newBook() *book {
	b := &book{file: excelize.NewFile()}
	style := func(s excelize.Style) int {
		s.NumFmt = textFormat
		id, err := b.file.NewStyle(&s)
		b.check(err)
		return id
	}
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	centred := &excelize.Alignment{Horizontal: "center"}
	b.name = style(excelize.Style{})
	b.title = style(excelize.Style{Font: &excelize.Font{Bold: true}, Fill: fill("EEF0F4"), Alignment: &excelize.Alignment{WrapText: true, Vertical: "center"}})
	b.direct = style(excelize.Style{Font: &excelize.Font{Bold: true, Color: "312E81"}, Fill: fill("E0E7FF"), Alignment: centred})
	b.inherited = style(excelize.Style{Font: &excelize.Font{Italic: true, Color: "595F6B"}, Alignment: centred})
	return b
}

func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// text is a cell that no spreadsheet takes for a formula.
func (b *book) text(value string, style int) excelize.Cell {
	escaped := escapeCell(value)
	b.hasEscapes = b.hasEscapes || escaped != value
	return excelize.Cell{StyleID: style, Value: escaped}
}

func (b *book) addSheet(name string, header []string, frozenColumns, rows int, row func(int) []any) {
	b.sheets++
	if b.sheets == 1 {
		b.check(b.file.SetSheetName(b.file.GetSheetName(0), name))
	}
	_, err := b.file.NewSheet(name)
	b.check(err)
	stream, err := b.file.NewStreamWriter(name)
	b.check(err)
	if b.err != nil {
		return
	}
	corner, _ := excelize.CoordinatesToCellName(frozenColumns+1, 2)
	b.check(stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: frozenColumns, YSplit: 1, TopLeftCell: corner}))
	b.check(stream.SetColWidth(1, 1, 30))
	b.check(stream.SetColWidth(2, len(header), 18))
	titles := make([]any, len(header))
	for i, title := range header {
		titles[i] = b.text(title, b.title)
	}
	b.check(stream.SetRow("A1", titles))
	b.forgetColumns()
	for i := range rows {
		b.check(stream.SetRow("A"+strconv.Itoa(i+2), row(i)))
	}
	b.check(stream.Flush())
}

// forgetColumns drops the library's list of column widths, which the first row has written out.
// It would search that list for every cell, and has no method that clears it.
func (b *book) forgetColumns() {
	b.file.Sheet.Range(func(_, sheet any) bool {
		if columns := reflect.Indirect(reflect.ValueOf(sheet)).FieldByName("Cols"); columns.CanSet() {
			columns.SetZero()
		}
		return true
	})
}

func (b *book) addMatrix(name string, g *grid) {
	cells := make([]any, 2+len(g.policy.Roles))
	b.addSheet(name, g.header(), 2, len(g.rows), func(i int) []any {
		clear(cells)
		cells[0], cells[1] = b.text(g.rows[i].Object, b.name), b.text(g.rows[i].Right, b.name)
		for _, h := range g.holders[g.rows[i]] {
			style := b.direct
			if h.inherited {
				style = b.inherited
			}
			cells[2+h.role] = b.text(h.mark(), style)
		}
		return cells
	})
}

func (b *book) addPairs(name string, header []string, pairs [][2]string) {
	b.addSheet(name, header, 0, len(pairs), func(i int) []any { return []any{b.text(pairs[i][0], b.name), b.text(pairs[i][1], b.name)} })
}

func (b *book) finish(w io.Writer) error {
	var saved bytes.Buffer
	if b.err == nil {
		b.check(b.file.Write(&saved))
	}
	if err := errors.Join(b.err, b.file.Close()); err != nil {
		return err
	}
	return b.copySorted(w, saved.Bytes())
}

// copySorted makes equal workbooks byte-equal: the library writes its sheets in any order.
func (b *book) copySorted(w io.Writer, archive []byte) error {
	from, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	slices.SortFunc(from.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	to := zip.NewWriter(w)
	copyPart := to.Copy
	if b.hasEscapes {
		copyPart = func(part *zip.File) error { return copyWithEscapes(to, part) }
	}
	for _, part := range from.File {
		if err := copyPart(part); err != nil {
			return err
		}
	}
	return to.Close()
}
