package derive

import "slices"

// hasseDiagram returns, for each set, its largest proper subsets among the sets.
// The sets are sorted and distinct, and come smallest first.
func hasseDiagram(sets [][]int32) [][]int32 {
	root := newTrie(sets)
	parents := make([][]int32, len(sets))
	coveredFor := make([]int, len(sets)) // one more than the last set under which this one was not largest
	var subsets []int32
	for k, set := range sets {
		subsets = root.appendSubsets(subsets[:0], set)
		subsets = slices.DeleteFunc(subsets, func(s int32) bool { return int(s) == k })
		// A subset that lies within another subset is a parent of some subset.
		for _, subset := range subsets {
			for _, parent := range parents[subset] {
				coveredFor[parent] = k + 1
			}
		}
		for _, subset := range subsets {
			if coveredFor[subset] != k+1 {
				parents[k] = append(parents[k], subset)
			}
		}
		slices.Sort(parents[k])
	}
	return parents
}

// trie finds the subsets of a set without comparing it with every other.
type trie struct {
	set      int32   // the set that ends here, or -1
	elements []int32 // sorted
	children []*trie
}

func newTrie(sets [][]int32) *trie {
	root := &trie{set: -1}
	for k, set := range sets {
		node := root
		for _, element := range set {
			i, found := slices.BinarySearch(node.elements, element)
			if !found {
				node.elements = slices.Insert(node.elements, i, element)
				node.children = slices.Insert(node.children, i, &trie{set: -1})
			}
			node = node.children[i]
		}
		node.set = int32(k)
	}
	return root
}

func (t *trie) appendSubsets(subsets, of []int32) []int32 {
	if t.set >= 0 {
		subsets = append(subsets, t.set)
	}
	if len(t.elements) < len(of) {
		for i, element := range t.elements {
			if j, found := slices.BinarySearch(of, element); found {
				subsets = t.children[i].appendSubsets(subsets, of[j+1:])
			}
		}
		return subsets
	}
	for j, element := range of {
		if i, found := slices.BinarySearch(t.elements, element); found {
			subsets = t.children[i].appendSubsets(subsets, of[j+1:])
		}
	}
	return subsets
}
