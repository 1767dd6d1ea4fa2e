package mining

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"rolewright/domain/diag"
	"rolewright/domain/mining/internal/matrix"
	"rolewright/domain/rbac"
)

// carrier moves the rules of the old policy to the new one, each only if it says the same there.
type carrier struct {
	*draft
	proposal *Proposal
	placeOf  map[string]int32 // by new name
	same     map[string]bool  // by old name: it has the same members
	// By old role: its heirs, and the assignments that have it. By row: its assignments.
	heirs, assignedTo, inRow [][]int32
	// byRole has a row for each new role.
	byRole func() *matrix.Matrix
	meter  *matrix.Meter
}

func newCarrier(ctx context.Context, d *draft, p *Proposal) *carrier {
	c := &carrier{
		draft: d, proposal: p, placeOf: map[string]int32{}, same: map[string]bool{}, meter: unbounded(ctx),
		heirs: make([][]int32, len(d.roles)), assignedTo: make([][]int32, len(d.roles)), inRow: make([][]int32, len(d.matrix.Rows)),
	}
	for id, name := range d.names {
		c.placeOf[name] = int32(id)
	}
	for id, role := range d.roles {
		for _, parent := range role.parents {
			c.heirs[parent] = append(c.heirs[parent], int32(id))
		}
	}
	for id, a := range d.assignments {
		for _, role := range a.roles {
			c.assignedTo[role] = append(c.assignedTo[role], int32(id))
		}
		if a.row >= 0 {
			c.inRow[a.row] = append(c.inRow[a.row], int32(id))
		}
	}
	c.byRole = sync.OnceValue(func() *matrix.Matrix {
		rows := make([]matrix.Row, len(d.Roles))
		for i, role := range d.Roles {
			rows[i].Set = role.Set
		}
		return matrix.New(rows, d.matrix.Widths)
	})
	return c
}

func (d *draft) carryRules(ctx context.Context, p *Proposal) error {
	c := newCarrier(ctx, d, p)
	for _, constraint := range d.policy.Constraints {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.constraint(constraint)
	}
	for _, a := range d.policy.Assertions {
		c.assertion(a)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	// The rest is asked of the new policy. Neither sessions nor requirements change its answers.
	bare := *p.Policy
	e, err := rbac.NewEvaluator(&bare)
	if err != nil {
		return fmt.Errorf("the mined policy is not valid: %s", err.Error())
	}
	for _, session := range d.policy.Sessions {
		c.session(e, session)
	}
	for _, r := range d.policy.Requirements {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.requirement(e, r)
	}
	return nil
}

func (c *carrier) drop(text diag.Text) { c.proposal.Dropped = append(c.proposal.Dropped, text) }

// translate gives the new names of some roles, or drops the rule that names them.
func (c *carrier) translate(rule diag.Text, roles []string, withMembers bool) (names []string, ok bool) {
	var gone, changed []string
	for _, role := range roles {
		name, stays := c.renamed[role]
		if !stays {
			gone = append(gone, role)
		} else if withMembers && !c.sameMembers(role) {
			changed = append(changed, role)
		}
		names = append(names, name)
	}
	if len(gone) > 0 {
		c.drop(diag.Textf("%s. It is dropped, since these roles are gone: %s", rule, diag.Names(gone)))
	} else if len(changed) > 0 {
		c.drop(diag.Textf("%s. It is dropped, since these roles have other members: %s", rule, diag.Names(changed)))
	}
	return names, len(gone)+len(changed) == 0
}

// sameMembers reports whether just the same users and groups are authorised for an old role and for the one that equals it.
func (c *carrier) sameMembers(role string) bool {
	id := c.roleIDs([]string{role})[0]
	if same, known := c.same[role]; known || c.roles[id].mark >= 0 {
		return same || !known
	}
	inherits, had := map[int32]bool{}, map[int32]bool{}
	for queue := []int32{id}; len(queue) > 0; queue = queue[1:] {
		if !inherits[queue[0]] {
			inherits[queue[0]], queue = true, append(queue, c.heirs[queue[0]]...)
			for _, a := range c.assignedTo[queue[0]] {
				had[a] = true
			}
		}
	}
	have, gained := 0, false
	for _, row := range c.rowsOf[c.placeOf[c.renamed[role]]] {
		have += len(c.inRow[row])
		gained = gained || slices.ContainsFunc(c.inRow[row], func(a int32) bool { return !had[a] })
	}
	c.same[role] = !gained && have == len(had)
	return c.same[role]
}

func (c *carrier) constraint(constraint rbac.Constraint) {
	rule := diag.Textf("the constraint that %s", constraint.Text())
	roles, ok := c.translate(rule, constraint.Roles, true)
	if ok && constraint.Kind == rbac.Dynamic && !c.allMarked(constraint.Roles) && c.joins(roles, constraint.Max) {
		c.drop(diag.Textf("%s. It is dropped, since a new role joins what it keeps apart", rule))
	} else if ok {
		constraint.Roles = roles
		c.proposal.Policy.Constraints = append(c.proposal.Policy.Constraints, constraint)
	}
}

// joins reports whether some role holds all that more than a few of these do, so that one session would have it all.
func (c *carrier) joins(roles []string, few int) bool {
	held := map[int32]int{}
	for _, name := range roles {
		for _, role := range c.byRole().AppendHolding(nil, c.Roles[c.placeOf[name]].Set, c.meter) {
			held[role]++
			if held[role] > few {
				return true
			}
		}
	}
	return false
}

func (c *carrier) assertion(a rbac.Assertion) {
	if a.Role != "" {
		roles, ok := c.translate(diag.Textf("the assertion that %s", a.Text()), []string{a.Role}, false)
		if !ok {
			return
		}
		a.Role = roles[0]
	}
	c.proposal.Policy.Assertions = append(c.proposal.Policy.Assertions, a)
}

func (c *carrier) session(e *rbac.Evaluator, session []string) {
	rule := diag.Textf("the session set {%s}", diag.Names(session))
	roles, ok := c.translate(rule, session, false)
	if ok && c.e.SessionAllowed(session...) && !e.SessionAllowed(roles...) {
		c.drop(diag.Textf("%s. It is dropped, since the new roles would break it", rule))
	} else if ok {
		c.proposal.Policy.Sessions = append(c.proposal.Policy.Sessions, roles)
	}
}

func (c *carrier) requirement(e *rbac.Evaluator, old rbac.Requirement) {
	rule, r := diag.Textf("the assertion that %s", old.Text()), old
	roles, ok := c.translate(rule, old.Roles, true)
	r.Roles = roles
	holds := func(e *rbac.Evaluator, r rbac.Requirement) bool {
		_, count := e.Violations(r, 0)
		return count == 0
	}
	if ok && len(r.Roles) > 0 && !holds(e, r) && holds(c.e, old) {
		c.drop(diag.Textf("%s. It is dropped, since the new roles would break it", rule))
	} else if ok {
		c.proposal.Policy.Requirements = append(c.proposal.Policy.Requirements, r)
	}
}
