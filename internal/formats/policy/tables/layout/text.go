package layout

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/tree"
)

const version = "1"

var (
	opening = regexp.MustCompile(`\A(?:\s*(?:#.*|---)\n)*\s*table-layout\s*:`)
	bare    = regexp.MustCompile(`^[\pL\pN][\pL\pN _./()-]*$`)
)

// IsText reports whether a file is a saved layout.
func IsText(data []byte) bool { return opening.Match(data[:min(len(data), 4096)]) }

func quote(text string) string {
	if bare.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

// key writes a long key in the form that YAML needs for it.
func key(text string) string {
	if len(quote(text)) > 1000 {
		return "? " + quote(text) + "\n      "
	}
	return quote(text)
}

func bracketed[T ~string](items []T) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = quote(string(item))
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// Text writes the layouts as YAML, with each open question as a comment.
func Text(tables []*Found) string {
	var text strings.Builder
	text.WriteString("table-layout: " + version + "\ntables:\n")
	for _, f := range tables {
		f.write(&text)
	}
	return text.String()
}

func (f *Found) write(text *strings.Builder) {
	line := func(wanted bool, format string, args ...any) {
		if wanted {
			fmt.Fprintf(text, "    "+format+"\n", args...)
		}
	}
	flag := func(part Part) string {
		if f.Asks(part) {
			return "  # ?"
		}
		return ""
	}
	fmt.Fprintf(text, "  - name: %s\n", quote(f.Name))
	for _, question := range f.Questions() {
		line(true, "# ? %s", strings.Join(strings.Fields(question.Text.String()), " "))
	}
	line(f.Skip, "skip: true")
	line(true, "header: %s%s", bracketed(f.Header), flag(PartRolesAs))
	line(true, "columns:")
	for i, c := range f.Columns {
		line(true, "  %s: %s%s", key(c.Title), c.Kind, flag(PartColumn(i)))
	}
	line(f.Rest != "", "rest: %s", f.Rest)
	line(f.HasColumn(Kind.IsList), "separator: %s", quote(f.Separator))
	line(f.Object != "", "object: %s", quote(f.Object))
	line(f.Role != "", "role: %s", quote(f.Role))
	line(f.Nested, "nested: true")
	line(f.Sections, "sections: true")
	line(f.Fill, "fill: true")
	line(len(f.Values) > 0, "values:")
	for _, v := range f.Values {
		meaning := string(v.Meaning)
		if v.Meaning == Listed {
			meaning = bracketed(v.Rights)
		}
		line(true, "  %s: %s%s", key(v.Text), meaning, flag(PartValue(v.Text)))
	}
}

type parser struct{ tree.Reader }

// Parse reads a saved layout.
func Parse(f source.File) ([]Table, error) {
	documents, err := tree.Parse(f)
	if err != nil {
		return nil, err
	}
	if len(documents) != 1 || documents[0].Get("table-layout").Value() != version {
		return nil, diag.New("bad-layout", "this is not a layout of tables: one begins with “%s”", "table-layout: "+version).At(f.Line(0))
	}
	p := &parser{tree.Reader{File: f.Name}}
	p.Fields(documents[0], "table-layout", "tables")
	var tables []Table
	for n := range p.Items(documents[0].Get("tables")) {
		tables = append(tables, p.table(n))
	}
	return tables, p.Mistakes.Err()
}

func (p *parser) table(n tree.Node) Table {
	p.Fields(n, "name", "skip", "header", "columns", "rest", "separator", "object", "role", "nested", "sections", "fill", "values")
	flag := func(name string) bool { return n.Get(name) != nil && oneOf(p, n.Get(name), "true", "false") == "true" }
	t := Table{
		Name: p.Text(n.Get("name")), Separator: p.Text(n.Get("separator")), Object: rbac.CleanName(p.Text(n.Get("object"))),
		Role: rbac.CleanName(p.Text(n.Get("role"))), Nested: flag("nested"), Skip: flag("skip"), Sections: flag("sections"), Fill: flag("fill"),
	}
	for kind := range p.Items(n.Get("header")) {
		t.Header = append(t.Header, oneOf(p, kind, HeaderKinds...))
	}
	if rest := n.Get("rest"); rest != nil {
		t.Rest = oneOf(p, rest, RestKinds...)
	}
	p.each(n.Get("columns"), func(title string, kind tree.Node) {
		t.Columns = append(t.Columns, Column{Title: title, Kind: oneOf(p, kind, ColumnKinds...), Order: len(t.Columns)})
	})
	p.each(n.Get("values"), func(text string, meaning tree.Node) {
		t.Values = append(t.Values, p.value(text, meaning))
	})
	return t
}

// each visits the pairs of a map in which no key may be repeated.
func (p *parser) each(n tree.Node, visit func(string, tree.Node)) {
	lines := map[string]int{}
	for key, value := range p.Pairs(n) {
		text := rbac.CleanName(p.Text(key))
		if line, repeated := lines[text]; repeated {
			p.Report(key, tree.Repeated(text, line))
		}
		lines[text] = key.Position(p.File).Line
		visit(text, value)
	}
}

func (p *parser) value(text string, n tree.Node) Value {
	if n.Kind() != tree.List {
		return Value{Text: text, Meaning: oneOf(p, n, Yes, No, Inherited, Deny, Unknown)}
	}
	v := Value{Text: text, Meaning: No}
	for right := range n.Items() {
		v.Meaning, v.Rights = Listed, append(v.Rights, rbac.CleanName(p.Text(right)))
	}
	return v
}

func oneOf[T ~string](p *parser, n tree.Node, choices ...T) T {
	word := T(strings.ToLower(p.Text(n)))
	if !slices.Contains(choices, word) {
		p.Report(n, diag.New("bad-layout", "“%s” is not one of %s", n.Text(), bracketed(choices)))
	}
	return word
}
