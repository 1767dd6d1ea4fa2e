package mined

import (
	"cmp"
	"math"
	"slices"

	"rolewright/domain/mining"
)

// The most points of a picture, which is more than its pane can show apart.
const mostHeight, mostWidth = 300, 480

// Raster is the access matrix as a picture. A user is one row and an access one column, where they all fit.
// Otherwise equal ones are drawn thinner, or a crowd with one role would leave no room for the others.
type Raster struct {
	Users, Accesses, Height, Width int
	// Shapes are in the order of the roles. Each has the points that the role itself grants, and no larger one does.
	Shapes [][]Box

	blocks        []mining.Block
	rows, columns axis
}

// Box is a rectangle of points.
type Box struct{ X, Y, Width, Height int }

// Squeezed reports whether some users or accesses have no line of their own.
func (r *Raster) Squeezed() bool { return r.Users > r.Height || r.Accesses > r.Width }

// axis has the first point of each line of the matrix, and then the end of the last.
type axis []int

// axisOf shows evenly spaced lines if even the distinct ones are too many.
func axisOf[T any](lines [][]T, most int) (a axis, total int) {
	for _, line := range lines {
		total += len(line)
	}
	a = axis{0}
	for i, line := range lines {
		thickness := len(line)
		if total > most {
			thickness = int(math.Sqrt(float64(thickness)))
		}
		a = append(a, a[i]+thickness)
	}
	if length := a[len(lines)]; length > most {
		for i := range a {
			a[i] = (2*a[i]*most + length) / (2 * length)
		}
	}
	return a, total
}

// runs joins ascending lines into stretches of points. A line that falls between two points gets least of them.
func (a axis) runs(lines []int, least int) (runs [][2]int) {
	for _, line := range lines {
		from := min(a[line], a[len(a)-1]-least)
		switch to := max(a[line+1], from+least); {
		case len(runs) > 0 && runs[len(runs)-1][1] >= from:
			runs[len(runs)-1][1] = to
		case to > from:
			runs = append(runs, [2]int{from, to})
		}
	}
	return runs
}

func rasterOf(p *mining.Proposal) *Raster {
	picture := p.Picture()
	r := &Raster{blocks: picture.Blocks, Shapes: make([][]Box, len(p.Roles))}
	r.rows, r.Users = axisOf(picture.Rows, mostHeight)
	r.columns, r.Accesses = axisOf(picture.Columns, mostWidth)
	r.Height, r.Width = r.rows[len(r.rows)-1], r.columns[len(r.columns)-1]

	places, largestFirst := map[string]int{}, make([]int, len(p.Roles))
	for i, role := range p.Roles {
		places[role.Name], largestFirst[i] = i, i
	}
	area := func(role int) int { return p.Roles[role].Authorised * len(p.Roles[role].Own) }
	slices.SortStableFunc(largestFirst, func(a, b int) int { return cmp.Compare(area(b), area(a)) })
	owners := slices.Repeat([]int{-1}, r.Width*r.Height)
	for _, role := range largestFirst {
		own := slices.Clone(r.blocks[role].Columns)
		for _, parent := range p.Policy.Roles[role].Inherits {
			own = slices.DeleteFunc(own, func(column int) bool {
				_, inherited := slices.BinarySearch(r.blocks[places[parent]].Columns, column)
				return inherited
			})
		}
		for _, box := range r.boxes(r.blocks[role].Rows, own, 0) {
			for y := box.Y; y < box.Y+box.Height; y++ {
				for at := y*r.Width + box.X; at < y*r.Width+box.X+box.Width; at++ {
					if owners[at] < 0 {
						owners[at] = role
					}
				}
			}
		}
	}
	r.trace(owners)
	return r
}

func (r *Raster) boxes(rows, columns []int, least int) (boxes []Box) {
	across := r.columns.runs(columns, least)
	for _, down := range r.rows.runs(rows, least) {
		for _, run := range across {
			boxes = append(boxes, Box{run[0], down[0], run[1] - run[0], down[1] - down[0]})
		}
	}
	return boxes
}

// trace turns the points of each role into boxes: runs in a row, joined with equal runs above them.
func (r *Raster) trace(owners []int) {
	type run struct{ role, x, width int }
	last := map[run]int{}
	for y := range r.Height {
		line := owners[y*r.Width:][:r.Width]
		for x, end := 0, 1; x < r.Width; x, end = end, end+1 {
			for end < r.Width && line[end] == line[x] {
				end++
			}
			if line[x] < 0 {
				continue
			}
			key, shape := run{line[x], x, end - x}, r.Shapes[line[x]]
			if at, seen := last[key]; seen && shape[at].Y+shape[at].Height == y {
				shape[at].Height++
			} else {
				last[key], r.Shapes[key.role] = len(shape), append(shape, Box{x, y, key.width, 1})
			}
		}
	}
}

// Whole is all that a role gives its members, inherited or not. No part of it is too thin to be seen.
func (r *Raster) Whole(role int) []Box {
	return r.boxes(r.blocks[role].Rows, r.blocks[role].Columns, 1)
}
