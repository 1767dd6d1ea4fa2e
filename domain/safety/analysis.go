package safety

import (
	"slices"

	"rolewright/domain/diag"
)

// analysis is the work on one question.
type analysis struct {
	*system
	goal goal
}

// finding is a leak, or else a proof that holds unless the meter has stopped.
type finding struct {
	leak *leak
	// shortest says that no shorter sequence leaks.
	shortest bool
	proof    Proof
	reason   diag.Text
}

// decide tries the cheap arguments first, and the search through states last.
func (a *analysis) decide() finding {
	right := a.goal.right
	if !slices.ContainsFunc(a.rules, func(r *rule) bool { return len(r.entering(right)) > 0 }) {
		return finding{proof: NoCommand, reason: diag.Textf("none of the commands that count enters “%s”", right)}
	}
	if a.reusesNames {
		// The shortcuts take a name to mean one object, so only the plain search is sound.
		moves := make([]move, len(a.rules))
		for i, r := range a.rules {
			moves[i] = openMove(r)
		}
		return a.searchBelow(nil, moves)
	}

	entries := a.entries(a.goal)
	cell, fewest := a.cheapest(a.goal, entries)
	if fewest == 0 {
		return finding{proof: NoCommand, reason: diag.Textf("no command that counts can enter “%s” into a cell in question that lacks it", right)}
	}
	if a.stopped == "" {
		a.progress.Depth = fewest - 1
	}
	// A right that must pass through many heirs has too many orders to search, but one is easy to build.
	var known *leak
	if fewest > 1 {
		narrow := a.goal
		narrow.only = &cell
		known = a.replay(a.goal, a.saturate(narrow, a.relevantMoves(a.entries(narrow))))
	}
	if a.isShortest(known) {
		return finding{leak: known, shortest: true}
	}

	moves := a.relevantMoves(entries)
	if known == nil {
		plan := a.saturate(a.goal, moves)
		if plan == nil {
			return a.neverEntered()
		}
		known = a.replay(a.goal, plan)
	}
	return a.searchBelow(known, moves)
}

func (a *analysis) isShortest(l *leak) bool { return l != nil && len(l.calls()) == a.progress.Depth+1 }

func (a *analysis) neverEntered() finding {
	if a.isMonoOperationalHRU() {
		return finding{proof: MonoOperational, reason: diag.Textf(
			"this is a mono-operational HRU system, so a leak would need no deletion and at most one new object of each class; all that such commands can enter was entered, and “%s” did not leak", a.goal.right)}
	}
	return finding{proof: NoCommand, reason: diag.Textf(
		"no command that could enter “%s” into a cell in question can ever run: its tests or integrity conditions fail even when every right that can be entered is in place", a.goal.right)}
}

// searchBelow looks for a leak that is shorter than the known one, if there is one.
func (a *analysis) searchBelow(known *leak, moves []move) finding {
	if a.isShortest(known) {
		return finding{leak: known, shortest: true}
	}
	longest := 0
	if known != nil {
		longest = len(known.calls()) - 1
	}
	if found := a.search(a.goal, moves, longest); found != nil {
		return finding{leak: found, shortest: true}
	}
	if known != nil {
		return finding{leak: known, shortest: a.stopped == ""}
	}
	return finding{proof: Exhausted, reason: diag.Textf(
		"every state that the commands bearing on the question can reach was visited (%d in all), and “%s” leaks in none", a.progress.States, a.goal.right)}
}

// answer is the one place that gives a verdict, so that no work cut short can pass for a proof.
func (a *analysis) answer(f finding) Answer {
	answer := Answer{Progress: a.progress}
	switch {
	case f.leak != nil:
		answer.Verdict, answer.Witness, answer.Cell = Leaks, f.leak.calls(), f.leak.cell
		answer.Reason = diag.Textf("“%s” reaches %s, and no shorter sequence of commands leaks", a.goal.right, answer.Cell.String())
		if f.shortest {
			answer.Depth = len(answer.Witness) - 1
		} else {
			answer.Bound = a.stopped
			answer.Reason = diag.Textf("“%s” reaches %s; a shorter sequence may exist, since %s", a.goal.right, answer.Cell.String(), a.boundText())
		}
	case a.stopped != "":
		answer.Verdict, answer.Bound, answer.Reason = Unknown, a.stopped, a.boundText()
		if answer.Depth > 0 {
			answer.Reason = diag.Textf("%s; no sequence up to the length %d leaks", answer.Reason, answer.Depth)
		}
	default:
		answer.Verdict, answer.Proof, answer.Reason = Safe, f.proof, f.reason
	}
	return answer
}

func (a *analysis) boundText() diag.Text {
	switch a.stopped {
	case TimeBound:
		return diag.Textf("the search ran out of time")
	case MemoryBound:
		return diag.Textf("the search reached its memory bound of %d MiB", a.MaxMemory>>20)
	case StatesBound:
		return diag.Textf("the search reached its bound on states, %d", a.MaxStates)
	case DepthBound:
		return diag.Textf("the search reached its bound on the length of a sequence, %d", a.MaxDepth)
	}
	return diag.Textf("the search was cancelled")
}
