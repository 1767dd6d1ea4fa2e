package formats

import (
	"rolewright/domain/diag"
	"rolewright/internal/formats/spec"
)

func (in *intake) readModel(p piece) (err error) {
	in.result.Source = string(p.Data)
	if in.result.Model, err = spec.Read(p.Name, p.Data); err != nil || in.options.KeepModel {
		return err
	}
	return diag.New("not-a-policy", "this is an OOHRU model, and a role policy is needed here").At(p.Line(0))
}
