package screen

import (
	"context"
	"iter"

	"rolewright/domain/rbac"
)

// Change is the rights on one object that a user or a role gains, or loses.
type Change struct {
	Subject, Object string
	Rights          []string
	Gained          bool
}

// ChangePage is a page of changes, with the count of all accesses that are gained and lost.
type ChangePage struct {
	Page[Change]
	Gained, Lost int
}

// PageOfChanges groups changes by subject and object, and holds only the rows of one page.
func PageOfChanges(ctx context.Context, changes iter.Seq[rbac.Change], from, length int) (p ChangePage, err error) {
	var last rbac.Change
	for c := range changes {
		if c.Gained {
			p.Gained++
		} else {
			p.Lost++
		}
		if c.Subject != last.Subject || c.Object != last.Object || c.Gained != last.Gained {
			if ctx.Err() != nil {
				return p, ctx.Err()
			}
			p.Total, last = p.Total+1, c
		}
		row := p.Total - 1 - from
		if row < 0 || row >= length {
			continue
		}
		if row == len(p.Rows) {
			p.Rows = append(p.Rows, Change{Subject: c.Subject, Object: c.Object, Gained: c.Gained})
		}
		p.Rows[row].Rights = append(p.Rows[row].Rights, c.Right)
	}
	p.From, p.To, p.Length = from, from+len(p.Rows), length
	return p, nil
}
