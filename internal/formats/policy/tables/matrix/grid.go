package matrix

import (
	"slices"
	"strconv"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/table"
)

// directMark is the cell of a right that a role has as its own.
const directMark = "x"

// maxFilled and maxCells bound an exported matrix, which is dense where a policy is sparse.
const (
	maxFilled = 2_000_000
	maxCells  = 200_000_000
)

type holder struct {
	role      int32
	inherited bool
}

func (h holder) mark() string {
	if h.inherited {
		return table.InheritedMark
	}
	return directMark
}

// grid is the permission matrix: a row for each right that is held on an object, and a column for each role.
type grid struct {
	policy  *rbac.Policy
	rows    []rbac.Access
	holders map[rbac.Access][]holder
}

func newGrid(e *rbac.Evaluator) (*grid, error) {
	g := &grid{policy: e.Policy(), holders: map[rbac.Access][]holder{}}
	rights, filled := map[string][]string{}, 0
	for id, role := range g.policy.Roles {
		for _, source := range e.Sources(role.Name) {
			if g.holders[source.Access] == nil {
				rights[source.Object] = append(rights[source.Object], source.Right)
			}
			g.holders[source.Access] = append(g.holders[source.Access], holder{int32(id), source.Role != role.Name})
			filled++
		}
		if filled > maxFilled || len(g.holders)*len(g.policy.Roles) > maxCells {
			return nil, diag.New(diag.CodeLimit, "the matrix is larger than the limit of %d cells, or of %d filled ones", maxCells, maxFilled)
		}
	}
	order := map[string]int{}
	for i, right := range e.Rights() {
		order[right] = i
	}
	for _, object := range g.policy.Objects {
		held := rights[object.Name]
		slices.SortFunc(held, func(a, b string) int { return order[a] - order[b] })
		if len(held) == 0 {
			held = []string{""}
		}
		for _, right := range held {
			g.rows = append(g.rows, rbac.Access{Object: object.Name, Right: right})
		}
	}
	return g, nil
}

func (g *grid) header() []string {
	return slices.AppendSeq([]string{"object", "right"}, g.policy.Names(rbac.PartRole))
}

// changedNames warns of the names that would be read back as other names.
func changedNames(p *rbac.Policy, onPage bool, parts ...rbac.Part) diag.List {
	var changed []string
	for _, part := range parts {
		for name := range p.Names(part) {
			if !table.KeepsName(name, onPage) {
				changed = append(changed, strconv.Quote(name))
			}
		}
	}
	if changed == nil {
		return nil
	}
	return diag.List{diag.New("renamed", "these names have an invisible character, and will be other names when the table is read again: %s", diag.Names(changed))}
}
