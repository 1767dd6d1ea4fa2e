package formats

import "rolewright/internal/formats/input/tree"

// What reading takes. Tables and YAML take the most for their size, and meet their limits long before 64 MiB.
const (
	leastPerByte, smallPerByte, largePerByte = 13, 50, 9
	mostForSmall                             = 300 << 20
	// bytesOfAliased is for a value that a YAML alias repeats, and bytesOfRule for a grant, a link or an assignment.
	// Each is counted in the reader, the policy and its stored text.
	bytesOfAliased, bytesOfRule = 70, 160
	// mostForUnpacking is for a compressed file that comes to the limit, with the slack of its buffer.
	mostForUnpacking = 3 * MaxSize
)

// AffordText tells afford what it takes to read a text in UTF-8, as Options.Afford is told.
func AffordText(text []byte, afford func(least, most int) error) error {
	least, most := leastPerByte*len(text), readingMemory(len(text))
	if err := afford(least, most); err != nil {
		return err
	}
	aliased := bytesOfAliased * tree.AliasedValues(text)
	return afford(least+aliased, most+aliased)
}

func readingMemory(size int) int { return min(smallPerByte*size, mostForSmall+largePerByte*size) }

// afford tells a caller that has a budget of a bound, before the memory is taken.
func (in *reader) afford(most int) error {
	if in.Options.Afford == nil {
		return nil
	}
	return in.Options.Afford(0, most)
}
