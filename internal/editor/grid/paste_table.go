package grid

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/builder"
	"rolewright/internal/formats/policy/tables/guess"
	"rolewright/internal/formats/policy/tables/layout"
	"rolewright/internal/formats/policy/tables/rules"
)

// place is a cell of the grid, by its names.
type place struct {
	row    string
	column Column
}

// byNames reads a table with headers as a file would be read.
func (p *pasting) byNames() error {
	t := table.FromRows(p.namedLines())
	if len(t.Head) == 0 {
		return nil
	}
	found, err := p.layOut(t)
	if err != nil {
		return err
	}
	var b builder.Builder
	var places []place
	set := map[place]bool{}
	put := func(at place, on bool) {
		if _, seen := set[at]; !seen && b.Spend(builder.MaxRules/MaxCells, diag.Position{}) {
			places = append(places, at)
		}
		set[at] = set[at] || on
	}
	listed := listedRights(found)
	if len(listed) > 0 && !p.grouped {
		return needsFile(diag.Textf("it is not clear what “%s” means here", listed[0]))
	}
	reader := rules.Reader{Builder: &b, Withheld: true, Add: func(r rules.Rule, _ diag.Position) {
		at, isCell := p.placeOf(r, len(listed) > 0)
		if !isCell {
			return
		}
		// A cell that lists rights also says which of the table's rights it lacks.
		for _, right := range listed {
			put(place{at.row, Column{at.column.Group, right}}, false)
		}
		if r.Meaning == layout.Yes || len(listed) == 0 {
			put(at, r.Meaning == layout.Yes)
		}
	}}
	reader.Read(t, &found.Table)
	if err := firstLoss(&b); err != nil {
		return err
	}
	return p.apply(places, set, found)
}

// namedLines drops what only a copy from the grid has: the apostrophe before a name, and the brackets of a cell that is filled from elsewhere.
func (p *pasting) namedLines() [][]string {
	for _, cells := range p.lines {
		for i, text := range cells {
			if len(text) > 1 && text[0] == '\'' && strings.ContainsRune(`=+-@'"`, rune(text[1])) {
				cells[i] = text[1:]
			} else if pastedMark(text) == table.Inherited && strings.HasPrefix(strings.TrimSpace(text), "(") {
				cells[i] = table.InheritedMark
			}
		}
	}
	return p.lines
}

// layOut guesses the layout, unless the table has the grid's own shape, in which a name may be anything.
func (p *pasting) layOut(t *table.Table) (*layout.Found, error) {
	lay := func(corrections []layout.Correction) *layout.Found {
		options := guess.Options{Roles: slices.Collect(p.evaluator.Policy().Names(rbac.PartRole)), Corrections: corrections}
		found, _ := guess.Layouts([]guess.Input{{Table: t, Alone: true, Named: true}}, options)
		return found[0]
	}
	found, header := lay(nil), []layout.Kind{layout.Permission}
	if p.grouped {
		header = []layout.Kind{layout.Object, layout.Right}
	}
	hasCorner := len(t.Head) <= len(header) || t.Head[0].Cell(0) != "" || t.Head[len(header)-1].Cell(0) != ""
	rolesAcross := p.grouped && found.RolesAs() == layout.AsColumns && p.areRoles(t.Head[0])
	if !hasCorner && !rolesAcross || !p.grouped && !p.isAssignments(found) && len(t.Head) > 1 {
		found = lay(ownShape(t, header))
		if crosses := crossesAmongYeses(found); len(crosses) > 0 {
			found = lay(append(ownShape(t, header), crosses...))
		}
	}
	for _, row := range t.Head[len(found.Header):] {
		if len(row.Filled()) > len(found.Columns) && found.Rest == "" {
			return nil, diag.New("paste-ragged", "pasted row %d has more cells than there are headers", row.Line)
		}
	}
	if at := slices.IndexFunc(found.Doubts, func(d layout.Doubt) bool { return d.Question || d.Omits }); at >= 0 {
		return nil, needsFile(found.Doubts[at].Text)
	}
	if p.grouped && (!found.Has(layout.Is(layout.Role)) || !found.Has(layout.Kind.IsTarget)) {
		return nil, diag.New("paste-headers", "the pasted table does not say what roles hold")
	}
	return found, nil
}

func (p *pasting) areRoles(header table.Row) bool {
	return !slices.ContainsFunc(header.Cells, func(name string) bool { return name != "" && !p.has(rbac.PartRole, name) })
}

func (p *pasting) isAssignments(found *layout.Found) bool {
	return p.columnPart == rbac.PartRole && found.Has(layout.Is(layout.User)) && found.Has(layout.Is(layout.Role)) && !found.Has(layout.Kind.IsTarget)
}

