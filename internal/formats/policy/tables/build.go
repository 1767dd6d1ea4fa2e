package tables

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/policy/builder"
	"rolewright/internal/formats/policy/tables/guess"
	"rolewright/internal/formats/policy/tables/layout"
	"rolewright/internal/formats/policy/tables/rules"
)

// placedRule is a rule that waits until all tables are read.
type placedRule struct {
	rules.Rule
	at diag.Position
}

// building puts the rules of tables into a builder.
type building struct {
	*builder.Builder
	// inherited holds the cells that say that a right comes from another role, by the role that has it.
	inherited map[string][]placedRule
	// mentions lists the roles that were first met as a parent or in an assignment; undefined holds those that nothing has defined since.
	mentions  []placedRule
	undefined map[string]bool
}

// order reads grants before the tables that only refer to roles.
func order(f *layout.Found) int {
	switch {
	case !f.Has(layout.Kind.IsTarget) && f.Has(layout.Is(layout.User)):
		return 4
	case !f.Has(layout.Kind.IsTarget):
		return 3
	case f.IsMatrix():
		return 0
	case !f.Has(layout.Is(layout.Role)):
		return 1
	}
	return 2
}

func build(in *codec.Import, inputs []guess.Input, found []*layout.Found) (*rbac.Policy, error) {
	b := &building{Builder: &in.Builder, inherited: map[string][]placedRule{}, undefined: map[string]bool{}}
	reader := &rules.Reader{Builder: b.Builder, Add: b.add}
	for turn := range 5 {
		for i, f := range found {
			if order(f) == turn {
				b.read(reader, inputs[i], f, slices.Contains(in.Options.Corrections, layout.Correction{Table: i, Part: layout.PartConfirm, To: string(layout.PartUse)}) || in.Options.Layout != "")
			}
			if err := inputs[i].Table.Err(); err != nil {
				return nil, err
			}
		}
	}
	for _, m := range b.mentions {
		if b.undefined[m.Role] {
			b.Warn(m.at, diag.New("unknown-role", "no file gives the role “%s” any rights", m.Role))
		}
	}
	p, err := b.policy()
	if err == nil && len(p.Roles)+len(p.Objects)+len(p.Users) == 0 && len(layout.Questions(found)) == 0 {
		return nil, diag.New("empty", "the table has no rows under its header").At(in.Pieces[0].Line(0))
	}
	return p, err
}

// read asks about a table of which most rows are left out, unless the user has seen its layout.
func (b *building) read(reader *rules.Reader, in guess.Input, f *layout.Found, seen bool) {
	for _, d := range f.Doubts {
		if d.Omits {
			b.Omit(d.Position, d.Diagnostic)
		} else if !d.Question {
			b.Warn(d.Position, d.Diagnostic)
		}
	}
	if f.Skip {
		return
	}
	if rows, dropped := reader.Read(in.Table, &f.Table); dropped*2 > rows && !seen {
		question := diag.New("unsure", "%d of the %d rows would be left out", dropped, rows).At(in.Table.At(f.Line))
		f.Doubts = append(f.Doubts, layout.Doubt{Part: layout.PartUse, Diagnostic: question, Question: true})
	}
}

func (b *building) add(r rules.Rule, at diag.Position) {
	switch {
	case r.Right != "" && r.Role == "":
		b.Allow(r.User, r.Object, r.Right, at)
		return
	case r.Right != "" && r.Meaning == layout.Inherited:
		if b.Spend(1, at) {
			b.inherited[r.Role] = append(b.inherited[r.Role], placedRule{r, at})
		}
	case r.Right != "":
		b.Grant(r.Role, r.Object, r.Right, at)
	case r.Object != "":
		b.Object(r.Object, at)
		b.DescribeObject(r.Object, r.Description)
	case r.User != "" && r.Role != "":
		b.mention(r.Role, at)
		b.Assign(r.User, r.Role, at)
		return
	case r.User != "":
		b.User(r.User, at)
	case r.Parent != "":
		b.mention(r.Parent, at)
		b.Inherit(r.Role, r.Parent, at)
	case r.Role != "":
		b.Role(r.Role, at)
		b.DescribeRole(r.Role, r.Description)
	}
	if len(b.undefined) > 0 {
		delete(b.undefined, r.Role)
	}
}

func (b *building) mention(role string, at diag.Position) {
	if !b.HasRole(role) {
		b.undefined[role], b.mentions = true, append(b.mentions, placedRule{rules.Rule{Role: role}, at})
	}
}

// policy grants directly each cell that is marked as inherited, unless its role does inherit it.
func (b *building) policy() (*rbac.Policy, error) {
	p, err := b.Policy()
	if err != nil || len(b.inherited) == 0 {
		return p, err
	}
	e := b.Checked()
	for _, role := range p.Roles {
		if len(b.inherited[role.Name]) == 0 {
			continue
		}
		held := map[rbac.Access]bool{}
		for _, access := range e.Holds(role.Name) {
			held[access] = true
		}
		for _, cell := range b.inherited[role.Name] {
			if !held[rbac.Access{Object: cell.Object, Right: cell.Right}] {
				b.Grant(role.Name, cell.Object, cell.Right, cell.at)
			}
		}
	}
	return b.Policy()
}
