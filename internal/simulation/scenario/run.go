package scenario

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	lru "github.com/hashicorp/golang-lru/v2"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
)

// Simulator runs scripts on one model. It is safe for concurrent use.
type Simulator struct {
	start State
	// derivation is nil for a model that is not a policy's.
	derivation *derive.Derivation
	// edits saves deriving the policy again for each edit, each time that a scenario is replayed.
	edits *lru.Cache[editKey, *policyVersion]
}

// ForModel simulates a model that stands alone.
func ForModel(m *oohru.Model) *Simulator { return &Simulator{start: State{Model: m}} }

// ForPolicy simulates the model that was derived from the evaluator's policy.
func ForPolicy(e *rbac.Evaluator, d *derive.Derivation) *Simulator {
	edits, _ := lru.New[editKey, *policyVersion](32) // the only error is for a size below 1
	return &Simulator{start: State{Model: d.Model(), policy: &policyVersion{evaluator: e}}, derivation: d, edits: edits}
}

// Footprint estimates the bytes that the simulator holds beyond its model.
func (sim *Simulator) Footprint() int {
	if sim.edits == nil {
		return 0
	}
	// Each version of the policy has lists of roles and objects of its own.
	const bytesOfEntry = 200
	p := sim.Evaluator().Policy()
	return 2 * sim.edits.Len() * (len(p.Roles) + len(p.Objects)) * bytesOfEntry
}

// Start is the state before the first step.
func (sim *Simulator) Start() State { return sim.start }

// Derivation is nil for a model that stands alone.
func (sim *Simulator) Derivation() *derive.Derivation { return sim.derivation }

// Evaluator answers for the policy as it is saved. It is nil for a model that stands alone.
func (sim *Simulator) Evaluator() *rbac.Evaluator {
	if sim.start.policy == nil {
		return nil
	}
	return sim.start.policy.evaluator
}

// State is one moment of a run. It never changes, so going back is keeping it.
type State struct {
	Model    *oohru.Model
	Sessions []Session
	policy   *policyVersion
}

// Step is one test, one operator, one access, or the reason why a statement runs no command.
type Step struct {
	oohru.Step
	// Statement is an index in the script's statements.
	Statement int
	// Plan lists all the commands of the statement. The step is clause Clause of Plan[Call].
	Plan         []Invocation
	Call, Clause int
	// Answer is set for an access.
	Answer *Answer
	// Meaning says what the step means for users and roles. It may be empty.
	Meaning diag.Text
	// Code is the kind of a refusal, such as "test" or "integrity".
	Code string
	// Last marks the end of a statement, where Outcome is set.
	Last    bool
	Outcome Outcome
	// State follows the step. After a refusal it is the state before the statement.
	State State
}

// Invocation is a command with its arguments. One without a name is a single operator.
type Invocation struct {
	oohru.Command
	Args []string
}

// Clauses counts the tests and the operators.
func (c Invocation) Clauses() int { return len(c.If) + len(c.Then) }

// Bound gives the command with the arguments in place of the parameters.
func (c Invocation) Bound() oohru.Command {
	bound := oohru.Command{Name: c.Name}
	for _, t := range c.If {
		t.Target, t.Row, t.Empty = c.Argument(t.Target), c.Argument(t.Row), c.Argument(t.Empty)
		bound.If = append(bound.If, t)
	}
	for _, o := range c.Then {
		o.Object, o.Target, o.Row = c.Argument(o.Object), c.Argument(o.Target), c.Argument(o.Row)
		bound.Then = append(bound.Then, o)
	}
	return bound
}

// Argument gives the argument for a parameter, and any other name as it is.
func (c Invocation) Argument(name string) string {
	if i := slices.IndexFunc(c.Params, func(p oohru.Param) bool { return p.Name == name }); i >= 0 {
		return c.Args[i]
	}
	return name
}

// plan is what a statement comes to in one state: commands, or else one step that runs none.
type plan struct {
	calls []Invocation
	only  Step
	// policy is what the commands make of the policy, if they change it.
	policy *policyVersion
}

func refusedPlan(d *diag.Diagnostic) plan {
	return plan{only: Step{Step: oohru.Step{Text: d.Text, Refused: true}, Code: d.Code, Outcome: Refused}}
}

var errStopped = errors.New("the caller wants no more steps")

