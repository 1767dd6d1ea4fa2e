package scenario

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
)

// policyVersion is the policy as a scenario's permission edits have left it. It is never saved.
type policyVersion struct {
	evaluator *rbac.Evaluator
	// script led to it from the version before.
	script []oohru.Invocation
}

// known returns a mistake for an unknown user, unless that is empty, or role.
func (v *policyVersion) known(user string, roles []string) error {
	if _, ok := v.evaluator.Subject(user); !ok && user != "" {
		return v.mistakeIn(rbac.Question{User: user})
	}
	for _, role := range roles {
		if _, ok := v.evaluator.Role(role); !ok {
			return v.mistakeIn(rbac.Question{Role: role})
		}
	}
	return nil
}

// mistakeIn returns a mistake when the question has a name that the policy lacks.
func (v *policyVersion) mistakeIn(q rbac.Question) error {
	e := v.evaluator
	d := e.Decide(q)
	_, hasUser := e.Subject(q.User)
	_, hasObject := e.Object(q.Object)
	var unlisted string
	switch {
	case d.Reason == rbac.UnknownUser, d.Reason == rbac.UnknownRole:
		return &diag.Diagnostic{Code: string(d.Reason), Text: d.Text}
	case q.Role == "" && !hasUser:
		unlisted = q.User
	case d.Reason == rbac.UnknownObject, d.Reason == rbac.UnknownRight:
		return &diag.Diagnostic{Code: string(d.Reason), Text: d.Text}
	case !hasObject:
		unlisted = q.Object
	case q.Right != rbac.Call && !slices.Contains(e.Rights(), q.Right):
		unlisted = q.Right
	default:
		return nil
	}
	return diag.New("unknown-name", "the model has only the users, objects and rights that the policy lists, and “%s” is none of them", unlisted)
}

// editKey names a permission edit of one version of the policy.
type editKey struct {
	from *policyVersion
	verb Verb
	rbac.Question
}

func (sim *Simulator) planEdit(state State, s Statement) (plan, error) {
	q, from := rbac.Question{Role: s.Roles[0], Right: s.Right, Object: s.Object}, state.policy
	// The first policy knows every right that has commands, even one that nobody holds any more.
	if err := sim.start.policy.mistakeIn(q); err != nil {
		return plan{}, err
	}
	switch had := from.evaluator.Decide(q); {
	case s.Verb != RemovePermission || !had.Allowed:
	case had.Grant != rbac.Access{Object: q.Object, Right: q.Right}:
		return refusedPlan(diag.New("covered", "“%s” has this by a wildcard, from which no part can be taken: remove “%s” on “%s” from “%s”",
			q.Role, had.Grant.Right, had.Grant.Object, had.Path[len(had.Path)-1])), nil
	case len(had.Path) > 1:
		return refusedPlan(diag.New("inherited", "“%s” only inherits “%s” on “%s”, and an heir holds at least as much as its parent: remove it from “%s”",
			q.Role, q.Right, q.Object, had.Path[len(had.Path)-1])), nil
	}
	to, err := sim.edited(from, s.Verb, q)
	if mistakes := diag.From(err); mistakes != nil && mistakes[0].Code == "no-script" {
		return refusedPlan(mistakes[0]), nil
	} else if err != nil {
		return plan{}, err
	}
	p := plan{policy: to, calls: make([]Invocation, len(to.script))}
	p.only.Text = diag.Textf("by the policy, no class gains or loses “%s” on “%s”, so there is no command to run", q.Right, q.Object)
	for i, call := range to.script {
		p.calls[i], err = invoke(state.Model, call.Command, call.Args...)
		if err != nil {
			return plan{}, err
		}
	}
	if s.Reversed {
		slices.Reverse(p.calls)
	}
	return p, nil
}

func (sim *Simulator) edited(from *policyVersion, verb Verb, q rbac.Question) (*policyVersion, error) {
	key := editKey{from, verb, q}
	if known, ok := sim.edits.Get(key); ok {
		return known, nil
	}
	var edits []rbac.Edit
	if verb == RemovePermission {
		edits = spellOut(from.evaluator, q)
	}
	edits = append(edits, grantEdit(q.Role, q.Object, q.Right, verb == AddPermission))
	// A run keeps every state, so the versions share all that they can.
	evaluator, err := from.evaluator.Apply(edits...)
	if err != nil {
		return nil, err
	}
	to := &policyVersion{evaluator: evaluator}
	to.script, err = sim.derivation.Script(from.evaluator.Policy(), evaluator.Policy())
	if err == nil {
		sim.edits.Add(key, to)
	}
	return to, err
}

func grantEdit(role, object, right string, on bool) rbac.Edit {
	return rbac.Edit{Op: rbac.OpGrant, Part: rbac.PartRole, Name: role, Object: object, Right: right, On: on}
}

// spellOut turns the role's named permissions that give the access into its own
// grants, so that it can lose that one access, and no other role loses anything.
func spellOut(e *rbac.Evaluator, q rbac.Question) (edits []rbac.Edit) {
	role, _ := e.Role(q.Role)
	gives := func(g rbac.Grant) bool { return g.Object == q.Object && slices.Contains(g.Rights, q.Right) }
	for _, name := range role.Permissions {
		permission, _ := e.Permission(name)
		if !slices.ContainsFunc(permission.Grants, gives) {
			continue
		}
		edits = append(edits, rbac.Edit{Op: rbac.OpInclude, Name: q.Role, To: name})
		for _, grant := range permission.Grants {
			for _, right := range grant.Rights {
				edits = append(edits, grantEdit(q.Role, grant.Object, right, true))
			}
		}
	}
	return edits
}
