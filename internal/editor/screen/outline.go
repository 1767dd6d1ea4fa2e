package screen

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/internal/editor/grid"
)

// Cluster is one name, or else some that share a prefix or a namespace.
type Cluster struct {
	// Name is the name itself, or what the names share, such as "system:" or "@shop".
	Name string
	// Size counts the names, and Parts has them unless this is a name.
	Size  int
	Parts []Cluster
}

// leastCluster is the fewest names that are worth folding away.
const leastCluster = 3

// Clusters sorts names, and gathers them by namespace or else by prefix.
func Clusters(names []string) []Cluster {
	names = slices.SortedFunc(slices.Values(names), compareNames)
	return gather(names, func(name string) string {
		if at := strings.LastIndexByte(name, '@'); at > 0 {
			return name[at:]
		}
		return nextPrefix(name, "")
	})
}

func gather(names []string, keyOf func(name string) string) (clusters []Cluster) {
	members := map[string][]string{}
	for _, name := range names {
		if key := keyOf(name); key != "" {
			members[key] = append(members[key], name)
		}
	}
	var single []Cluster
	for _, name := range names {
		key := keyOf(name)
		switch together := members[key]; {
		case len(together) < leastCluster:
			single = append(single, Cluster{Name: name, Size: 1})
		case name == together[0]:
			clusters = append(clusters, clusterOf(together, key))
		}
	}
	// A cluster of everything would only be one more click.
	if len(clusters) == 1 && len(single) == 0 {
		return clusters[0].Parts
	}
	slices.SortFunc(clusters, func(a, b Cluster) int { return compareNames(a.Name, b.Name) })
	// Hundreds of namespaces must not hide the roles that are in none.
	isSpace := func(c Cluster) bool { return c.Name[0] == '@' }
	spaces := slices.DeleteFunc(slices.Clone(clusters), func(c Cluster) bool { return !isSpace(c) })
	return slices.Concat(slices.DeleteFunc(clusters, isSpace), single, spaces)
}

func clusterOf(names []string, key string) Cluster {
	prefix := key
	if key[0] == '@' {
		prefix = ""
	}
	keyOf := func(name string) string {
		if len(names) <= rolesInSight {
			return ""
		}
		return nextPrefix(name, prefix)
	}
	return Cluster{key, len(names), gather(names, keyOf)}
}

// nextPrefix is a name up to its first separator after a prefix, or "" if it has none.
func nextPrefix(name, prefix string) string {
	rest, ok := strings.CutPrefix(name, prefix)
	if !ok {
		return ""
	}
	for _, separators := range []string{":/.", "_- "} {
		if at := strings.IndexAny(rest, separators); at > 0 && at < len(rest)-1 {
			return name[:len(prefix)+at+1]
		}
	}
	return ""
}

// compareNames orders names as people do: whatever the case, and r2 before r10.
func compareNames(a, b string) int {
	const digits = "0123456789"
	stemA, stemB := strings.TrimRight(a, digits), strings.TrimRight(b, digits)
	if stemA == stemB {
		return cmp.Or(len(a)-len(b), strings.Compare(a, b))
	}
	return cmp.Or(strings.Compare(strings.ToLower(stemA), strings.ToLower(stemB)), strings.Compare(stemA, stemB))
}

// OutlineRow is a line of the list of roles: a role, or a cluster that opens in place.
type OutlineRow struct {
	Cluster
	// Label is the name without what the cluster above it says.
	Label string
	Depth int
	// Path names a cluster in the query's keys "open" and "shut".
	Path string
	Open bool
}

// Outline lists the roles that pass the filter. Without a filter they are in clusters, open down to the role in focus.
func (p *Policy) Outline() Page[OutlineRow] {
	rows := make([]OutlineRow, 0, len(p.shape.outline))
	focus, matches, filtered := p.Focus(), grid.Matcher(p.Query.Get("names")), p.Query.On("names")
	if !p.Inspecting() {
		focus = ""
	}
	var add func(clusters []Cluster, above OutlineRow)
	add = func(clusters []Cluster, above OutlineRow) {
		for _, c := range clusters {
			row := OutlineRow{Cluster: c, Depth: above.Depth + 1, Label: strings.TrimPrefix(c.Name, above.Name)}
			if strings.HasPrefix(above.Name, "@") {
				row.Label = strings.TrimSuffix(c.Name, above.Name)
			}
			switch {
			case filtered && c.Parts != nil:
				add(c.Parts, above)
			case c.Parts != nil:
				row.Path = above.Path + c.Name
				row.Open = slices.Contains(p.Query["open"], row.Path) || focus != "" && c.has(focus) && !slices.Contains(p.Query["shut"], row.Path)
				rows = append(rows, row)
				if row.Open {
					add(c.Parts, row)
				}
			case matches(c.Name):
				row.Label = cmp.Or(row.Label, c.Name)
				rows = append(rows, row)
			}
		}
	}
	top := OutlineRow{Depth: -1}
	if !filtered {
		top.Name = sharedPrefix(p.shape.outline)
	}
	add(p.shape.outline, top)
	const length = 100
	return pageWith(p.Screen, "row", rows, length, slices.IndexFunc(rows, func(row OutlineRow) bool { return row.Parts == nil && row.Name == focus }))
}

// sharedPrefix is what the names of all the clusters begin with, such as "roles/".
func sharedPrefix(clusters []Cluster) string {
	if len(clusters) <= rolesInSight {
		return ""
	}
	prefix := nextPrefix(clusters[0].Name, "")
	if slices.ContainsFunc(clusters, func(c Cluster) bool { return c.Name == prefix || !strings.HasPrefix(c.Name, prefix) }) || !strings.HasSuffix(prefix, "/") {
		return ""
	}
	return prefix
}

func (c Cluster) has(name string) bool {
	if c.Parts == nil {
		return c.Name == name
	}
	return strings.Contains(name, c.Name) && slices.ContainsFunc(c.Parts, func(part Cluster) bool { return part.has(name) })
}

// Toggling returns the query in which a cluster is open if it is shut now, and the other way round.
func (p *Policy) Toggling(row OutlineRow) Query {
	q := p.Query.With()
	for _, key := range []string{"open", "shut"} {
		q[key] = slices.DeleteFunc(slices.Clone(q[key]), func(path string) bool { return path == row.Path })
	}
	if !row.Open {
		q["open"] = append(q["open"], row.Path)
	} else if row.has(p.Focus()) {
		q["shut"] = append(q["shut"], row.Path)
	}
	return q
}
