package store

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/centrifugal/fdelta"
)

var errDamaged = errors.New("the stored text is not what was saved")

// makeDelta describes next by its difference from old: the lengths of their common
// start and end as varints, then a Fossil delta of what lies between. Most edits
// touch one place, so cutting the ends first leaves almost nothing to compare.
func makeDelta(before, after Pieces) []byte {
	head, tail, old, next := before.between(after)
	start := 0
	for start < len(old) && start < len(next) && old[start] == next[start] {
		start++
	}
	old, next = old[start:], next[start:]
	end := 0
	for end < len(old) && end < len(next) && old[len(old)-1-end] == next[len(next)-1-end] {
		end++
	}
	delta := binary.AppendUvarint(binary.AppendUvarint(nil, uint64(head+start)), uint64(tail+end))
	return append(delta, fdelta.Create(old[:len(old)-end], next[:len(next)-end])...)
}

// applyDelta reuses the memory of text.
func applyDelta(text, delta []byte) ([]byte, error) {
	reader := bytes.NewBuffer(delta)
	start, startErr := binary.ReadUvarint(reader)
	end, endErr := binary.ReadUvarint(reader)
	if size := uint64(len(text)); startErr != nil || endErr != nil || start > size || end > size-start {
		return nil, errDamaged
	}
	from, to := int(start), len(text)-int(end)
	middle, err := fdelta.Apply(text[from:to], reader.Bytes())
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errDamaged, err)
	}
	return slices.Replace(text, from, to, middle...), nil
}

func deflate(text Pieces) []byte {
	var packed bytes.Buffer
	// The level is valid and a buffer takes every write, so nothing here can fail.
	writer, _ := flate.NewWriter(&packed, flate.BestSpeed)
	for _, piece := range text {
		_, _ = writer.Write(piece)
	}
	_ = writer.Close()
	return packed.Bytes()
}

func inflate(data []byte) ([]byte, error) {
	text, err := io.ReadAll(flate.NewReader(bytes.NewReader(data)))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errDamaged, err)
	}
	return text, nil
}
