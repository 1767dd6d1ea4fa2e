// Package svg draws the class hierarchy of a model.
package svg

import (
	"context"
	"io"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/internal/formats/codec"
	"rolewright/internal/i18n"
	"rolewright/internal/render/diagram"
	"rolewright/internal/render/markup"
)

// Format is written and not read.
var Format = &codec.Format{ModelOutputs: []codec.ModelOutput{{
	Output: codec.Output{Name: "svg", Label: diag.Textf("Class diagram"), Extension: "svg", MediaType: "image/svg+xml"}, Write: write,
}}}

// maxDrawn bounds the classes and links of one picture, and so the time that its layout takes.
const maxDrawn = 30_000

// drawnClasses lists the role classes of a derived model, and every class of any other.
func drawnClasses(s codec.Subject) []oohru.Class {
	if s.Derivation != nil {
		return diagram.RoleClasses(s.Derivation)
	}
	return slices.Collect(s.Model().Classes())
}

func write(ctx context.Context, w io.Writer, s codec.Subject) error {
	classes, size := drawnClasses(s), 0
	for _, k := range classes {
		size += 1 + len(k.Parents)
	}
	if size > maxDrawn {
		return diag.New(diag.CodeLimit, "the hierarchy has %d classes and links, and the limit of one picture is %d: use the format “dot”", size, maxDrawn)
	}
	title := i18n.T(ctx, "Class hierarchy")
	if s.Name != "" {
		title = s.Name + ": " + title
	}
	picture := diagram.Classes(classes, diagram.Scope{Whole: true}, s.HeirsAbove())
	if err := markup.Picture(picture, title).Render(ctx, w); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}
