package main

import (
	"fmt"
	"slices"
	"strings"
)

// growthOfCommands is the table of BenchmarkGrowth, with a row for each work and a column for each shape.
func (r *results) growthOfCommands() string {
	var shapes, works []string
	cells, missed := map[[2]string]string{}, 0
	next := 0
	for _, name := range r.names {
		shape, work, _ := strings.Cut(strings.TrimPrefix(name, "Growth/"), "/")
		if !slices.Contains(shapes, shape) {
			shapes = append(shapes, shape)
		}
		if !slices.Contains(works, work) {
			works = slices.Insert(works, next, work)
		}
		next = slices.Index(works, work) + 1
		time, memory := r.median("Growth", shape, work, "time-growth"), r.median("Growth", shape, work, "memory-growth")
		cell := fmt.Sprintf("%.1f / %.1f", time, memory)
		if max(time, memory) > maxGrowth {
			cell, missed = "**"+cell+"**", missed+1
		}
		cells[[2]string{shape, work}] = cell
	}
	text := r.machine() + fmt.Sprintf("Each cell is time / peak memory. Past %d×, in bold: %d of %d.\n\n", maxGrowth, missed, len(cells)) +
		row(append([]string{"Work"}, shapes...)...) + "|" + strings.Repeat("---|", 1+len(shapes)) + "\n"
	for _, work := range works {
		line := []string{work}
		for _, shape := range shapes {
			line = append(line, cells[[2]string{shape, work}])
		}
		text += row(line...)
	}
	return text + "\n"
}
