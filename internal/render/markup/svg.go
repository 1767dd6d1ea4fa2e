// Package markup writes diagrams, documents and the paper's notation as HTML and SVG, for pages and files alike.
package markup

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"rolewright/internal/render/diagram"
	"rolewright/internal/render/notation"
)

// Picture draws a diagram as an SVG image that is well-formed XML, whatever its names. It needs no
// style sheet: its colours are attributes, which diagram.css overrides on a page.
func Picture(d *diagram.Diagram, title string) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		var text strings.Builder
		if err := picture(d, title).Render(ctx, &text); err != nil {
			return err
		}
		_, err := io.WriteString(w, notation.Shown(text.String()))
		return err
	})
}

// DiagramFonts is the font stack of a diagram's text.
const DiagramFonts = "system-ui, 'Segoe UI', Roboto, Inter, 'Noto Sans', sans-serif"

// Number writes one coordinate, or several with spaces between, as briefly as it can.
func Number(value float64, more ...float64) string {
	text := strconv.FormatFloat(value, 'f', -1, 32)
	for _, next := range more {
		text += " " + Number(next)
	}
	return text
}

// ViewBox writes a box as the SVG attribute takes it.
func ViewBox(box diagram.Box) string { return Number(box.X, box.Y, box.W, box.H) }

// Translate writes the transform that moves a group to a point.
func Translate(x, y float64) string { return "translate(" + Number(x, y) + ")" }

// DiagramKind is the CSS class of a diagram.
func DiagramKind(d *diagram.Diagram) string { return Choose(d.Classes, "classes", "roles") }

// baseline centres a node's lines, its note among them, on the node.
func baseline(node diagram.Node, line int) string {
	count := len(node.Lines)
	if node.Note != "" {
		count++
	}
	return Number((float64(line)-float64(count-1)/2)*diagram.LineHeight + 4.5)
}

// Choose is the conditional expression that a template needs.
func Choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
