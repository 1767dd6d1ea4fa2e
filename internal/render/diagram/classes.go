package diagram

import (
	"slices"
	"strings"

	"rolewright/domain/derive"
	"rolewright/domain/oohru"
	"rolewright/internal/render/layout"
	"rolewright/internal/render/notation"
)

// RoleClasses lists the role classes of a derivation, without building its model.
func RoleClasses(d *derive.Derivation) []oohru.Class {
	derived := d.RoleClasses()
	classes := make([]oohru.Class, len(derived))
	for i, class := range derived {
		classes[i] = oohru.Class{Name: class.Name, Parents: class.Parents, Roles: class.Roles}
	}
	return classes
}

// Classes draws the classes in scope, in layers.
func Classes(classes []oohru.Class, scope Scope, heirsAbove bool) *Diagram {
	names := make([]string, len(classes))
	for i, class := range classes {
		names[i] = class.Name
	}
	g := NewGraph(names, func(class int) []string { return classes[class].Parents })
	d := g.arranged(scope, heirsAbove, func(class int) Node { return classNode(classes[class], scope) })
	d.Classes = true
	return d
}

// Induced draws the class of each role in a role diagram at that role's place,
// so that the two pictures can be read side by side.
func Induced(classes []oohru.Class, roles *Diagram) *Diagram {
	place := make(map[string]int, len(roles.Nodes))
	for i, node := range roles.Nodes {
		place[node.Name] = i
	}
	d := &Diagram{Classes: true, HeirsAbove: roles.HeirsAbove, Total: len(classes), Nodes: make([]Node, len(roles.Nodes))}
	// A class is wider by its letter, and must not touch the next.
	const baseRoom = 16
	for _, class := range classes {
		if len(class.Roles) != 1 {
			continue
		}
		if i, ok := place[class.Roles[0]]; ok {
			role, node := roles.Nodes[i], classNode(class, Scope{Bare: true})
			node.X, node.Y, node.Hidden = role.X, role.Y, role.Hidden
			node.W, node.H = max(min(node.W, role.W+baseRoom), role.W), max(node.H, role.H)
			d.Nodes[i] = node
		}
	}
	bends := make([][]layout.Point, len(roles.Links))
	for i, link := range roles.Links {
		d.Links = append(d.Links, Link{Heir: link.Heir, Parent: link.Parent})
		bends[i] = link.Points[1 : len(link.Points)-1]
	}
	d.route(bends)
	return d
}

func classNode(class oohru.Class, scope Scope) Node {
	const longestBase = 3
	n := Node{Name: class.Name, Roles: class.Roles}
	text := class.Name
	if base, subscript := notation.SplitSymbol(text); subscript != "" && len(base) <= longestBase {
		n.Base, text = base, subscript
	}
	members := slices.Clone(class.Fields)
	for _, method := range class.Methods {
		members = append(members, method+"()")
	}
	if scope.Members && len(members) > 0 {
		n.Note = layout.Wrap(strings.Join(members, ", "), NoteSize, maxWidth-2*padding, 1)[0]
	}
	baseWidth := layout.TextWidth(n.Base, TitleSize+4)
	n.Lines = layout.Wrap(text, TitleSize, maxWidth-2*padding-baseWidth, maxLines)
	n.W = boxWidth(max(widest(n.Lines, TitleSize)+baseWidth, layout.TextWidth(n.Note, NoteSize)))
	n.H = n.height(scope.Bare)
	return n
}
