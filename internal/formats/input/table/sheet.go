package table

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// maxCells limits the filled cells of a sheet, merged ones counted one by one.
const maxCells = 3_000_000

type cell struct {
	row, column int32
	text        string
}

func byPlace(a, b cell) int { return int(cmp.Or(a.row-b.row, a.column-b.column)) }

// sheet collects the filled cells of one worksheet.
type sheet struct {
	shared        []string
	cells         []cell
	merged        []area
	row, column   int
	kind, formula string
	value         strings.Builder
	hasValue      bool
}

// readSheet returns a sheet as CSV whose line numbers are the sheet's row numbers.
func (w *workbook) readSheet(part string) (string, error) {
	s := &sheet{shared: w.shared}
	if err := w.scan(part, s.visit); err != nil {
		return "", err
	}
	if err := s.fillMerged(); err != nil {
		return "", err
	}
	text, err := s.text(w.room)
	w.room -= len(text)
	return text, err
}

var quoted = strings.NewReplacer(`"`, `""`, "\r\n", Break, "\n", Break, "\r", Break)

// text writes the sorted cells as CSV of at most room bytes.
func (s *sheet) text(room int) (string, error) {
	var text strings.Builder
	last := cell{row: 1}
	for _, c := range s.cells {
		if c.row > last.row {
			text.WriteString(strings.Repeat("\n", int(c.row-last.row)))
			last.column = 0
		} else if c.column == last.column {
			continue
		}
		text.WriteString(strings.Repeat(",", int(c.column-max(last.column, 1))))
		text.WriteString(`"` + quoted.Replace(c.text) + `"`)
		last = c
		if text.Len() > room {
			return "", errNoRoom
		}
	}
	return text.String(), nil
}

func (s *sheet) visit(e element) (err error) {
	switch {
	case e.name == "row" && !e.ends:
		s.row, s.column = s.row+1, 0
		if number := e.attribute("r"); number != "" {
			s.row, err = strconv.Atoi(number)
		}
	case e.name == "c" && !e.ends:
		s.column, s.kind, s.formula, s.hasValue = s.column+1, e.attribute("t"), "", false
		s.value.Reset()
		if name := e.attribute("r"); name != "" {
			s.column, s.row, err = excelize.CellNameToCoordinates(name)
		}
	case e.name == "mergeCell" && !e.ends:
		var merged area
		merged, err = readArea(e.attribute("ref"))
		s.merged = append(s.merged, merged)
	case e.name == "f" && e.ends:
		s.formula = "=" + e.text
	case (e.name == "v" || e.name == "t") && e.ends && !e.phonetic:
		s.value.WriteString(e.text)
		s.hasValue = s.hasValue || e.text != "" || s.kind == "str"
	case e.name == "c":
		return s.endCell()
	}
	return err
}

func (s *sheet) endCell() error {
	text := s.value.String()
	switch {
	case !s.hasValue:
		// A formula that was never calculated must not pass for an empty cell.
		text = s.formula
	case s.kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || index < 0 || index >= len(s.shared) {
			return errors.New("a cell names a string that is missing")
		}
		text = s.shared[index]
	case s.kind == "b":
		text = strings.ToUpper(strconv.FormatBool(text == "1"))
	default:
		text = unescape(text)
	}
	if text == "" {
		return nil
	}
	return s.add(s.row, s.column, text)
}

func (s *sheet) add(row, column int, text string) error {
	if row < 1 || row > excelize.TotalRows || column < 1 || column > excelize.MaxColumns {
		return errors.New("a cell lies outside its sheet")
	}
	if len(s.cells) == maxCells {
		return errNoRoom
	}
	s.cells = append(s.cells, cell{int32(row), int32(column), text})
	return nil
}

// area is a merged range, with its last row and column.
type area struct{ top, left, bottom, right int }

func readArea(ref string) (a area, err error) {
	from, to, _ := strings.Cut(ref, ":")
	left, top, err := excelize.CellNameToCoordinates(from)
	right, bottom, errTo := excelize.CellNameToCoordinates(cmp.Or(to, from))
	return area{min(top, bottom), min(left, right), max(top, bottom), max(left, right)}, errors.Join(err, errTo)
}

// fillMerged gives each cell of a merged range the text that people see across it, and sorts the cells.
func (s *sheet) fillMerged() error {
	slices.SortStableFunc(s.cells, byPlace)
	if len(s.merged) == 0 {
		return nil
	}
	if err := s.dropCovered(); err != nil {
		return err
	}
	written := s.cells
	for _, a := range s.merged {
		at, filled := slices.BinarySearchFunc(written, cell{row: int32(a.top), column: int32(a.left)}, byPlace)
		// A range that lies along a row with nothing before it is a title or a label, and stays one cell.
		if !filled || a.top == a.bottom && (at == 0 || written[at-1].row != written[at].row) {
			continue
		}
		for row := a.top; row <= a.bottom; row++ {
			for column := a.left; column <= a.right; column++ {
				if err := s.add(row, column, written[at].text); err != nil {
					return err
				}
			}
		}
	}
	slices.SortStableFunc(s.cells, byPlace)
	return nil
}

// dropCovered removes the values that merging hides: a range shows only its first cell.
func (s *sheet) dropCovered() error {
	steps := 0
	for _, a := range s.merged {
		for row := a.top; row <= a.bottom; row++ {
			at, _ := slices.BinarySearchFunc(s.cells, cell{row: int32(row), column: int32(a.left)}, byPlace)
			for ; at < len(s.cells) && int(s.cells[at].row) == row && int(s.cells[at].column) <= a.right; at++ {
				if row != a.top || int(s.cells[at].column) != a.left {
					s.cells[at].text = ""
				}
				steps++
			}
			steps++
			if steps > 4*maxCells {
				return errNoRoom
			}
		}
	}
	s.cells = slices.DeleteFunc(s.cells, func(c cell) bool { return c.text == "" })
	return nil
}
