package transfer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/guess"
	"rolewright/internal/formats/policy/tables/layout"
	"rolewright/internal/i18n"
)

// A preview shows this many of each, and any further one that is asked about.
const (
	shownTables  = 30
	shownColumns = 60
	shownValues  = 40
)

// shown returns the places of the first items and of those that are asked about.
func shown(count, limit int, asked func(int) bool) (places []int) {
	for i := range count {
		if i < limit || len(places) < 2*limit && asked(i) {
			places = append(places, i)
		}
	}
	return places
}

// sheet is one table of a preview.
type sheet struct {
	*layout.Found
	index int
}

func sheetsOf(tables []*layout.Found) (sheets []sheet) {
	for _, i := range shown(len(tables), shownTables, func(i int) bool { return len(tables[i].Questions()) > 0 }) {
		sheets = append(sheets, sheet{tables[i], i})
	}
	return sheets
}

func (s sheet) columns() []int {
	width := len(s.Columns)
	for _, row := range s.Rows {
		width = max(width, min(len(row.Cells), len(s.Columns)+shownValues/4))
	}
	return shown(width, shownColumns, func(i int) bool { return s.Asks(layout.PartColumn(i)) })
}

func (s sheet) values() (values []layout.Value) {
	for _, i := range shown(len(s.Values), shownValues, func(i int) bool { return s.Asks(layout.PartValue(s.Values[i].Text)) }) {
		values = append(values, s.Values[i])
	}
	return values
}

func (s sheet) columnKind(column int) layout.Kind {
	if column < len(s.Columns) {
		return s.Columns[column].Kind
	}
	return cmp.Or(s.Rest, layout.Skip)
}

func (s sheet) rowKind(row int) layout.Kind {
	if row < len(s.Header) {
		return s.Header[row]
	}
	return layout.Data
}

// sheetCell is a cell as it is read. Its sign repeats its colour.
type sheetCell struct {
	text, kind, sign string
	// choice is the part that decides what it is.
	choice layout.Part
}

var signs = map[layout.Meaning]string{layout.Yes: "✓", layout.Inherited: "✓", layout.Listed: "✓", layout.No: "✕", layout.Deny: "!", layout.Unknown: "?"}

func (s sheet) cell(row, column int) sheetCell {
	text, kind := table.Shown(s.Rows[row].Cell(column)), s.columnKind(column)
	c := sheetCell{text: text, kind: string(kind.One()), choice: layout.PartColumn(column)}
	if column >= len(s.Columns) {
		c.choice = layout.PartRest
	}
	if runes := []rune(text); len(runes) > 80 {
		c.text = string(runes[:80]) + "…"
	}
	switch header := s.rowKind(row); {
	case header == layout.Skip:
		c.kind, c.choice = string(layout.Skip), layout.PartRow(row)
	case header != layout.Data && kind == layout.Marks:
		c.kind, c.choice = string(header), layout.PartRow(row)
	case header != layout.Data:
		c.kind = string(layout.Titles)
	case s.Sections && text != "" && table.Shown(layout.SectionOf(s.WithoutNotes(s.Rows[row]))) == text:
		c.kind = string(layout.Object)
	case kind.HasValues() && text != "":
		meaning := layout.Unknown
		if at := slices.IndexFunc(s.Values, func(v layout.Value) bool { return v.Text == text }); at >= 0 {
			meaning = s.Values[at].Meaning
		}
		c.kind, c.sign, c.choice = "value-"+string(meaning), signs[meaning], layout.PartValue(text)
		// An emoji keeps its sign, since not every system can draw it.
		if mark := table.MarkOf(text); !strings.ContainsAny(text, "✅❌") && (mark == table.Tick && c.sign == signs[layout.Yes] || mark == table.No && meaning == layout.No) {
			c.sign = ""
		}
	}
	return c
}

// namesRightsAcross reports whether the table may have only objects and rights, and no roles.
func (s sheet) namesRightsAcross() bool {
	return slices.ContainsFunc(s.Columns, func(c layout.Column) bool { return c.Kind == layout.Marks && layout.IsRightWord(c.Title) })
}

// canConfirm is false for a question that only a correction answers.
func canConfirm(d layout.Doubt) bool { return d.Code != guess.CodeIncomplete }

