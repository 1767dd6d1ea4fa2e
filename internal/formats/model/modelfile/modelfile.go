// Package modelfile joins the two forms of an OOHRU model, text and JSON, as one format.
package modelfile

import (
	"context"
	"io"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/tree"
	"rolewright/internal/formats/model/modeljson"
	"rolewright/internal/formats/model/spec"
)

// Format is a model, which is read as the policy that it stands for unless it is to be kept.
var Format = &codec.Format{
	Name: "oohru", Label: diag.Textf("OOHRU model"), Noun: diag.Textf("an OOHRU model"),
	IsText: func(data []byte, chosen bool) bool {
		return chosen && !tree.IsBlank(data) && !tree.IsDocument(data) || !chosen && spec.Detect(data)
	},
	IsDocuments: func(documents []tree.Node) bool {
		return len(documents) > 0 && (modeljson.Is(documents[0]) || documents[0].Get("classes") != nil)
	},
	Read: read,
	ModelOutputs: []codec.ModelOutput{
		{Output: codec.Output{Name: "oohru", Label: diag.Textf("Text"), Extension: "oohru", MediaType: "text/plain; charset=utf-8"}, Write: whole(spec.Write), CheckLimits: source.CheckSize},
		{Output: codec.Output{Name: "json", Label: codec.Brand("JSON"), Extension: "oohru.json", MediaType: "application/json"}, Write: whole(modeljson.Write), CheckLimits: tree.CheckLimits},
	},
}

func whole(write func(context.Context, io.Writer, *oohru.Model) error) func(context.Context, io.Writer, codec.Subject) error {
	return func(ctx context.Context, w io.Writer, s codec.Subject) error {
		if err := s.CheckSize(); err != nil {
			return err
		}
		return write(ctx, w, s.Model())
	}
}

func read(_ context.Context, in *codec.Import) (_ *rbac.Policy, err error) {
	p := in.Pieces[0]
	if p.Documents != nil {
		in.Result.Model, err = modeljson.FromTree(p.Name, p.Documents)
	} else {
		in.Result.Source = string(p.Data)
		in.Result.Model, err = spec.Read(p.Name, p.Data)
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range untidyNames(p, in.Result.Model) {
		in.Builder.Warn(warning.Position, warning)
	}
	if in.Options.KeepModel {
		return nil, nil
	}
	policy, warnings, err := derive.ToPolicy(in.Result.Model)
	if err != nil && in.Options.KeepRolelessModel {
		return nil, nil
	}
	for _, mistake := range diag.From(err) {
		mistake.Position = p.Line(0)
	}
	for _, warning := range warnings {
		in.Builder.Warn(p.Line(0), warning)
	}
	return policy, err
}

func untidyNames(p *codec.Piece, m *oohru.Model) diag.List {
	if p.Documents != nil {
		return modeljson.Placed(p.Name, p.Documents[0], m.UntidyNames())
	}
	return spec.Placed(p.Name, p.Data, m.UntidyNames())
}