// Run yields the steps of a script, of which each statement has at least one. A
// refusal is a step, and the run goes on. A mistake, such as an unknown name, is
// an error with its place, and ends the run.
func (sim *Simulator) Run(ctx context.Context, script *Script) iter.Seq2[Step, error] {
	return func(yield func(Step, error) bool) {
		state, count := sim.start, 0
		for index, statement := range script.Statements {
			err := sim.perform(state, statement, func(step Step) error {
				count++
				if count > MaxSteps {
					return diag.New(diag.CodeLimit, "the scenario is longer than the limit of %d steps", MaxSteps)
				}
				step.Statement, step.After, state = index, step.State.Model, step.State
				if !yield(step, nil) {
					return errStopped
				}
				return ctx.Err()
			})
			if mistakes := diag.From(err); mistakes != nil {
				err = script.locate(diag.Diagnostic{Code: mistakes[0].Code, Text: mistakes[0].Text}, statement)
			}
			if err != nil {
				if !errors.Is(err, errStopped) {
					yield(Step{}, err)
				}
				return
			}
		}
	}
}

// perform runs one statement, whole or not at all.
func (sim *Simulator) perform(before State, statement Statement, emit func(Step) error) error {
	p, err := sim.plan(before, statement)
	if err != nil {
		return err
	}
	state := before
	if len(p.calls) == 0 {
		p.only.Last, p.only.State = true, state.under(p.policy)
		return emit(p.only)
	}
	for number, call := range p.calls {
		if call.Clauses() > maxCommandSteps {
			return diag.New(diag.CodeLimit, "“%s” has more than the limit of %d tests and operators", call.Name, maxCommandSteps)
		}
		trace, err := state.Model.Trace(call.Command, call.Args...)
		if err != nil && !isRefusal(call, trace, err) {
			return err
		}
		if len(trace) == 0 {
			trace = []oohru.Step{{Text: diag.Textf("the command has no tests and no operators"), After: state.Model}}
		}
		for clause, traced := range trace {
			step := Step{Step: traced, Plan: p.calls, Call: number, Clause: clause, Meaning: meaning(state.Model, call, traced)}
			state.Model = traced.After
			if traced.Refused {
				step.Last, step.Outcome, step.Code, step.State = true, Refused, diag.From(err)[0].Code, before
				return emit(step)
			}
			if clause == len(trace)-1 {
				state.Sessions = sessionsAfter(state, call)
				step.Last = number == len(p.calls)-1
				if step.Last {
					state = state.under(p.policy)
				}
			}
			step.State = state
			if err := emit(step); err != nil {
				return err
			}
		}
	}
	return nil
}

// isRefusal tells the machine's “no” from a mistake in the script, which no expectation may hide.
func isRefusal(call Invocation, trace []oohru.Step, err error) bool {
	return len(trace) > 0 && (call.Name != "" || diag.From(err)[0].Code == "integrity")
}

func (s State) under(policy *policyVersion) State {
	s.policy = cmp.Or(policy, s.policy)
	return s
}

func (sim *Simulator) plan(state State, s Statement) (plan, error) {
	switch {
	case s.Verb == RunOperator:
		return plan{calls: []Invocation{{Command: oohru.Command{Then: []oohru.Operator{s.Operator}}}}}, nil
	case s.Verb == RunCommand:
		call, err := invoke(state.Model, s.Command, s.Args...)
		return plan{calls: []Invocation{call}}, err
	case s.Verb == TryAccess:
		answer, err := sim.Ask(state, s)
		return plan{only: Step{Step: oohru.Step{Text: answer.Text, Cell: answer.Cell}, Answer: &answer, Outcome: answer.Outcome}}, err
	case sim.derivation == nil:
		return plan{}, needsPolicy(string(s.Verb))
	case s.Verb == AddPermission || s.Verb == RemovePermission:
		return sim.planEdit(state, s)
	}
	return sim.planSession(state, s)
}

func needsPolicy(keyword string) error {
	return diag.New("needs-policy", "“%s” works on a role policy; on a model, run its commands by name", keyword)
}

func invoke(m *oohru.Model, name string, args ...string) (Invocation, error) {
	command, ok := m.Command(name)
	if !ok {
		return Invocation{}, diag.New("unknown-command", "there is no command “%s”", name).Suggest(name, slices.Values(m.CommandNames()))
	}
	return Invocation{command, args}, nil
}
