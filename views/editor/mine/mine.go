// Package mine has the view "Find roles".
package mine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rolewright/domain/mining"
	"rolewright/internal/editor/mined"
)

// hues is how many colours mine.css has for roles.
const hues = 10

// hue is the class that colours a role in the picture and in the list.
func hue(v *mined.View, role int) string {
	if v.Proposal.Roles[role].Origin == mining.Personal {
		return "hue-personal"
	}
	return "hue-" + strconv.Itoa(role%hues)
}

func outline(boxes []mined.Box) string {
	var path strings.Builder
	for _, b := range boxes {
		fmt.Fprintf(&path, "M%d %dh%dv%dh-%dz", b.X, b.Y, b.Width, b.Height, b.Width)
	}
	return path.String()
}

// labelBox finds a box of a role that has room for a few letters.
func labelBox(r *mined.Raster, role int) (_ mined.Box, ok bool) {
	roomy := slices.DeleteFunc(slices.Clone(r.Shapes[role]), func(b mined.Box) bool { return 10*b.Width < r.Width || 16*b.Height < r.Height })
	if len(roomy) == 0 {
		return mined.Box{}, false
	}
	return slices.MaxFunc(roomy, func(a, b mined.Box) int { return cmp.Compare(a.Width*a.Height, b.Width*b.Height) }), true
}

func percentOf(part, whole int) string {
	return fmt.Sprintf("%.2f%%", 100*float64(part)/float64(whole))
}

// chart places the curve in a square of 100. Its left edge is the slider's least value.
type chart struct {
	curve []mining.Point
	least int
}

func chartOf(v *mined.View) chart {
	return chart{v.Curve, max(1, min(int(v.Curve[0].Cover), int(v.Cover), 50))}
}

func (c chart) mostRoles() int { return c.curve[len(c.curve)-1].Roles }

func (c chart) x(cover float64) float64 {
	return 100 * (cover - float64(c.least)) / float64(100-c.least)
}

func (c chart) y(roles int) float64 { return 100 - 100*float64(roles)/float64(max(c.mostRoles(), 1)) }

// steps rises by a role wherever those so far explain too little. Steps too fine to see are joined.
func (c chart) steps() string {
	var path strings.Builder
	path.WriteString("M0 100")
	drawn := 100.0
	for _, point := range c.curve {
		if y := c.y(point.Roles); drawn-y >= 0.5 || point.Cover == 100 {
			fmt.Fprintf(&path, "V%.1fH%.2f", y, max(c.x(point.Cover), 0))
			drawn = y
		}
	}
	return path.String() + "V100"
}

// explained never rounds up to all of it.
func explained(p *mining.Proposal) float64 { return math.Floor(p.Cover*10) / 10 }
