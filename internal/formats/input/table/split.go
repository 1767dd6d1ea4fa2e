package table

import (
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// splitter cuts text into cells. Unlike encoding/csv it allows spaces around
// quotes and runs of spaces as the delimiter, and copies no plain cell.
type splitter struct {
	rest      string
	delimiter byte
	line      int
	cells     []string
	breaks    bool
}

// isComment leaves alone the header "#,Name", whose first column numbers the rows.
func isComment(line string, delimiter byte) bool {
	numbering := len(line) > 2 && line[1] == delimiter && delimiter != ' '
	return strings.HasPrefix(line, "#") && !numbering || strings.HasPrefix(line, "// ")
}

func (s *splitter) skipPadding() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.delimiter != '\t') {
		s.rest = s.rest[1:]
	}
}

func (s *splitter) ends(b byte) bool {
	return b == s.delimiter || b == '\n' || b == '\t' && s.delimiter == ' '
}

// isRule finds the lines that a database's client draws around a header.
func isRule(line string) bool { return strings.Trim(line, "|:-+= ") == "" }

func (s *splitter) atRule() bool {
	if s.delimiter != '|' {
		return false
	}
	line, _, _ := strings.Cut(s.rest, "\n")
	return isRule(line)
}

// row reads the next line, or more if a quoted cell holds a line break.
func (s *splitter) row() (Row, *diag.Diagnostic) {
	line := s.line
	s.line++
	s.cells = s.cells[:0]
	s.skipPadding()
	if isComment(s.rest, s.delimiter) || s.atRule() {
		_, s.rest, _ = strings.Cut(s.rest, "\n")
		return Row{Line: line}, nil
	}
	for {
		cell, mistake := s.cell()
		if len(s.cells) == MaxColumns {
			mistake = tooWide()
		}
		if mistake != nil {
			return Row{Line: line}, mistake
		}
		s.cells = append(s.cells, cell)
		s.skipPadding()
		if s.delimiter == ' ' && strings.HasPrefix(s.rest, "# ") {
			_, s.rest, _ = strings.Cut(s.rest, "\n")
			return Row{Line: line, Cells: s.cells}, nil
		}
		if s.rest == "" || s.rest[0] == '\n' {
			s.rest = strings.TrimPrefix(s.rest, "\n")
			return Row{Line: line, Cells: s.cells}, nil
		}
		if s.delimiter != ' ' {
			s.rest = s.rest[1:]
		}
	}
}

func tooWide() *diag.Diagnostic {
	return diag.New(diag.CodeLimit, "the row has more cells than the limit of %d", MaxColumns)
}

func (s *splitter) cell() (string, *diag.Diagnostic) {
	s.skipPadding()
	if strings.HasPrefix(s.rest, `"`) {
		return s.quotedCell()
	}
	end, bits := 0, byte(0)
	for ; end < len(s.rest) && !s.ends(s.rest[end]); end++ {
		bits |= s.rest[end]
	}
	cell := s.rest[:end]
	s.rest = s.rest[end:]
	if bits < 0x80 {
		return strings.TrimSpace(cell), nil
	}
	return clean(cell), nil
}

func (s *splitter) quotedCell() (string, *diag.Diagnostic) {
	end := 1
	for {
		quote := strings.IndexByte(s.rest[end:], '"')
		if quote < 0 {
			return "", diag.New("syntax", "a quote opens a cell here and is never closed")
		}
		end += quote + 1
		if !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	cell := s.rest[1 : end-1]
	s.rest = s.rest[end:]
	s.line += strings.Count(cell, "\n")
	if s.delimiter != ' ' {
		s.skipPadding()
	}
	if s.rest != "" && !s.ends(s.rest[0]) {
		return "", diag.New("syntax", "text follows the closing quote of a cell: quote the whole cell, and double each quote inside it")
	}
	cell = strings.ReplaceAll(strings.ReplaceAll(cell, `""`, `"`), "\n", Break)
	if !s.breaks {
		cell = strings.ReplaceAll(cell, Break, " ")
	}
	return clean(cell), nil
}

// clean also drops the byte-order marks that joining files leaves behind, and zero-width spaces.
func clean(cell string) string {
	return rbac.CleanName(strings.Trim(strings.TrimSpace(cell), "\ufeff\u200b"))
}
