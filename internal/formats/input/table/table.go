// Package table reads rows of cells from delimited text and from workbooks, as people save them.
package table

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/source"
)

// MaxColumns limits the cells of a row.
const MaxColumns = rbac.MaxObjects + 100

// headRows is how many rows are looked at to tell what a table is.
const headRows = 200

// Table is a file, a sheet, or a part of one. Its rows are split as they are read, so that a large one takes little memory.
type Table struct {
	Name string
	// Heading is the name of its sheet, or the heading that stands above it.
	Heading string
	// Sheet is set for a sheet of a workbook and a table of a page. Their names are never guarded, and their rows may end early.
	Sheet bool
	// Page is set for a table of a Markdown page.
	Page bool
	// Legend holds the Reservations of the page around it.
	Legend map[string]string
	// Head holds the first rows.
	Head []Row

	text      string
	delimiter byte // a space stands for any run of spaces and tabs
	above     int  // the lines of the file before the text
	breaks    bool // cells keep their line breaks
	whole     bool
	err       error
}

// Row is a row that is not empty and not a comment. Its cells are clean names.
type Row struct {
	Line  int
	Cells []string
	// Gap is set when an empty row stands before it.
	Gap bool
	// offset is where the row begins in the text.
	offset int
}

// Cell returns a cell, or "" for one that the row lacks.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Clone returns a row that stays valid.
func (r Row) Clone() Row {
	r.Cells = slices.Clone(r.Cells)
	return r
}

// Filled returns the cells up to the last one that is not empty.
func (r Row) Filled() []string {
	cells := r.Cells
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// FromText finds the delimiter of a decoded file.
func FromText(f source.File) *Table {
	t := &Table{Name: f.Name, text: withoutFence(string(f.Data))}
	if first, _, _ := strings.Cut(t.text, "\n"); len(first) == len("sep=;") && strings.EqualFold(first[:4], "sep=") && first[4] != '"' {
		t.text, t.delimiter = t.text[len(first):], first[4]
	} else {
		t.delimiter = findDelimiter(t.text)
	}
	t.readHead()
	return t
}

// withoutFence drops a code fence around the whole text, and leaves each line where it was.
func withoutFence(text string) string {
	opening, rest, _ := strings.Cut(text, "\n")
	if !strings.HasPrefix(opening, "```") || strings.ContainsAny(opening, ",;|\t") {
		return text
	}
	if rows, fenced := strings.CutSuffix(strings.TrimRight(rest, " \n"), "\n```"); fenced {
		return "\n" + rows
	}
	return text
}

// FromRows makes a table of cells that are already apart.
func FromRows(rows [][]string) *Table {
	var text strings.Builder
	for _, cells := range rows {
		for _, cell := range cells {
			text.WriteString(`"` + quoted.Replace(cell) + `",`)
		}
		text.WriteByte('\n')
	}
	t := &Table{Sheet: true, text: text.String(), delimiter: ',', breaks: true}
	t.readHead()
	return t
}

func (t *Table) readHead() {
	cells := 0
	for row := range t.Rows(0) {
		t.Head = append(t.Head, row.Clone())
		cells += len(row.Cells)
		if len(t.Head) == headRows || cells > 4*MaxColumns {
			return
		}
	}
	t.whole = true
}

// Cut returns the parts of the table that begin at the rows, of which the first is its own first. Their cells keep line breaks.
func (t *Table) Cut(starts []Row) []*Table {
	parts := make([]*Table, len(starts))
	for i, start := range starts {
		part, end := *t, len(t.text)
		if i+1 < len(starts) {
			end = starts[i+1].offset
		}
		part.text, part.above, part.breaks, part.Head, part.err = t.text[start.offset:end], start.Line-1, true, nil, nil
		part.whole = false
		part.readHead()
		parts[i] = &part
	}
	return parts
}

// IsWhole reports whether Head holds all the rows.
func (t *Table) IsWhole() bool { return t.whole }

// Text returns the rows as they are kept, for a quick search.
func (t *Table) Text() string { return t.text }

// Spaced reports whether nothing but spaces stands between the cells.
func (t *Table) Spaced() bool { return t.delimiter == ' ' }

// CommaText returns the text as it was typed, if commas stand between its cells.
func (t *Table) CommaText() (text string, ok bool) { return t.text, !t.Sheet && t.delimiter == ',' }

// At returns the position of a line; 0 stands for the whole table.
func (t *Table) At(line int) diag.Position { return diag.Position{File: t.Name, Line: line} }

// Err returns what cut the rows short, if anything did.
func (t *Table) Err() error { return t.err }

// Rows yields the rows after a line. A row's cells are valid until the next row.
func (t *Table) Rows(after int) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		s := splitter{rest: t.text, delimiter: t.delimiter, line: t.above + 1, breaks: t.breaks}
		gap := false
		for s.rest != "" {
			offset := len(t.text) - len(s.rest)
			row, mistake := s.row()
			if mistake != nil {
				t.err = mistake.At(t.At(row.Line))
				return
			}
			row.Gap, row.offset, gap = gap, offset, len(row.Filled()) == 0
			if row.Line > after && !gap && !yield(row) {
				return
			}
		}
	}
}

// findDelimiter takes the delimiter that splits most of the first lines, and most evenly.
func findDelimiter(text string) byte {
	var lines []string
	for text != "" {
		line := firstRecord(text)
		text = text[len(line):]
		line = strings.TrimSpace(line[:min(len(line), 1<<16)])
		if line != "" && !isComment(line, ',') && !isRule(line) {
			lines = append(lines, line)
			if len(lines) == headRows/4 {
				break
			}
		}
	}
	best, bestSplit, bestEven := byte(' '), (len(lines)-1)/2, len(lines)+1
	for _, delimiter := range []byte("\t;,|") {
		split, even := 0, 0
		widths := map[int]int{}
		for _, line := range lines {
			s := splitter{rest: line, delimiter: delimiter}
			// In "a,<tab>b" the tab is padding.
			if row, _ := s.row(); len(row.Cells) > 1 && (delimiter != '\t' || strings.Trim(row.Cells[0], ",;|") == row.Cells[0]) {
				split++
				widths[len(row.Cells)]++
				even = max(even, widths[len(row.Cells)])
			}
		}
		if split > bestSplit || split == bestSplit && even > bestEven {
			best, bestSplit, bestEven = delimiter, split, even
		}
	}
	if best == '\t' && mixesTabsAndSpaces(lines[1:]) {
		return ' '
	}
	return best
}

var brokenRecord = regexp.MustCompile(`\A(?:(?:[^"\n]*[,;\t|] *)?"(?:[^"]|"")*")+(?:[,;\t|][^"\n]*)?(?:\n|\z)`)

// firstRecord returns the first line, with those that a quoted cell takes in.
func firstRecord(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	if strings.Count(line, `"`)%2 == 1 {
		if record := brokenRecord.FindString(text[:min(len(text), 1<<16)]); record != "" {
			return record
		}
	}
	return text[:min(len(line)+1, len(text))]
}

// mixesTabsAndSpaces finds pairs that were typed by hand, some with a tab between the words and some with spaces.
func mixesTabsAndSpaces(lines []string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return !strings.Contains(line, "\t") }) &&
		!slices.ContainsFunc(lines, func(line string) bool { return len(strings.Fields(line)) != 2 })
}
