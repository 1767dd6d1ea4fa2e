package store

import (
	"context"
	"errors"
	"fmt"
)

// Damage is a run of a project's revisions that cannot be read for one cause. Damage to the file as a whole has no project.
type Damage struct {
	Project Project
	// Owner is the name of its account, if it has one.
	Owner    string
	From, To int
	Cause    string
}

// CheckText reports why a project's text cannot be opened, if it cannot.
type CheckText func(Kind, []byte) error

// audit reads back every revision of the database at path, also of those in the trash.
func audit(ctx context.Context, path string, opens CheckText) (found []Damage, _ error) {
	if err := CheckIntegrity(ctx, path); errors.Is(err, errIntegrity) || isCorrupt(err) {
		found = append(found, Damage{Cause: err.Error()})
	} else if err != nil {
		return nil, err
	}
	db, err := connect(path, readOnly, 2)
	if err != nil {
		return nil, err
	}
	defer db.Close()
	s := newStore(nil, db)
	projects, err := s.Projects(ctx, 0)
	if isCorrupt(err) {
		return append(found, Damage{Cause: "the list of projects cannot be read: " + err.Error()}), nil
	} else if err != nil {
		return nil, err
	}
	for _, project := range projects {
		damage, err := s.auditProject(ctx, project, opens)
		if err != nil {
			return nil, err
		}
		for _, d := range damage {
			// The damage is worth telling even if the accounts cannot be read.
			d.Owner, _ = one(ctx, s, oneField[string], `SELECT name FROM accounts WHERE id = ?`, project.Owner)
			found = append(found, d)
		}
	}
	return found, nil
}

func (s *Store) auditProject(ctx context.Context, project Project, opens CheckText) (found []Damage, err error) {
	note := func(from, to int, cause error) {
		switch last := len(found) - 1; {
		case cause == nil || from > to:
		case last >= 0 && found[last].To == from-1 && found[last].Cause == cause.Error():
			found[last].To = to
		default:
			found = append(found, Damage{Project: project, From: from, To: to, Cause: cause.Error()})
		}
	}
	next := 1
	err = s.Replay(ctx, project.ID, 1, project.Revision, func(number int, text []byte, damage error) {
		if damage == nil {
			damage = s.auditRevision(ctx, project, number, text, opens)
		}
		note(next, number-1, errMissing)
		note(number, number, damage)
		next = number + 1
	})
	if isCorrupt(err) {
		note(next, project.Revision, err)
		return found, nil
	}
	note(next, project.Revision, errMissing)
	return found, err
}

func (s *Store) auditRevision(ctx context.Context, project Project, number int, text []byte, opens CheckText) error {
	if err := opens(project.Kind, text); err != nil {
		return fmt.Errorf("it does not open: %w", err)
	}
	revision, err := s.Revision(ctx, project.ID, number)
	if err == nil && revision.SummaryLost {
		return errors.New("its summary in the history cannot be read, though its text is whole")
	}
	return err
}
