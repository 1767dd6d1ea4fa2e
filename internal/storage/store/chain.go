package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// The deltas between two whole copies are read together, at each load and each save. So they are at most
// maxDepth, and come to little more than the text itself, or than leastDeltaBytes.
const maxDepth, leastDeltaBytes = 250, 256 << 10

// DamagedError says that a revision was saved, but cannot be read back.
type DamagedError struct {
	Project  string
	Revision int
	// Cause is not wrapped: a mistake in a stored text must not pass for the visitor's.
	Cause error
}

func (e *DamagedError) Error() string {
	return fmt.Sprintf("project %s, revision %d is damaged: %v", e.Project, e.Revision, e.Cause)
}

var (
	errMissing     = errors.New("the record is missing")
	errBrokenChain = errors.New("built on a revision that is damaged")
)

// isCorrupt reports whether a read met a page of the file that makes no sense.
// SQLite says "full" of one that points past the largest possible file.
func isCorrupt(err error) bool {
	fault, ok := errors.AsType[*sqlite.Error](err)
	return ok && slices.Contains([]int{sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_FULL}, fault.Code()&0xff)
}

// record is how one revision's text is stored.
type record struct {
	number, depth int
	checksum      int64
	data          []byte
}

const selectRecords = `SELECT number, depth, checksum, data FROM revisions `

func recordFields(r *record) []any { return []any{&r.number, &r.depth, &r.checksum, &r.data} }

// seal extends a checksum of records as they are stored, which is much cheaper than rebuilding their text.
func (r record) seal(sum uint32) uint32 {
	head, _ := binary.Append(nil, binary.BigEndian, []int64{int64(r.number), int64(r.depth), r.checksum})
	return crc32.Update(crc32.Update(sum, crc32.IEEETable, head), crc32.IEEETable, r.data)
}

// replay rebuilds texts from records in order.
type replay struct {
	text []byte
	// start is the number of the last whole copy, and last that of the text. It is 0 if there is none.
	start, last int
}

func (p *replay) apply(r record) (err error) {
	switch {
	case r.depth == 0:
		p.start = r.number
		p.text, err = inflate(r.data)
	case p.last == 0 || p.last != r.number-1:
		err = errBrokenChain
	default:
		p.text, err = applyDelta(p.text, r.data)
	}
	p.last = r.number
	if err != nil {
		p.last = 0
	}
	return err
}

// check compares the text with the record that was applied last.
func (p *replay) check(r record) error {
	if r.number-r.depth != p.start || int64(crc32.ChecksumIEEE(p.text)) != r.checksum {
		return errDamaged
	}
	return nil
}

// chain is the records that a revision is rebuilt from: a whole copy, and the deltas after it.
type chain []record

func (s *Store) chain(ctx context.Context, id string, number int) (chain, error) {
	return all(ctx, s, recordFields, selectRecords+`WHERE project_id = ?1 AND number <= ?2
		AND number >= (SELECT number - max(depth, 0) FROM revisions WHERE project_id = ?1 AND number = ?2) ORDER BY number`, id, number)
}

func (c chain) deltaBytes() (size int) {
	for _, r := range c[1:] {
		size += len(r.data)
	}
	return size
}

func (c chain) seal() (sum uint32) {
	for _, r := range c {
		sum = r.seal(sum)
	}
	return sum
}

func (c chain) text() ([]byte, error) {
	if len(c) == 0 {
		return nil, errMissing
	}
	var p replay
	var err error
	for _, r := range c {
		err = p.apply(r)
	}
	if err == nil {
		err = p.check(c[len(c)-1])
	}
	return p.text, err
}

// Text rebuilds a revision's text. The error is a *DamagedError if it was saved and cannot be read.
func (s *Store) Text(ctx context.Context, id string, number int) ([]byte, error) {
	c, err := s.chain(ctx, id, number)
	if err != nil || len(c) == 0 {
		return nil, s.explainAbsence(ctx, id, number, err)
	}
	text, err := c.text()
	if err != nil {
		return nil, &DamagedError{id, number, err}
	}
	s.sound.Add(revisionKey{id, number}, c.seal())
	return text, nil
}

// explainAbsence tells a revision that is lost from one that never was. err is that of reading it, if any.
func (s *Store) explainAbsence(ctx context.Context, id string, number int, err error) error {
	if isCorrupt(err) {
		return &DamagedError{id, number, err}
	} else if err != nil && !errors.Is(err, ErrNotFound) {
		return err
	}
	project, err := s.Project(ctx, id)
	switch {
	case err != nil:
		return err
	case number < 1 || number > project.Revision:
		return ErrNotFound
	}
	return &DamagedError{id, number, errMissing}
}

type revisionKey struct {
	project string
	number  int
}

// soundChain returns the chain of a revision if it rebuilds text, and else nil. The caller's text may
// be from a cache, and a delta on records that were damaged since would be lost as it is saved.
func (s *Store) soundChain(ctx context.Context, id string, number int, text Pieces) (chain, error) {
	c, err := s.chain(ctx, id, number)
	if isCorrupt(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if text == nil || len(c) == 0 || c[len(c)-1].checksum != int64(text.checksum()) {
		return nil, nil
	}
	if seal, known := s.sound.Get(revisionKey{id, number}); known && seal == c.seal() {
		return c, nil
	}
	if _, damage := c.text(); damage != nil {
		c = nil
	}
	return c, nil
}

// Numbers lists up to limit revisions below before that have a record, the newest first.
func (s *Store) Numbers(ctx context.Context, id string, before, limit int) ([]int, error) {
	return all(ctx, s, oneField[int], `SELECT number FROM revisions WHERE project_id = ? AND number < ? ORDER BY number DESC LIMIT ?`, id, before, limit)
}

// Replay visits in order the revisions between two numbers that have a record, each with its text or else its damage.
// It reads each record once. The text is valid only during the visit.
func (s *Store) Replay(ctx context.Context, id string, from, to int, visit func(number int, text []byte, damage error)) error {
	depth, err := one(ctx, s, oneField[int], `SELECT depth FROM revisions WHERE project_id = ? AND number = ?`, id, from)
	if err != nil || depth < 1 && from > 1 {
		// The damage may be to this very depth, and later revisions still sound.
		depth = maxDepth
	}
	numbers, err := all(ctx, s, oneField[int], `SELECT number FROM revisions WHERE project_id = ? AND number BETWEEN ? AND ? ORDER BY number`, id, from-min(max(depth, 0), maxDepth), to)
	if err != nil {
		return err
	}
	var p replay
	for _, number := range numbers {
		// One at a time, so that a corrupt page costs only its own records.
		r, damage := one(ctx, s, recordFields, selectRecords+`WHERE project_id = ? AND number = ?`, id, number)
		if damage != nil && !isCorrupt(damage) && !errors.Is(damage, ErrNotFound) {
			return damage
		}
		if damage == nil {
			damage = p.apply(r)
		}
		if number < from {
			continue
		}
		if damage == nil {
			damage = p.check(r)
		}
		visit(number, p.text, damage)
	}
	return nil
}
