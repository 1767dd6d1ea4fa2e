package rbac

import (
	"cmp"
	"iter"
	"slices"

	"rolewright/domain/diag"
)

// CodeConflict is the code of the diagnostic with which Rebase refuses.
const CodeConflict = "conflict"

// Rebase makes in theirs the change that leads from base to mine. With the revision after a change
// as base, and the one before it as mine, that takes the change back and leaves all later ones.
//
// It refuses when both changed the same thing, when the two changes are not valid together, and when the
// change would do something else than it did: give or take another access, or break another rule.
func Rebase(base, mine, theirs *Evaluator) (*Policy, error) { return rebase(base, mine, theirs, false) }

// RebaseOver is Rebase in which mine prevails. It refuses only a result that is not valid.
func RebaseOver(base, mine, theirs *Evaluator) (*Policy, error) {
	return rebase(base, mine, theirs, true)
}

func rebase(base, mine, theirs *Evaluator, prevail bool) (*Policy, error) {
	m := &threeWay{}
	my, their := likelyRenames(base, mine), likelyRenames(base, theirs)
	sides, err := underCommonNames(base, mine, theirs, my, their)
	if err == nil {
		m.conflict = cmp.Or(replacedUnder(my, base, theirs, their), replacedUnder(their, base, mine, my))
		base, mine, theirs = sides[0], sides[1], sides[2]
	} else {
		m.conflict = diag.New(CodeConflict, "one change renames what the other renames, removes or adds")
	}
	merged, err := NewEvaluator(m.policy(base.policy, mine.policy, theirs.policy))
	switch {
	case m.conflict != nil && !prevail:
		return nil, m.conflict
	case err != nil:
		return nil, diag.New(CodeConflict, "the two changes are not valid together: %s", diag.From(err)[0].Text)
	case prevail:
		return merged.policy, nil
	}
	if conflict := alteredMeaning(base, mine, theirs, merged); conflict != nil {
		return nil, conflict
	}
	return merged.policy, nil
}

// likelyRenames leaves out rights that are not listed: there, one in the place of another is an everyday change of a grant.
func likelyRenames(old, new *Evaluator) []Edit {
	return replacements(old, new, func(e Edit) bool { return e.Part != PartRight || len(new.policy.Rights) > 0 })
}

func renamesBeyond(renames, made []Edit) []Edit {
	return slices.DeleteFunc(slices.Clone(renames), func(e Edit) bool {
		return slices.ContainsFunc(made, func(m Edit) bool { return m.Part == e.Part && m.Name == e.Name && m.To == e.To })
	})
}

// replacedUnder finds a new name for a user, group, object or right that the other change assigns or grants.
// It may be someone or something else, for whom that change was not meant.
func replacedUnder(renames []Edit, base, other *Evaluator, othersRenames []Edit) *diag.Diagnostic {
	renames = slices.DeleteFunc(renamesBeyond(renames, othersRenames), func(e Edit) bool { return !inAccess(e.Part) })
	if len(renames) == 0 {
		return nil
	}
	if renamed, err := base.Renamed(othersRenames); err == nil {
		base = renamed
	}
	touched := namesInDifferences(base, other)
	for _, e := range renames {
		if touched[partName{e.Part, e.Name}] {
			return diag.New(CodeConflict, "one change is about “%s”, and the other puts “%s” in its place", e.Name, e.To)
		}
	}
	return nil
}

// underCommonNames makes the renames of each side in the base and in the other side.
func underCommonNames(base, mine, theirs *Evaluator, my, their []Edit) (sides [3]*Evaluator, err error) {
	sides = [3]*Evaluator{base, mine, theirs}
	for i, renames := range [][]Edit{slices.Concat(my, renamesBeyond(their, my)), renamesBeyond(their, my), renamesBeyond(my, their)} {
		sides[i], err = sides[i].Renamed(renames)
		if err != nil {
			break
		}
	}
	return sides, err
}

// effects is all that a change does to the users and roles that it touches.
type effects struct {
	old, new        *Evaluator
	roles, subjects []string
}

func effectsOf(old, new *Evaluator) effects {
	roles := rolesTouched(old, new)
	return effects{old, new, roles, subjectsTouched(old, new, roles)}
}

// alteredMeaning compares what a change did to the base with what it does after the other one.
func alteredMeaning(base, mine, theirs, merged *Evaluator) *diag.Diagnostic {
	meant, made := effectsOf(base, mine), effectsOf(theirs, merged)
	foreseen := map[string]bool{}
	for b := range newBreaches(base, mine, meant.roles, meant.subjects) {
		foreseen[b.key] = true
	}
	for b := range newBreaches(theirs, merged, made.roles, made.subjects) {
		if !foreseen[b.key] {
			return diag.New(CodeConflict, "together the two changes break a rule: %s", b.text())
		}
	}
	subjects, _ := union(slices.Values(made.subjects), slices.Values(meant.subjects))
	roles, _ := union(slices.Values(made.roles), slices.Values(meant.roles))
	// Users with the same roles in all four policies fare alike, so one of them is enough.
	likeMeant, likeMade, seen := likeSubjects(base, mine, subjects), likeSubjects(theirs, merged, subjects), map[[2]string]bool{}
	var users []string
	for i, name := range subjects {
		if kind := [2]string{likeMeant[i], likeMade[i]}; !seen[kind] {
			seen[kind], users = true, append(users, name)
		}
	}
	if conflict := alteredAccess(meant, made, users, (*Evaluator).allowedGrants, func(c Change) Question {
		return Question{User: c.Subject, Right: c.Right, Object: c.Object}
	}); conflict != nil {
		return conflict
	}
	return alteredAccess(meant, made, roles, (*Evaluator).heldGrants, func(c Change) Question {
		return Question{Role: c.Subject, Right: c.Right, Object: c.Object}
	})
}

func alteredAccess(meant, made effects, names []string, grantsOf func(*Evaluator, string) []pair, ask func(Change) Question) *diag.Diagnostic {
	changes := func(of effects) iter.Seq[Change] { return changesOf(of.old, of.new, slices.Values(names), grantsOf) }
	expected := map[Change]bool{}
	for c := range changes(meant) {
		if len(expected) > countingBudget/10 {
			return diag.New(CodeConflict, "this change is too large to be checked against the other")
		}
		expected[c] = true
		switch allowed := made.new.Allows(ask(c)); {
		case allowed == meant.new.Allows(ask(c)):
		case allowed:
			return diag.New(CodeConflict, "after the other change, “%s” would keep “%s” on “%s”", c.Subject, c.Right, c.Object)
		default:
			return diag.New(CodeConflict, "after the other change, “%s” would not gain “%s” on “%s”", c.Subject, c.Right, c.Object)
		}
	}
	for c := range changes(made) {
		switch {
		case expected[c]:
		case c.Gained:
			return diag.New(CodeConflict, "after the other change, “%s” would also gain “%s” on “%s”", c.Subject, c.Right, c.Object)
		default:
			return diag.New(CodeConflict, "after the other change, “%s” would also lose “%s” on “%s”", c.Subject, c.Right, c.Object)
		}
	}
	return nil
}
