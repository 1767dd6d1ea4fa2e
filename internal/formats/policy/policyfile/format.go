package policyfile

import (
	"context"
	"io"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/tree"
)

// Format is the policy file. A document that no other format recognises is taken for one.
var Format = &codec.Format{
	Name: "policy", Label: diag.Textf("Policy file"), Noun: diag.Textf("a policy file"),
	Read: func(_ context.Context, in *codec.Import) (*rbac.Policy, error) {
		in.Result.PolicyFile = new(in.Pieces[0].File)
		e, err := fromTree(in.Pieces[0].Name, in.Pieces[0].Documents)
		if err != nil {
			return nil, err
		}
		in.Result.Evaluator = e
		return e.Policy(), nil
	},
	PolicyOutputs: []codec.PolicyOutput{output("yaml", WriteYAML), output("json", WriteJSON)},
}

func output(name string, write func(io.Writer, *rbac.Policy) error) codec.PolicyOutput {
	return codec.PolicyOutput{
		Output: codec.Output{Name: name, Label: diag.Textf("Policy file"), Extension: name, MediaType: "application/" + name},
		Title:  strings.ToUpper(name),
		Export: func(e *rbac.Evaluator) (*codec.Export, error) {
			whole := func(w io.Writer) error { return write(w, e.Policy()) }
			var start source.Beginning
			_ = whole(&start) // it takes all that it is given
			if err := tree.CheckLimits(source.File{Data: start}); err != nil {
				return codec.OneFile(whole, diag.List{codec.Unreadable(err)}), nil
			}
			return codec.Text(start, nil), nil
		},
	}
}
