package rbac

import (
	"maps"
	"slices"

	"rolewright/domain/diag"
)

const (
	// shiftsShown and accessesShown bound the examples in a Tally.
	shiftsShown, accessesShown = 6, 3
	// countingBudget bounds the grants that one Impact compares.
	countingBudget = 5_000_000
)

// Impact is what the step from one policy to another does.
type Impact struct {
	// Users counts as DiffUsers does. Roles counts as DiffRoles does, and only when no user gains or loses.
	Users, Roles Balance
	// Breaches are the first rules that are newly broken, those that held before coming first. Broken counts them all.
	Breaches []Breach
	Broken   int
	// Traps are the NeverBoth requirements that a role which nobody has yet now breaks alone.
	Traps []diag.Text
}

// Balance is who gains and who loses.
type Balance struct {
	Gained, Lost Tally
	// Partial says that there was too much to compare, and that the true figures may be higher.
	Partial bool
}

// IsZero reports whether nobody gains or loses.
func (b Balance) IsZero() bool { return b.Gained.Subjects == 0 && b.Lost.Subjects == 0 && !b.Partial }

// Tally counts gains or losses, and has the first few.
type Tally struct {
	Subjects, Accesses int
	First              []Shift
}

// Shift is what one user or role gains, or loses: the count, and the first few.
type Shift struct {
	Subject  string
	Accesses int
	First    []Access
}

// ImpactOf compares only the roles and users that the differences between two policies can touch.
// Things are matched by name; for a rename to be no gain or loss, pass old.Renamed(Renames(old, new)).
func ImpactOf(old, new *Evaluator) Impact {
	var impact Impact
	roles := rolesTouched(old, new)
	subjects := groupsFirst(old, new, subjectsTouched(old, new, roles))
	impact.Traps = newTraps(old, new, roles)
	impact.Users = balanceOf(old, new, subjects, likeSubjects(old, new, subjects), (*Evaluator).allowedGrants)
	if impact.Users.IsZero() {
		impact.Roles = balanceOf(old, new, roles, roles, (*Evaluator).heldGrants)
	}
	var fresh []Breach
	for b := range newBreaches(old, new, roles, subjects) {
		impact.Broken++
		list := &fresh
		if b.held {
			list = &impact.Breaches
		}
		if len(*list) < shiftsShown {
			*list = append(*list, Breach{b.text(), b.held})
		}
	}
	impact.Breaches = append(impact.Breaches, fresh[:min(len(fresh), shiftsShown-len(impact.Breaches))]...)
	return impact
}

// groupsFirst puts among the first examples those who stand for many, such as everyone who is signed in.
func groupsFirst(old, new *Evaluator, subjects []string) []string {
	if len(old.policy.Groups)+len(new.policy.Groups) == 0 {
		return subjects
	}
	groups := setOf(old.policy.Names(PartGroup))
	maps.Copy(groups, setOf(new.policy.Names(PartGroup)))
	first, others := sift(subjects, groups)
	return append(first, others...)
}

func (e *Evaluator) allowedGrants(user string) []pair {
	return e.grantsOf(e.usable(e.assignedTo(user)))
}

func (e *Evaluator) heldGrants(role string) []pair {
	return e.grantsOf(e.closure(e.roleIDs([]string{role})...))
}

// likeSubjects gives for each subject the first one that has the same roles in both policies, and so the same changes.
func likeSubjects(old, new *Evaluator, subjects []string) []string {
	like, first := make([]string, len(subjects)), map[string]string{}
	var key []byte
	for i, name := range subjects {
		key = appendRoles(appendRoles(key[:0], old.assignedTo(name)), new.assignedTo(name))
		if first[string(key)] == "" {
			first[string(key)] = name
		}
		like[i] = first[string(key)]
	}
	return like
}

func balanceOf(old, new *Evaluator, subjects, like []string, grantsOf func(*Evaluator, string) []pair) (b Balance) {
	if len(subjects) == 0 {
		return b
	}
	var compared []string
	for i, name := range subjects {
		if like[i] == name {
			compared = append(compared, name)
		}
	}
	spent, current := 0, ""
	withinBudget := func(e *Evaluator, name string) []pair {
		// A subject is compared on both sides or on neither.
		if name != current {
			current, b.Partial = name, spent > countingBudget
		}
		if b.Partial {
			return nil
		}
		grants := grantsOf(e, name)
		spent += len(grants)
		return grants
	}
	shifts := map[bool]map[string]*Shift{true: {}, false: {}}
	for c := range changesOf(old, new, slices.Values(compared), withinBudget) {
		spent++
		shift := shifts[c.Gained][c.Subject]
		if shift == nil {
			shift = &Shift{}
			shifts[c.Gained][c.Subject] = shift
		}
		shift.Accesses++
		if len(shift.First) < accessesShown {
			shift.First = append(shift.First, c.Access)
		}
	}
	for i, name := range subjects {
		b.Gained.add(name, shifts[true][like[i]])
		b.Lost.add(name, shifts[false][like[i]])
	}
	return b
}

func (t *Tally) add(subject string, shift *Shift) {
	if shift == nil {
		return
	}
	t.Subjects++
	t.Accesses += shift.Accesses
	if len(t.First) < shiftsShown {
		t.First = append(t.First, Shift{subject, shift.Accesses, shift.First})
	}
}
