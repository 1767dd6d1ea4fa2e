// Package layout says, as plain data, what each part of a table means.
package layout

import (
	"slices"
	"strconv"
	"strings"

	"rolewright/internal/formats/input/table"
)

// Kind is what a column holds, or what a header row names over the columns of marks.
type Kind string

// A plural kind is a list in each cell.
const (
	Skip        Kind = "skip"
	User        Kind = "user"
	Users       Kind = "users"
	Role        Kind = "role"
	Roles       Kind = "roles"
	Object      Kind = "object"
	Objects     Kind = "objects"
	Right       Kind = "right"
	Rights      Kind = "rights"
	Permission  Kind = "permission"
	Permissions Kind = "permissions"
	Parent      Kind = "parent"
	Parents     Kind = "parents"
	Description Kind = "description"
	// Marks is a column whose cells say whether, or with which rights, the row has what the header names.
	Marks Kind = "marks"
	// If and Unless are columns that say whether their row is in force.
	If     Kind = "if"
	Unless Kind = "unless"
	// Titles is a header row that names nothing but its columns.
	Titles Kind = "titles"
)

// The kinds that a column, a header row and the rest of a row may have.
var (
	ColumnKinds = []Kind{Role, User, Permission, Object, Right, Parent, Marks, Roles, Users, Permissions, Objects, Rights, Parents, If, Unless, Description, Skip}
	HeaderKinds = []Kind{Role, User, Permission, Object, Right, Titles, Skip}
	RestKinds   = []Kind{Permissions, Roles, Users, Parents, Rights, Objects, Skip}
)

// One returns the kind of each item of a list, and any other kind as it is.
func (k Kind) One() Kind {
	switch k {
	case Users, Roles, Objects, Rights, Permissions, Parents:
		return k[:len(k)-1]
	}
	return k
}

// List returns the kind of a list of such names.
func (k Kind) List() Kind { return k.One() + "s" }

// IsList reports whether a cell holds several names.
func (k Kind) IsList() bool { return k != k.One() }

// IsSubject reports whether the kind says who has access.
func (k Kind) IsSubject() bool { return k.One() == Role || k.One() == User }

// IsTarget reports whether the kind says to what, or how.
func (k Kind) IsTarget() bool { return k.One() == Object || k.One() == Right || k.One() == Permission }

// IsName reports whether the cells are names.
func (k Kind) IsName() bool { return k.IsSubject() || k.IsTarget() || k.One() == Parent }

// HasValues reports whether the cells are read by the table's values.
func (k Kind) HasValues() bool { return k == Marks || k == If || k == Unless }

// Meaning is what a value says.
type Meaning string

// An Unknown value grants nothing and is reported. Deny refuses a row that would take access away.
const (
	Yes       Meaning = "yes"
	No        Meaning = "no"
	Inherited Meaning = "inherited"
	Listed    Meaning = "rights"
	Deny      Meaning = "deny"
	Unknown   Meaning = "unknown"
)

// Value is a distinct text in the columns of marks. It has Rights when its meaning is Listed.
type Value struct {
	Text    string
	Meaning Meaning
	Rights  []string
}

// Grants reports whether the value gives anything.
func (v Value) Grants() bool {
	return v.Meaning == Yes || v.Meaning == Inherited || v.Meaning == Listed
}

// Column is found by its title. One that has none is called by its place, such as "#2".
type Column struct {
	Title string
	Kind  Kind
	// Order sorts the columns whose names are joined into one, and leaves equal ones as they stand.
	Order int
}

// Table is the layout of one table.
type Table struct {
	Name string
	Skip bool
	// Header has a kind for each row above the data.
	Header  []Kind
	Columns []Column
	// Rest is what the cells after the last column are. With none, a longer row is a mistake.
	Rest Kind
	// Separator holds each sign that parts the names of a list. A line break always does.
	Separator string
	// Object is what the whole table is about, and comes first in the name of each object.
	Object string
	// Role is the role that the whole table is about.
	Role string
	// Nested puts a name that begins with a bullet under the last one above it that does not.
	Nested bool
	// Sections makes a row that has only a name the object of the rows under it.
	Sections bool
	// Fill makes the empty cells at the start of a row repeat the names above them.
	Fill   bool
	Values []Value
}

// HasColumn reports whether the kind of some column passes the test.
func (t *Table) HasColumn(is func(Kind) bool) bool {
	return is(t.Rest) || slices.ContainsFunc(t.Columns, func(c Column) bool { return is(c.Kind) })
}

// Has is HasColumn that also counts the table's own role, and the header where it stands over marks.
func (t *Table) Has(is func(Kind) bool) bool {
	return t.HasColumn(is) || slices.ContainsFunc(t.Header, is) && t.IsMatrix() || t.Role != "" && is(Role)
}

// Is makes a test for one kind, or a list of it.
func Is(kind Kind) func(Kind) bool { return func(k Kind) bool { return k.One() == kind } }

// IsMatrix reports whether some column holds marks.
func (t *Table) IsMatrix() bool { return t.HasColumn(Is(Marks)) }

// RolesAs is the side of a matrix that says who has access, and "" for a list.
func (t *Table) RolesAs() string {
	switch {
	case !t.IsMatrix() || t.Role != "":
		return ""
	case slices.Contains(t.Header, Role) || !t.HasColumn(Kind.IsSubject):
		return AsColumns
	}
	return AsRows
}

// The sides of a matrix.
const (
	AsColumns = "columns"
	AsRows    = "rows"
)

// HeaderEnd returns the last line above the data.
func (t *Table) HeaderEnd(from *table.Table) int {
	if len(t.Header) == 0 {
		return 0
	}
	return from.Head[len(t.Header)-1].Line
}

// HeaderNames returns the name in each header row over each column. A name in an upper row also spans the empty cells after it.
func HeaderNames(from *table.Table, header []Kind, width int) [][]string {
	names := make([][]string, len(header))
	for i, kind := range header {
		names[i] = make([]string, width)
		upper := i+1 < len(header) && header[i+1] != Skip
		for column := 0; column < width && kind != Skip; column++ {
			names[i][column] = from.NameIn(from.Head[i].Cell(column))
			if names[i][column] == "" && column > 0 && upper && from.Head[i+1].Cell(column) != "" {
				names[i][column] = names[i][column-1]
			}
		}
	}
	return names
}

// TitlesOf gives each column a title of its own.
func TitlesOf(names [][]string, width int) []string {
	titles, seen := make([]string, width), map[string]int{}
	for column := range titles {
		var parts []string
		for _, row := range names {
			if row[column] != "" && !slices.Contains(parts, row[column]) {
				parts = append(parts, row[column])
			}
		}
		title := strings.Join(parts, " / ")
		seen[title]++
		if title == "" {
			title = "#" + strconv.Itoa(column+1)
		} else if seen[title] > 1 {
			title += " #" + strconv.Itoa(seen[title])
		}
		titles[column] = title
	}
	return titles
}
