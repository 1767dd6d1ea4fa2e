// Package dot writes the class diagram of an OOHRU model for Graphviz.
package dot

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"regexp"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/internal/formats/codec"
	"rolewright/internal/render/notation"
)

// Format is written and not read.
var Format = &codec.Format{ModelOutputs: []codec.ModelOutput{{
	Output: codec.Output{Name: "dot", Label: codec.Brand("Graphviz"), Extension: "dot", MediaType: "text/vnd.graphviz; charset=utf-8"},
	Write: func(_ context.Context, w io.Writer, s codec.Subject) error {
		return Write(w, s.Model(), s.HeirsAbove())
	},
}}}

// shownNames is how many of a class's roles, members or objects its box lists.
const shownNames = 6

// Write prints a box for each class, and an arrow from each heir to each of its parents.
func Write(w io.Writer, m *oohru.Model, heirsAbove bool) error {
	out := bufio.NewWriter(w) // keeps its first error for Flush
	direction := "BT"
	if heirsAbove {
		direction = "TB"
	}
	fmt.Fprintf(out, "digraph oohru {\n  rankdir=%s;\n", direction)
	fmt.Fprintln(out, `  node [shape=box, style=filled, fillcolor=white, fontname="sans-serif", fontsize=11];`)
	fmt.Fprintln(out, "  edge [arrowhead=empty];")
	for k := range m.Classes() {
		fmt.Fprintf(out, "  %s [label=%s%s];\n", identifier(k.Name), label(m, k), fills[k.Kind])
	}
	for k := range m.Classes() {
		for _, parent := range k.Parents {
			fmt.Fprintf(out, "  %s -> %s;\n", identifier(k.Name), identifier(parent))
		}
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

var fills = map[oohru.ClassKind]string{
	oohru.RoleClass:     `, fillcolor="#eef1fd"`,
	oohru.ResourceClass: `, fillcolor="#eaf7f0"`,
}

var (
	identifierEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	// Graphviz copies what looks like an entity from an identifier into SVG, defined or not.
	entity = regexp.MustCompile(`&(#?\w*;)`)
	// Graphviz reads character entities even in a plain label.
	labelEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)
)

// identifier keeps names apart that differ only in what Graphviz would copy into a picture that cannot hold it.
func identifier(name string) string {
	return `"` + diag.Printable(identifierEscapes.Replace(entity.ReplaceAllString(name, "&amp;$1"))) + `"`
}

func label(m *oohru.Model, k oohru.Class) string {
	text := notation.Shown(k.Name) + line("roles", k.Roles) + line("fields", k.Fields) + line("methods", k.Methods) + line("objects", m.ObjectsOf(k.Name))
	return `"` + labelEscapes.Replace(text) + `"`
}

func line(title string, names []string) string {
	if len(names) == 0 {
		return ""
	}
	// Cut short, also because Graphviz refuses a string of more than 16 KB.
	const longest = 60
	shown := notation.Join(names[:min(len(names), shownNames)], func(name string) string { return notation.Shorten(name, longest) })
	if len(names) > shownNames {
		shown += fmt.Sprintf(", … (+%d)", len(names)-shownNames)
	}
	return "\n" + title + ": " + notation.Shown(shown)
}
