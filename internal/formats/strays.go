package formats

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/policy/casbin"
	"rolewright/internal/formats/policy/tables"
)

// dropStrayTables leaves out the tables and the prose that a folder has beside a policy in another format.
func (in *reader) dropStrayTables() {
	isTable := func(p *codec.Piece) bool { return p.Format.Family == tables.Family }
	if in.chosen == casbin.Format {
		// Beside a model any table may be its policy, but not beside one that surely is.
		isRules := func(p *codec.Piece) bool { return p.Table != nil && casbin.Format.IsTable(&codec.Import{}, p, true) }
		if !slices.ContainsFunc(in.Pieces, isRules) {
			return
		}
		isTable = func(p *codec.Piece) bool { return p.Table != nil && !isRules(p) && !mentionsRules(p) }
	}
	if !slices.ContainsFunc(in.Pieces, func(p *codec.Piece) bool { return !isTable(p) }) {
		return
	}
	told := ""
	in.Pieces = slices.DeleteFunc(in.Pieces, func(p *codec.Piece) bool {
		stray := p.InFolder && isTable(p)
		if stray && p.Name != told {
			told = p.Name
			in.Builder.Warn(p.Line(0), diag.New("skipped", "this file is left out, since the folder holds a policy in another format"))
		}
		return stray
	})
}

// mentionsRules keeps a damaged Casbin policy, which must be refused and not passed over.
func mentionsRules(p *codec.Piece) bool {
	for _, row := range p.Table.Head {
		if first := row.Cell(0); len(row.Cells) > 2 && (first == "p" || first == "g") {
			return !p.Table.Page
		}
	}
	return false
}
