// Package verify checks that an OOHRU model realises a role policy. It reads the
// model's matrices and commands on one side and asks the policy's evaluator on
// the other, and shares no logic with the derivation.
package verify

import (
	"context"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
)

// Verdict is the result of a verification.
type Verdict struct {
	// Counterexample is nil when the model realises the policy.
	Counterexample *Counterexample
	// How much was checked. A cell counts once for each right in it.
	RoleClasses, Cells, Commands int
}

// Verified reports whether the model realises the policy.
func (v Verdict) Verified() bool { return v.Counterexample == nil }

// Counterexample is one concrete point on which a model and a policy differ.
type Counterexample struct {
	// Code names the check that failed: class, parent, object, cell, admission,
	// stray-cell, command, session or invariant.
	Code string
	// Text says what each side says.
	Text diag.Text
	// Those of the following that apply are set. All but Cell and Command are the policy's names.
	User    string
	Roles   []string
	Access  rbac.Access
	Cell    oohru.Place
	Command string
}

// Model reports whether the model, in its present state, realises the policy.
// Only the kinds and roles of its classes and the sources of its objects tie it
// to the policy: its names do not matter. The error is that of the context.
func Model(ctx context.Context, policy *rbac.Evaluator, model *oohru.Model) (Verdict, error) {
	v := &verifier{ctx: ctx, policy: policy, model: model, subjects: policy.Policy().Subjects()}
	for _, check := range []func() *Counterexample{
		v.readClasses, v.checkConstruction, v.readObjects, v.checkCells, v.checkAdmission, v.checkCommands, v.checkInvariant,
	} {
		found := check()
		// A check that was cut short has proved nothing either way.
		if err := ctx.Err(); err != nil {
			return Verdict{Counterexample: fail("cancelled", diag.Textf("the verification was stopped before its end"))}, err
		}
		if found != nil {
			return Verdict{Counterexample: found}, nil
		}
	}
	return Verdict{RoleClasses: len(v.roleClasses), Cells: v.cells, Commands: v.commands}, nil
}

type verifier struct {
	ctx    context.Context
	policy *rbac.Evaluator
	model  *oohru.Model
	// subjects are the users whom the model must have.
	subjects []rbac.User

	induced       bool
	roleClasses   []*roleClass
	byName, bySet map[string]*roleClass
	sets          *setTree
	resources     []string // the classes
	users         string   // the class
	sessions      string   // the class

	// What this model calls the members data, run and user.
	data, run, user string

	resourceObjects map[string]oohru.Object // by the policy's name
	userObjects     []oohru.Object          // in the order of subjects

	batch           cellBatch
	cells, commands int
}

func (v *verifier) cancelled() bool { return v.ctx.Err() != nil }

// assigned lists a user's roles, with those of their groups.
func (v *verifier) assigned(user rbac.User) []string {
	if p := v.policy.Policy(); len(p.Groups) == 0 && p.Wildcards.Users.IsExact() {
		return user.Roles
	}
	return v.policy.Assigned(user.Name)
}

func fail(code string, text diag.Text) *Counterexample {
	return &Counterexample{Code: code, Text: text}
}

func (v *verifier) checkInvariant() *Counterexample {
	if broken := diag.From(v.model.CheckInvariant()); broken != nil {
		return fail("invariant", broken[0].Text)
	}
	return nil
}
