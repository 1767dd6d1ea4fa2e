package hierarchy

import "rolewright/domain/mining/internal/matrix"

// candidate is a role that a node could have as a part, and at most how many accesses it would add.
type candidate struct {
	id   int32
	gain int
}

// cover adds roles to some parts of a node, the one that gives most first. It never takes the role called without.
// The result is good until the next call.
func (g *graph) cover(id int32, start []int32, without int32) (parts []int32, direct int) {
	need, missing := g.nodes[id].need, g.once
	candidates := g.subsets(id, without)
	parts = g.parts[:0]
	missing.Add(need)
	for _, part := range start {
		if part != without {
			parts = append(parts, part)
			missing.Remove(g.nodes[part].set)
		}
	}
	// A link that saves one grant saves nothing.
	least := 2
	if g.isRow(id) {
		least = 1
	}
	for most := 0; len(candidates) > 0; {
		next, left := 0, candidates[:0]
		for _, c := range candidates {
			if c.gain >= most {
				c.gain = g.widthIn(g.nodes[c.id].set, missing)
			}
			if most > 0 && c.gain >= most {
				parts = append(parts, c.id)
				missing.Remove(g.nodes[c.id].set)
			} else if c.gain >= least {
				left, next = append(left, c), max(next, c.gain)
			}
		}
		g.meter.Spend(len(candidates))
		candidates, most = left, next
	}
	missing.Remove(need)
	g.parts = parts
	return g.prune(id, parts)
}

func (g *graph) widthIn(set matrix.Set, within matrix.Dense) (width int) {
	g.meter.Spend(2 + len(set))
	for _, b := range set {
		if shared := b.Bits & within[b.At]; shared != 0 {
			width += g.Matrix.BlockWidth(b.At, shared)
		}
	}
	return width
}

// subsets lists the other roles that lie within a node.
func (g *graph) subsets(id, without int32) []candidate {
	need, found, steps := g.nodes[id].need, g.candidates[:0], 0
	signature := need.Signature()
	g.once.Add(need)
	consider := func(role int32) {
		n := &g.nodes[role]
		steps += 3 + len(n.set)/2
		if role != id && role != without && n.alive && g.once.Holds(n.set) {
			found = append(found, candidate{id: role})
		}
	}
	if g.pending != none {
		consider(g.pending)
	}
	for c := range need.All() {
		steps += 2 + len(g.keyed[c])/2
		for _, e := range g.keyed[c] {
			if e.signature&^signature == 0 {
				consider(e.id)
			}
		}
	}
	g.once.Remove(need)
	g.meter.Spend(steps)
	g.candidates = found
	return found
}

// prune drops, in place, each part that the others make needless, the earliest first.
func (g *graph) prune(id int32, parts []int32) (left []int32, direct int) {
	need := g.nodes[id].need
	for from := 0; ; {
		steps := 4 + len(need)
		for _, part := range parts {
			set := g.nodes[part].set
			steps += 3 + len(set)
			for _, b := range set {
				g.twice[b.At] |= g.once[b.At] & b.Bits
				g.once[b.At] |= b.Bits
			}
		}
		g.meter.Spend(steps)
		for from < len(parts) && !g.twice.Holds(g.nodes[parts[from]].set) {
			from++
		}
		direct = 0
		for _, b := range need {
			if rest := b.Bits &^ g.once[b.At]; rest != 0 {
				direct += g.Matrix.BlockWidth(b.At, rest)
			}
			g.once[b.At], g.twice[b.At] = 0, 0
		}
		if from == len(parts) {
			return parts, direct
		}
		parts = append(parts[:from], parts[from+1:]...)
	}
}

// with gives the parts that a node would be left with if it had one more. The result is good until the next call.
func (g *graph) with(id, role int32) (parts []int32, direct int) {
	set := g.nodes[role].set
	parts = g.parts[:0]
	g.once.Add(set)
	for _, part := range g.nodes[id].parts {
		if !g.once.Holds(g.nodes[part].set) {
			parts = append(parts, part)
		}
	}
	g.once.Remove(set)
	g.meter.Spend(2*len(g.nodes[id].parts) + len(set))
	g.parts = append(parts, role)
	return g.prune(id, g.parts)
}