// asksSide reports whether the question is only which side holds the roles.
func asksSide(d layout.Doubt) bool { return d.Part == layout.PartRolesAs && d.Code == "guessed" }

// asksHeader reports whether the question is about the first line, which may be data.
func asksHeader(d layout.Doubt) bool { return d.Part == layout.PartRow(0) }

func kindLabel(ctx context.Context, kind layout.Kind) string {
	return map[layout.Kind]string{
		layout.Role: i18n.T(ctx, "Role"), layout.User: i18n.T(ctx, "User"), layout.Permission: i18n.T(ctx, "Permission"),
		layout.Object: i18n.T(ctx, "Object"), layout.Right: i18n.T(ctx, "Right"), layout.Parent: i18n.T(ctx, "Inherited role"),
		layout.Roles: i18n.T(ctx, "List of roles"), layout.Users: i18n.T(ctx, "List of users"), layout.Permissions: i18n.T(ctx, "List of permissions"),
		layout.Objects: i18n.T(ctx, "List of objects"), layout.Rights: i18n.T(ctx, "List of rights"), layout.Parents: i18n.T(ctx, "List of inherited roles"),
		layout.Marks: i18n.T(ctx, "Marks"), layout.If: i18n.T(ctx, "Row is on"), layout.Unless: i18n.T(ctx, "Row is off"),
		layout.Description: i18n.T(ctx, "Description"), layout.Skip: i18n.T(ctx, "Left out"),
	}[kind]
}

func kindChoices(ctx context.Context, kinds []layout.Kind) (options []importOption) {
	for _, kind := range kinds {
		options = append(options, importOption{string(kind), kindLabel(ctx, kind)})
	}
	return options
}

func restChoices(ctx context.Context) []importOption {
	return append([]importOption{{"", i18n.T(ctx, "Not expected")}}, kindChoices(ctx, layout.RestKinds)...)
}

func rowChoices(ctx context.Context) []importOption {
	return []importOption{
		{string(layout.Role), i18n.T(ctx, "Roles")},
		{string(layout.User), i18n.T(ctx, "Users")},
		{string(layout.Permission), i18n.T(ctx, "Permissions")},
		{string(layout.Object), i18n.T(ctx, "Objects")},
		{string(layout.Right), i18n.T(ctx, "Rights")},
		{string(layout.Titles), i18n.T(ctx, "Column titles")},
		{layout.Data, i18n.T(ctx, "Data")},
		{string(layout.Skip), i18n.T(ctx, "Left out")},
	}
}

func rightsOf(v layout.Value) string {
	if v.Meaning == layout.Listed {
		return strings.Join(v.Rights, ", ")
	}
	return v.Text
}

// meaningOf is the value of the option that stands for a value's meaning.
func meaningOf(v layout.Value) string {
	if v.Meaning == layout.Listed {
		return string(layout.Listed) + ":" + rightsOf(v)
	}
	return string(v.Meaning)
}

func meaningChoices(ctx context.Context, v layout.Value) []importOption {
	options := []importOption{
		{string(layout.Yes), i18n.T(ctx, "means yes")},
		{string(layout.No), i18n.T(ctx, "means no")},
		{string(layout.Listed) + ":" + rightsOf(v), i18n.T(ctx, "means the rights")},
		{string(layout.Unknown), i18n.T(ctx, "is unclear")},
	}
	switch v.Meaning {
	case layout.Inherited:
		options = append(options, importOption{string(v.Meaning), i18n.T(ctx, "means inherited")})
	case layout.Deny:
		options = append(options, importOption{string(v.Meaning), i18n.T(ctx, "takes access away")})
	}
	return options
}

func separatorChoices(ctx context.Context, current string) []importOption {
	options := []importOption{
		{",;", i18n.T(ctx, "a comma or a semicolon")},
		{",", i18n.T(ctx, "a comma")},
		{";", i18n.T(ctx, "a semicolon")},
		{"|", i18n.T(ctx, "a vertical bar")},
		{"/", i18n.T(ctx, "a slash")},
		{" ", i18n.T(ctx, "a space")},
		{"", i18n.T(ctx, "only a line break")},
	}
	if !slices.ContainsFunc(options, func(o importOption) bool { return o.value == current }) {
		options = append(options, importOption{current, strings.Join(strings.Split(current, ""), " ")})
	}
	return options
}
