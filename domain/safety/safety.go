// Package safety answers HRU's question about an OOHRU model: can commands bring
// a right into a cell that lacks it now?
//
// The question is undecidable in general, so there are three answers. A leak
// comes with commands that were run on the real machine, safety comes with its
// proof, and anything else is unknown, with the bound that was reached.
package safety

import (
	"context"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
)

// Question asks whether Right can come into a cell that lacks it at the start.
// The cells of an object that is created later start as those of its class.
type Question struct {
	Right string
	// Subject, if set, limits the rows. A class stands for its objects too, and an
	// object for its class too. In a model of a role policy it may be a role, or a
	// user, who also stands for the role classes that admit them.
	Subject string
	// Object, if set, limits the matrices. A class stands for its objects too.
	// In a model of a role policy it may be an object of the policy.
	Object string
	// Counts says which commands may run. When it is nil, all may.
	Counts func(command string) bool
}

// DefaultMemory is the memory bound when Options gives none.
const DefaultMemory = 512 << 20

// Options bound the work. Its time is bounded by the context.
type Options struct {
	// MaxDepth bounds the length of the sequences that are tried, and MaxStates
	// the number of states that are kept. 0 means no bound.
	MaxDepth, MaxStates int
	// MaxMemory bounds an estimate of the bytes that the search holds.
	MaxMemory int64
	// Progress is called often, on the goroutine that called Check.
	Progress func(Progress)
}

// Progress says how far the search has come.
type Progress struct {
	States int
	// Depth says that no sequence of this many commands, or fewer, leaks.
	Depth int
}

// Verdict is one of the three answers.
type Verdict string

// The verdicts.
const (
	Leaks   Verdict = "leaks"
	Safe    Verdict = "safe"
	Unknown Verdict = "unknown"
)

// Proof is the argument for a Safe verdict.
type Proof string

// The proofs.
const (
	// NoCommand: no command that can ever run enters the right into such a cell.
	NoCommand Proof = "no-command"
	// Exhausted: every reachable state was visited.
	Exhausted Proof = "exhausted"
	// MonoOperational: a classic HRU system whose commands have one operator each
	// leaks with no deletion and one new object of each class, or not at all.
	MonoOperational Proof = "mono-operational"
)

// Bound is what cut a search short.
type Bound string

// The bounds.
const (
	TimeBound   Bound = "time"
	MemoryBound Bound = "memory"
	StatesBound Bound = "states"
	DepthBound  Bound = "depth"
	Cancelled   Bound = "cancelled"
)

// Answer is the result of Check.
type Answer struct {
	Verdict Verdict
	// Reason gives the leak, the proof or the bound as a sentence.
	Reason diag.Text
	// Witness, run from the start, leaves the right in Cell. It is a shortest
	// such sequence, unless Bound is set: then a shorter one was not ruled out.
	Witness []oohru.Invocation
	Cell    oohru.Place
	Proof   Proof
	Bound   Bound
	Progress
}

// Check answers the question. The end of ctx is a bound like the others, not an
// error; the error is a *diag.Diagnostic for a name that the model does not have.
func Check(ctx context.Context, m *oohru.Model, q Question, options Options) (Answer, error) {
	g, err := newGoal(m, q)
	if err != nil {
		return Answer{}, err
	}
	if options.MaxMemory <= 0 {
		options.MaxMemory = DefaultMemory
	}
	meter := &meter{ctx: ctx, Options: options}
	a := &analysis{system: newSystem(m, q.Counts, meter), goal: g}
	return a.answer(a.decide()), nil
}
