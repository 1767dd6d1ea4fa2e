package replay

import (
	"slices"

	"rolewright/domain/oohru"
	"rolewright/internal/render/diagram"
	"rolewright/internal/render/layout"
)

// The measures of an object beside its class, in the diagram's units.
const (
	InstanceHeight = 24
	instanceStep   = InstanceHeight + 3
	instanceGap    = 20
	maxInstance    = 116
)

// Instance is an object, by the middle of its left end. It is joined to the class's box at From.
type Instance struct {
	// Name is empty for the instance that counts the objects left out.
	Name, Label string
	More        int
	Active      bool
	From        layout.Point
	X, Y, W     float64
}

// widen makes room for an instance between any two boxes, so that no class moves when an object comes.
func (d *ObjectDiagram) widen() {
	spread := 1.0
	for _, a := range d.Nodes {
		for _, b := range d.Nodes {
			if a.Y == b.Y && a.X < b.X {
				spread = max(spread, ((a.W+b.W)/2+instanceGap+maxInstance+8)/(b.X-a.X))
			}
		}
	}
	for _, link := range d.Links {
		last := len(link.Points) - 1
		for i := range link.Points[:last] {
			link.Points[i].X *= spread
		}
		link.Points[last].X += d.Nodes[link.Parent].X * (spread - 1)
	}
	for i := range d.Nodes {
		d.Nodes[i].X *= spread
	}
}

func (d *ObjectDiagram) placeInstances(m *oohru.Model, active []string) {
	room := 3
	if !slices.ContainsFunc(d.Nodes, func(n diagram.Node) bool { return n.Y != d.Nodes[0].Y }) {
		room = 9
	}
	d.Box = d.Bounds()
	// The diagram's own margin is more than a small pane can spare.
	const spare = 4
	d.Box = diagram.Box{X: d.Box.X + spare, Y: d.Box.Y + spare, W: d.Box.W + maxInstance - spare, H: d.Box.H - 2*spare}
	top, bottom := d.Box.Y, d.Box.Y+d.Box.H
	for _, node := range d.Nodes {
		instances := instancesOf(m.ObjectsOf(node.Name), active, room)
		for i, instance := range instances {
			instance.From = layout.Point{X: node.X + node.W/2, Y: node.Y}
			instance.X, instance.Y = instance.From.X+instanceGap, node.Y+instanceStep*(float64(i)-float64(len(instances)-1)/2)
			top, bottom = min(top, instance.Y-instanceStep), max(bottom, instance.Y+instanceStep)
			d.Instances = append(d.Instances, instance)
		}
	}
	d.Box.Y, d.Box.H = top, bottom-top
}

// instancesOf makes at most room instances: the active objects and the newest, in their own order.
func instancesOf(objects, active []string, room int) (instances []Instance) {
	spare := len(objects)
	if spare > room {
		spare = room - 1
		for _, name := range objects {
			if slices.Contains(active, name) {
				spare--
			}
		}
	}
	for _, name := range slices.Backward(objects) {
		instance := Instance{Name: name, Active: slices.Contains(active, name)}
		if !instance.Active {
			spare--
			if spare < 0 {
				continue
			}
		}
		const padding = 20
		if lines := layout.Wrap(name, diagram.TitleSize, maxInstance-padding, 1); len(lines) > 0 {
			instance.Label = lines[0]
		}
		instance.W = max(48, layout.TextWidth(instance.Label, diagram.TitleSize)+padding)
		instances = append(instances, instance)
	}
	slices.Reverse(instances)
	if more := len(objects) - len(instances); more > 0 {
		instances = append(instances, Instance{More: more, W: 64})
	}
	return instances
}
