package lessons

import (
	"context"
	"slices"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/policy/restate"
	"rolewright/internal/i18n"
	"rolewright/internal/simulation/scenario"
)

// policyModel is the small policy that a topic works on, with its model.
type policyModel struct {
	*rbac.Evaluator
	derived *derive.Derivation
	model   *oohru.Model
	notes   []string
	// altered says that this is not the model of the policy that was given.
	altered bool
}

func newPolicyModel(p *rbac.Policy, options derive.Options) (*policyModel, error) {
	// Places on the canvas can be far apart, and a lesson's pictures must be compact.
	compact := *p
	compact.Layout = nil
	e, err := rbac.NewEvaluator(&compact)
	if err != nil {
		return nil, err
	}
	d, err := derive.FromEvaluator(e, options)
	if err != nil {
		return nil, err
	}
	return &policyModel{Evaluator: e, derived: d, model: d.Model()}, nil
}

// change is what an adaptation makes of a policy. The zero change leaves it as it is.
type change struct {
	policy *rbac.Policy
	// note says what was changed, or with no policy why the topic cannot be carried.
	note      string
	sameModel bool
}

type adaptation func(context.Context, *policyModel) change

// prepare cuts a policy down to size and adapts it, or says what it lacks.
func prepare(ctx context.Context, e *rbac.Evaluator, adaptations []adaptation) (m *policyModel, lack string, err error) {
	if !slices.ContainsFunc(e.Policy().Roles, func(role rbac.Role) bool { return hasOwn(e, role) }) {
		return nil, i18n.T(ctx, "No role of this policy has a permission yet."), nil
	}
	p, notes := e.Policy(), []string(nil)
	if len(p.Groups) > 0 || p.Wildcards != (rbac.Wildcards{}) {
		e, _, err = restate.Plain(e)
		if tooLarge := diag.From(err); len(tooLarge) > 0 {
			return nil, i18n.T(ctx, "The groups and wildcards of this policy cover too much to be written out for a lesson."), nil
		} else if err != nil {
			return nil, "", err
		}
		p, notes = e.Policy(), []string{i18n.T(ctx, "The paper has no groups or wildcards. Here users have the roles of their groups as their own, and each wildcard is written out over the listed names.")}
	}
	if !fitsScreen(e) {
		cut := excerpted(ctx, e)
		p, notes = cut.policy, append(notes, cut.note)
	}
	altered := len(notes) > 0
	m, err = newPolicyModel(p, derive.Options{})
	if err != nil {
		return nil, "", err
	}
	for _, adapt := range adaptations {
		switch c := adapt(ctx, m); {
		case c.policy != nil:
			m, err = newPolicyModel(c.policy, derive.Options{})
			if err != nil {
				return nil, "", err
			}
			notes, altered = append(notes, c.note), altered || !c.sameModel
		case c.note != "":
			return nil, c.note, nil
		}
	}
	m.notes, m.altered = notes, altered
	return m, "", nil
}

func hasOwn(e *rbac.Evaluator, role rbac.Role) bool {
	gives := func(grant rbac.Grant) bool { return len(grant.Rights) > 0 }
	return slices.ContainsFunc(role.Grants, gives) || slices.ContainsFunc(role.Permissions, func(name string) bool {
		permission, _ := e.Permission(name)
		return slices.ContainsFunc(permission.Grants, gives)
	})
}

func (m *policyModel) roles() []string   { return slices.Collect(m.Policy().Names(rbac.PartRole)) }
func (m *policyModel) objects() []string { return slices.Collect(m.Policy().Names(rbac.PartObject)) }

// held lists all that some role holds.
func (m *policyModel) held() []rbac.Access { return m.Holds(m.roles()...) }

// place is the cell in which a class would have an access.
func (m *policyModel) place(class string, access rbac.Access) oohru.Place {
	object, _, _ := m.derived.Resource(access.Object)
	if access.Right == rbac.Call {
		return oohru.Place{Target: object, Row: class, Member: derive.RunMethod}
	}
	return oohru.Place{Target: object, Row: class, Member: derive.DataField}
}

// unused adds primes to a name until it is not taken.
func unused(name string, taken func(string) bool) string {
	for taken(name) {
		name += "′"
	}
	return name
}

// script writes statements for the simulator, which knows only the policy that was given.
func (m *policyModel) script(calls ...call) (text string) {
	if m.altered {
		return ""
	}
	for _, c := range calls {
		text += scenario.Call(c.Name, c.Args...).String() + "\n"
	}
	return text
}

// refusalScript is script for operators of which the last is refused.
func (m *policyModel) refusalScript(list []oohru.Operator) (text string) {
	if m.altered {
		return ""
	}
	for i, o := range list {
		statement := scenario.Statement{Verb: scenario.RunOperator, Operator: o}
		if i == len(list)-1 {
			statement.Expect = scenario.Refused
		}
		text += statement.String() + "\n"
	}
	return text
}

type call = scenario.Invocation

// session is a user with one role class, whether they are admitted to it or not.
type session struct {
	user  string
	class derive.RoleClass
	// actor is the user's object in the class.
	userObject, sessionObject, actor string
	create, start                    call
	end                              oohru.Command
}

func (m *policyModel) session(user string, class derive.RoleClass) (s session, ok bool) {
	commands, err := m.derived.Session(class.Roles...)
	if err != nil || len(class.Roles) == 0 {
		return s, false
	}
	taken := func(name string) bool { return scenario.Exists(m.model, name) }
	s = session{user: user, class: class, sessionObject: unused("o_c1", taken), actor: unused("o_u1", taken), end: commands.End}
	s.userObject, _ = m.derived.UserObject(user)
	s.create = call{Command: commands.Create, Args: []string{s.sessionObject, s.userObject}}
	s.start = call{Command: commands.Start, Args: []string{s.sessionObject, s.userObject, s.actor}}
	return s, true
}

// sessions lists those that the model admits.
func (m *policyModel) sessions() (admitted []session) {
	for _, class := range m.derived.RoleClasses() {
		for _, user := range m.Policy().Users {
			if s, ok := m.session(user.Name, class); ok && m.model.Holds(oohru.Test{Target: class.Name, Row: s.userObject, Member: derive.UserMethod, Right: oohru.Call}) {
				admitted = append(admitted, s)
			}
		}
	}
	return admitted
}

// bestSession shows the most: its class has parents and rights, and its CreateSession is not too long to read.
func (m *policyModel) bestSession() (best session, ok bool) {
	const readable = 5
	most := -1
	for _, s := range m.sessions() {
		score := min(len(s.create.Then), 2*readable-len(s.create.Then)) + 100
		if len(s.class.Parents) > 0 {
			score += 40
		}
		if len(m.Holds(s.class.Roles...)) > 0 {
			score += 20
		}
		if score > most {
			best, most = s, score
		}
	}
	return best, most >= 0
}
