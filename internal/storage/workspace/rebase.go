package workspace

import (
	"cmp"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// Equals reports whether two revisions hold the same.
func (s *Snapshot) Equals(other *Snapshot) bool {
	return s.Name == other.Name && s.text.Equal(other.text)
}

// With makes a snapshot of the same project that has other content. It is not saved, and has no revision.
func (s *Snapshot) With(content Content) (*Snapshot, error) {
	content.Name = cmp.Or(content.Name, s.Name)
	next, err := encode(content, s)
	if err == nil {
		next.ID = s.ID
	}
	return next, err
}

// Rebase is rbac.Rebase, or with prevail rbac.RebaseOver, for a project of either kind.
// A model's text is one thing: what two changes of it mean together cannot be told line by line.
func Rebase(base, mine, theirs *Snapshot, prevail bool) (content Content, err error) {
	switch {
	case base.Policy != nil && prevail:
		content.Policy, err = rbac.RebaseOver(base.Evaluator, mine.Evaluator, theirs.Evaluator)
	case base.Policy != nil:
		content.Policy, err = rbac.Rebase(base.Evaluator, mine.Evaluator, theirs.Evaluator)
	default:
		join := func(base, mine, theirs string) string {
			if mine == base {
				return theirs
			}
			if theirs != base && theirs != mine && !prevail {
				err = diag.New(rbac.CodeConflict, "both changes are to %s", diag.Textf("the same part of the model"))
			}
			return mine
		}
		content = Content{Name: join(base.Name, mine.Name, theirs.Name), Source: join(base.Source, mine.Source, theirs.Source)}
	}
	return content, err
}
