package layout

import (
	"slices"
	"strconv"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
)

// Part names what a question is about, or what a correction changes.
type Part string

// The parts of which a table has one.
const (
	PartUse       Part = "use"
	PartRolesAs   Part = "roles-as"
	PartRest      Part = "rest"
	PartSeparator Part = "separator"
	PartObject    Part = "object"
	PartRole      Part = "role"
	PartNested    Part = "nested"
	PartSections  Part = "sections"
	PartFill      Part = "fill"
	// PartConfirm answers the question about the part that the correction names, and changes nothing.
	PartConfirm Part = "confirm"
)

// PartRow is one of the first rows, counted from 0. It is corrected to a kind of header, or to Data.
func PartRow(i int) Part { return Part("row:" + strconv.Itoa(i)) }

// PartColumn is a column, counted from 0.
func PartColumn(i int) Part { return Part("column:" + strconv.Itoa(i)) }

// PartValue is a value. It is corrected to a meaning, or to "rights:" and a list of them.
func PartValue(text string) Part { return Part("value:" + text) }

// Data is the correction of a row that is no header.
const Data = "data"

// Correction changes one part of the layout of a table, counted from 0 in the order in which they are found.
type Correction struct {
	Table int    `json:"table"`
	Part  Part   `json:"part"`
	To    string `json:"to"`
}

// Doubt is what a guess says about a part. A question stops the import until it is answered.
type Doubt struct {
	Part Part
	*diag.Diagnostic
	Question bool
	// Omits is set when what is left out may give access.
	Omits bool
}

// Found is a table with its layout.
type Found struct {
	Table
	// File, Heading and Line say where it is.
	File, Heading string
	Line          int
	// Rows holds its first rows, and More says that there are others.
	Rows []table.Row
	More bool
	// Counts says how many cells have each value.
	Counts map[string]int
	Doubts []Doubt
}

// Questions lists what is to be answered.
func (f *Found) Questions() []Doubt {
	return slices.DeleteFunc(slices.Clone(f.Doubts), func(d Doubt) bool { return !d.Question })
}

// Asks reports whether a question is about the part.
func (f *Found) Asks(part Part) bool {
	return slices.ContainsFunc(f.Doubts, func(d Doubt) bool { return d.Question && d.Part == part })
}

// Questions lists what is to be answered about all the tables.
func Questions(tables []*Found) (questions diag.List) {
	for _, f := range tables {
		for _, d := range f.Questions() {
			questions = append(questions, d.Diagnostic)
		}
	}
	return questions
}
