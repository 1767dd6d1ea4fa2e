package store

import (
	"bytes"
	"hash/crc32"
)

// Pieces is a revision's text in parts. The next revision shares those that an edit left alone, so none is ever changed.
type Pieces [][]byte

// Len is the length of the text in bytes.
func (p Pieces) Len() (size int) {
	for _, piece := range p {
		size += len(piece)
	}
	return size
}

// Equal reports whether two texts are the same, however they are cut.
func (p Pieces) Equal(other Pieces) bool {
	if p.Len() != other.Len() {
		return false
	}
	_, _, mine, theirs := p.between(other)
	return bytes.Equal(mine, theirs)
}

// between measures the pieces with which both texts begin and end, and joins the rest of each.
// Shared memory compares at once.
func (p Pieces) between(other Pieces) (start, end int, mine, theirs []byte) {
	for len(p) > 0 && len(other) > 0 && bytes.Equal(p[0], other[0]) {
		start, p, other = start+len(p[0]), p[1:], other[1:]
	}
	for len(p) > 0 && len(other) > 0 && bytes.Equal(p[len(p)-1], other[len(other)-1]) {
		end, p, other = end+len(p[len(p)-1]), p[:len(p)-1], other[:len(other)-1]
	}
	return start, end, bytes.Join(p, nil), bytes.Join(other, nil)
}

func (p Pieces) checksum() (sum uint32) {
	for _, piece := range p {
		sum = crc32.Update(sum, crc32.IEEETable, piece)
	}
	return sum
}
