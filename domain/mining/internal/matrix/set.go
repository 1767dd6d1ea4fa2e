package matrix

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"
)

// Block holds the members of a set from 64*At to 64*At+63.
type Block struct {
	At   int32
	Bits uint64
}

// Set is a set of columns: its non-empty blocks, in order. It is as quick as
// a bitset where columns are few, and takes room only for its members where they are many.
type Set []Block

// SetOf makes a set of columns that are in ascending order.
func SetOf(columns ...int32) (s Set) {
	for _, c := range columns {
		if len(s) == 0 || s[len(s)-1].At != c>>6 {
			s = append(s, Block{At: c >> 6})
		}
		s[len(s)-1].Bits |= 1 << (c & 63)
	}
	return s
}

// All yields the members in order.
func (s Set) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, b := range s {
			for rest := b.Bits; rest != 0; rest &= rest - 1 {
				if !yield(b.At<<6 | int32(bits.TrailingZeros64(rest))) {
					return
				}
			}
		}
	}
}

// Len counts the members.
func (s Set) Len() (n int) {
	for _, b := range s {
		n += bits.OnesCount64(b.Bits)
	}
	return n
}

// Find gives the place of the first block that does not lie before a column.
func (s Set) Find(column int32) int {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].At < column>>6 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Has reports whether a column is a member.
func (s Set) Has(column int32) bool {
	i := s.Find(column)
	return i < len(s) && s[i].At == column>>6 && s[i].Bits>>(column&63)&1 != 0
}

// seek passes over the blocks before at, and gives the bits there.
func (s Set) seek(at int32) (rest Set, found uint64) {
	for len(s) > 0 && s[0].At < at {
		s = s[1:]
	}
	if len(s) > 0 && s[0].At == at {
		return s, s[0].Bits
	}
	return s, 0
}

// Holds reports whether all of part is in s.
func (s Set) Holds(part Set) bool {
	var found uint64
	for _, b := range part {
		s, found = s.seek(b.At)
		if b.Bits&^found != 0 {
			return false
		}
	}
	return true
}

// Clone copies s.
func (s Set) Clone() Set { return slices.Clone(s) }

// Keep removes what other lacks, in the memory of s.
func (s Set) Keep(other Set) Set { return s.mask(other, 0) }

// Drop removes what other has, in the memory of s.
func (s Set) Drop(other Set) Set { return s.mask(other, ^uint64(0)) }

func (s Set) mask(other Set, invert uint64) Set {
	kept := s[:0]
	var found uint64
	for _, b := range s {
		other, found = other.seek(b.At)
		b.Bits &= found ^ invert
		if b.Bits != 0 {
			kept = append(kept, b)
		}
	}
	return kept
}

// Signature folds a set into one word. That of a subset has no other bits.
func (s Set) Signature() (folded uint64) {
	for _, b := range s {
		folded |= bits.RotateLeft64(b.Bits, int(b.At)*23)
	}
	return folded
}

// Key is equal for equal sets.
func (s Set) Key() string {
	key := make([]byte, 0, 12*len(s))
	for _, b := range s {
		key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(key, uint32(b.At)), b.Bits)
	}
	return string(key)
}

// Dense is a plain bitset over all columns, for scratch work.
type Dense []uint64

// NewDense makes an empty one.
func NewDense(columns int) Dense { return make(Dense, columns/64+1) }

// Add puts in the members of s.
func (d Dense) Add(s Set) {
	for _, b := range s {
		d[b.At] |= b.Bits
	}
}

// Remove takes out the members of s.
func (d Dense) Remove(s Set) {
	for _, b := range s {
		d[b.At] &^= b.Bits
	}
}

// Holds reports whether all of s is in d.
func (d Dense) Holds(s Set) bool {
	for _, b := range s {
		if b.Bits&^d[b.At] != 0 {
			return false
		}
	}
	return true
}

// Union gathers sets, in a time that does not depend on the number of all columns.
type Union struct {
	words   Dense
	touched []int32
}

// NewUnion makes an empty one.
func NewUnion(columns int) *Union { return &Union{words: NewDense(columns)} }

// Add puts in the members of s.
func (u *Union) Add(s Set) {
	for _, b := range s {
		u.AddBlock(b)
	}
}

// AddColumn puts in one member.
func (u *Union) AddColumn(column int32) { u.AddBlock(Block{column >> 6, 1 << (column & 63)}) }

// AddBlock puts in the members of b.
func (u *Union) AddBlock(b Block) {
	if u.words[b.At] == 0 && b.Bits != 0 {
		u.touched = append(u.touched, b.At)
	}
	u.words[b.At] |= b.Bits
}

// Take returns what was gathered, and empties u.
func (u *Union) Take() Set {
	slices.Sort(u.touched)
	s := make(Set, len(u.touched))
	for i, at := range u.touched {
		s[i], u.words[at] = Block{at, u.words[at]}, 0
	}
	u.touched = u.touched[:0]
	return s
}