// ownShape says that the first column names the grid's rows, which the reader calls roles, and the header its columns.
func ownShape(t *table.Table, header []layout.Kind) []layout.Correction {
	corrections := []layout.Correction{
		{Part: layout.PartColumn(0), To: string(layout.Role)},
		{Part: layout.PartRow(len(header)), To: layout.Data},
		{Part: layout.PartSections, To: "false"},
	}
	for i, kind := range header {
		corrections = append(corrections, layout.Correction{Part: layout.PartRow(i), To: string(kind)})
	}
	for column, name := range t.Head[len(header)-1].Cells {
		if column > 0 && name != "" {
			corrections = append(corrections, layout.Correction{Part: layout.PartColumn(column), To: string(layout.Marks)})
		}
	}
	return corrections
}

// crossesAmongYeses answers the question about an x beside "yes" alone: in the grid's own shape it is a mark.
func crossesAmongYeses(found *layout.Found) (corrections []layout.Correction) {
	for _, v := range found.Values {
		if mark := table.MarkOf(v.Text); mark == table.Cross {
			corrections = append(corrections, layout.Correction{Part: layout.PartValue(v.Text), To: string(layout.Yes)})
		} else if mark != table.Yes {
			return nil
		}
	}
	return corrections
}

func listedRights(found *layout.Found) (rights []string) {
	for _, v := range found.Values {
		rights = append(rights, v.Rights...)
	}
	return slices.Compact(slices.Sorted(slices.Values(rights)))
}

// placeOf finds the cell that a rule is about.
func (p *pasting) placeOf(r rules.Rule, listsRights bool) (at place, isCell bool) {
	switch {
	case !p.grouped && r.User != "":
		return place{r.User, Column{Name: r.Role}}, r.Role != ""
	case !p.grouped:
		return place{r.Role, Column{Name: r.Object}}, r.Right != ""
	}
	// "wiki:read" is a right on an object, unless the policy has an object of that whole name.
	if object, right, ok := strings.Cut(r.Object, ":"); ok && r.Right == builder.Use && !listsRights && !p.has(rbac.PartObject, r.Object) {
		object, right = rbac.CleanName(object), rbac.CleanName(right)
		if p.isRight(object) && !p.isRight(right) {
			object, right = right, object
		}
		if object != "" && right != "" && (p.isRight(right) || p.has(rbac.PartObject, object)) {
			r.Object, r.Right = object, right
		}
	}
	return place{r.Role, Column{r.Object, r.Right}}, r.Right != ""
}

func (p *pasting) isRight(name string) bool {
	return p.has(rbac.PartRight, name) || layout.IsRightWord(name)
}

// firstLoss refuses a paste of which anything would be left out, since no warning is shown for one.
func firstLoss(b *builder.Builder) error {
	if err := b.Err(); err != nil {
		if diag.From(err)[0].Code == diag.CodeLimit {
			return tooManyCells()
		}
		return diag.From(err)[0]
	}
	if lost := b.Omissions(); len(lost) > 0 {
		return needsFile(lost[0].Text)
	}
	return nil
}

func needsFile(cause diag.Text) error {
	return diag.New("paste-unsure", "nothing was pasted: %s. Mend that in your table, or paste it on the home page, where you can say how it is read", cause)
}

// apply adds the names that the policy lacks, and the edits of the cells that change.
func (p *pasting) apply(places []place, set map[place]bool, found *layout.Found) error {
	columns, called := map[string][]Column{}, map[string]bool{}
	for _, at := range places {
		columns[at.row] = append(columns[at.row], at.column)
		called[at.column.Group] = called[at.column.Group] || at.column.Name == rbac.Call
		// An object that is there has rights of its own, and a bare mark does not say which is meant.
		if p.grouped && at.column.Name == builder.Use && !found.Has(layout.Is(layout.Right)) && p.has(rbac.PartObject, at.column.Group) && !p.has(rbac.PartRight, builder.Use) {
			return diag.New("paste-headers", "a table with names needs two header rows: objects, and rights under them")
		}
	}
	for _, at := range places {
		if p.grouped {
			p.ensure(p.groupPart, at.column.Group, called[at.column.Group])
		}
		p.ensure(p.columnPart, at.column.Name, false)
	}
	for _, at := range places {
		if wanted := columns[at.row]; wanted != nil {
			p.ensure(p.rowPart, at.row, false)
			p.fillRow(at.row, wanted, func(i int) bool { return set[place{at.row, wanted[i]}] })
			delete(columns, at.row)
		}
	}
	return nil
}
