// Package numbering gives names the numbers 0, 1, 2 and so on.
//
// It stands in for a map[string]int32 where there is an entry for each user. At
// that size a look-up costs what its cache misses cost, and a Table is about a
// third of the map's size and holds no pointers for the collector to follow.
package numbering

import (
	"hash/maphash"
	"math"
	"math/bits"
)

var seed = maphash.MakeSeed()

// Table numbers names in the order in which they are added. The zero value is
// empty. Any number of goroutines may read a table that nobody adds to.
type Table struct {
	// slots is an open-addressed table that is at most half full. A used slot has
	// a name's number plus one in its low bits, and part of its hash in the rest.
	slots []uint32
	text  []byte   // every name, end to end
	ends  []uint32 // name i is text[ends[i]:ends[i+1]]
}

// WithRoom returns a table that takes that many names without growing.
func WithRoom(count int) Table {
	return Table{slots: make([]uint32, 2<<bits.Len(uint(count))), ends: make([]uint32, 1, count+1), text: make([]byte, 0, 12*count)}
}

// Find returns the number of a name.
func (t *Table) Find(name string) (number int32, found bool) {
	if t.slots == nil {
		return 0, false
	}
	slot, _ := t.probe(name)
	if *slot == 0 {
		return 0, false
	}
	return t.numberIn(*slot), true
}

// FindAfter is Find for names that mostly come in order. It first tries the name
// after the one found last, which lies next to it in memory.
func (t *Table) FindAfter(last int32, name string) (number int32, found bool) {
	if next := last + 1; int(next)+1 < len(t.ends) && string(t.name(next)) == name {
		return next, true
	}
	return t.Find(name)
}

// Batch is how many names are worth gathering for FindAll.
const Batch = 32

// FindAll appends the number of each name, or -1. Where the table is too large for the processor's cache, each step of a
// look-up waits for memory. Taken for a batch of names at a time, those waits overlap.
func (t *Table) FindAll(numbers []int32, names []string) []int32 {
	var hashes [Batch]uint64
	var guesses [Batch]int32
	var spans [Batch][2]uint32
	for last := int32(-1); len(names) > 0; last = numbers[len(numbers)-1] {
		if next := last + 1; int(next)+1 < len(t.ends) && string(t.name(next)) == names[0] {
			numbers, names = append(numbers, next), names[1:]
			continue
		}
		if len(t.ends) < 2 {
			numbers, names = append(numbers, -1), names[1:]
			continue
		}
		some := names[:min(Batch, len(names))]
		for i, name := range some {
			hashes[i] = maphash.String(seed, name)
		}
		for i := range some {
			guesses[i] = max(0, t.numberIn(t.slots[uint32(hashes[i])&t.mask()]))
		}
		for i := range some {
			spans[i] = [2]uint32(t.ends[guesses[i]:])
		}
		for i, name := range some {
			if string(t.text[spans[i][0]:spans[i][1]]) != name {
				slot, _ := t.probe(name)
				guesses[i] = t.numberIn(*slot)
			}
		}
		numbers, names = append(numbers, guesses[:len(some)]...), names[len(some):]
	}
	return numbers
}

// Add returns the number of a name, which is the next one if the name is new.
func (t *Table) Add(name string) (number int32, added bool) {
	if 2*len(t.ends) > len(t.slots) || t.slots == nil {
		t.grow()
	}
	slot, tag := t.probe(name)
	if *slot != 0 {
		return t.numberIn(*slot), false
	}
	t.text = append(t.text, name...)
	if uint64(len(t.text)) > math.MaxUint32 {
		panic("numbering: more than 4 GiB of names")
	}
	*slot = tag | uint32(len(t.ends))
	t.ends = append(t.ends, uint32(len(t.text)))
	return t.numberIn(*slot), true
}

func (t *Table) mask() uint32               { return uint32(len(t.slots) - 1) }
func (t *Table) numberIn(slot uint32) int32 { return int32(slot&t.mask()) - 1 }
func (t *Table) name(number int32) []byte   { return t.text[t.ends[number]:t.ends[number+1]] }

// probe returns the slot that holds the name, or else the free one where it belongs.
func (t *Table) probe(name string) (slot *uint32, tag uint32) {
	hash, mask := maphash.String(seed, name), t.mask()
	tag = uint32(hash>>32) &^ mask
	for i := uint32(hash); ; i++ {
		slot = &t.slots[i&mask]
		if *slot == 0 || *slot&^mask == tag && string(t.name(t.numberIn(*slot))) == name {
			return slot, tag
		}
	}
}

func (t *Table) grow() {
	count := max(len(t.ends)-1, 0)
	larger := WithRoom(2*count + 3)
	for number := range int32(count) {
		larger.Add(string(t.name(number)))
	}
	*t = larger
}
