package diagram

import (
	"context"
	"slices"

	"rolewright/domain/rbac"
	"rolewright/internal/i18n"
	"rolewright/internal/render/layout"
)

// RoleGraph returns the inheritance between a policy's roles.
func RoleGraph(p *rbac.Policy) *Graph {
	return NewGraph(slices.Collect(p.Names(rbac.PartRole)), func(role int) []string { return p.Roles[role].Inherits })
}

// Roles draws the roles in scope, in the language of ctx.
func Roles(ctx context.Context, e *rbac.Evaluator, scope Scope) *Diagram {
	return RoleGraph(e.Policy()).Roles(ctx, e, scope)
}

// Roles is the function of that name, for a caller that keeps the policy's graph.
func (g *Graph) Roles(ctx context.Context, e *rbac.Evaluator, scope Scope) *Diagram {
	p := e.Policy()
	d := g.arranged(scope, p.Kind().BottomUp(), func(role int) Node {
		name := p.Roles[role].Name
		if !scope.Bare {
			return roleNode(name, holdings(ctx, e, name))
		}
		node := roleNode(scope.label(name), "")
		node.Name = name
		return node
	})
	// Places on the whole canvas would scatter a neighbourhood.
	if !d.Partial() && !scope.Part {
		d.pin(func(node Node) (layout.Point, bool) {
			at, ok := p.Layout[node.Name]
			return layout.Point{X: float64(at.X), Y: float64(at.Y)}, ok
		})
	}
	d.addExclusions(ctx, p.Constraints)
	return d
}

func holdings(ctx context.Context, e *rbac.Evaluator, role string) string {
	own, inherited := 0, 0
	for _, source := range e.Grants(role) {
		if source.Role == role {
			own++
		} else {
			inherited++
		}
	}
	switch {
	case inherited > 0:
		return i18n.T(ctx, "%d own · %d inherited", own, inherited)
	case own > 0:
		return i18n.T(ctx, "%d permissions", own)
	}
	return i18n.T(ctx, "no permissions")
}

// addExclusions draws the constraints that keep two roles apart. Wider ones would be a tangle.
func (d *Diagram) addExclusions(ctx context.Context, constraints []rbac.Constraint) {
	place := func(role string) int { return slices.IndexFunc(d.Nodes, func(n Node) bool { return n.Name == role }) }
	for _, c := range constraints {
		if len(c.Roles) != 2 || c.Max != 1 || len(d.Exclusions) == Readable {
			continue
		}
		exclusion := Exclusion{place(c.Roles[0]), place(c.Roles[1]), i18n.T(ctx, "never together")}
		if c.Kind == rbac.Dynamic {
			exclusion.Label = i18n.T(ctx, "not in one session")
		}
		if exclusion.A >= 0 && exclusion.B >= 0 {
			d.Exclusions = append(d.Exclusions, exclusion)
		}
	}
}

// Sketch draws a small picture of a policy: the roles' names and links alone.
func Sketch(p *rbac.Policy) *Diagram {
	return RoleGraph(p).arranged(Scope{}, p.Kind().BottomUp(), func(role int) Node { return roleNode(p.Roles[role].Name, "") })
}
