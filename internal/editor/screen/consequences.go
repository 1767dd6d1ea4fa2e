package screen

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// A change takes access from many when this many users lose some, or this many accesses are lost in all.
const manyUsers, manyAccesses = 5, 20

// Consequences is what a change of a policy does, for its author to read.
type Consequences struct {
	rbac.Impact
	// Renames are what the figures take to be the same thing under a new name.
	Renames []rbac.Edit
	// Lost are the first rules that go, or change, with something that is removed.
	Lost []diag.Text
	// ByRoles says that no user gains or loses, and that Balance is about roles.
	ByRoles bool
	Balance rbac.Balance
	// TakesFromMany counts roles in a policy that has no users.
	TakesFromMany bool
}

// ConsequencesOf compares two policies. edits are those that led from one to the other, if that is known.
func ConsequencesOf(before, after *rbac.Evaluator, edits []rbac.Edit) (*Consequences, error) {
	var renames []rbac.Edit
	if len(edits) == 0 || slices.ContainsFunc(edits, func(e rbac.Edit) bool { return e.Op == rbac.OpRename }) {
		renames = rbac.Renames(before, after, edits...)
	}
	before, err := before.Renamed(renames)
	if err != nil {
		return nil, err
	}
	c := ConsequencesByName(before, after)
	c.Renames = renames
	// The rules of merged roles follow them. That is worth a question only if one is then broken.
	if len(edits) == 1 && edits[0].Op == rbac.OpMerge && c.Broken == 0 {
		c.Lost = nil
	}
	return c, nil
}

// ConsequencesByName takes nothing for a rename.
func ConsequencesByName(before, after *rbac.Evaluator) *Consequences {
	c := &Consequences{Impact: rbac.ImpactOf(before, after)}
	c.Balance, c.ByRoles = c.Users, c.Users.IsZero()
	if c.ByRoles {
		c.Balance = c.Roles
	}
	if lost := c.Balance.Lost; !c.ByRoles || len(before.Policy().Subjects()) == 0 {
		c.TakesFromMany = lost.Subjects >= manyUsers || lost.Accesses >= manyAccesses || c.Balance.Partial
	}
	c.Lost = safeguardsLostByRemoval(before, after)
	return c
}

// NeedsConsent reports whether the author is asked before the change is made.
func (c *Consequences) NeedsConsent() bool {
	return c.TakesFromMany || len(c.Lost) > 0 || len(c.Breaches) > 0 && c.Breaches[0].Held
}

// Digest changes with all that the author is told, so that consent is to these consequences alone.
func (c *Consequences) Digest() string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, c.Impact, c.Lost)))
}

// Headline says in a sentence who gains and who loses.
func (c *Consequences) Headline() diag.Text {
	b := c.Balance
	var text diag.Text
	switch {
	case b.IsZero():
		return diag.Textf("Nobody gains or loses access.")
	case b.Gained.Subjects+b.Lost.Subjects == 0:
		return diag.Textf("There is too much to count who gains and loses.")
	case b.Lost.Subjects == 0:
		text = TallyText(b.Gained, true)
	case b.Gained.Subjects == 0:
		text = TallyText(b.Lost, false)
	default:
		text = diag.Textf("%s; %s", TallyText(b.Gained, true), TallyText(b.Lost, false))
	}
	if b.Partial {
		text = diag.Textf("%s, and there may be more", text)
	}
	if c.ByRoles {
		return diag.Textf("No user is affected, only roles: %s.", text)
	}
	return diag.Textf("As a result, %s.", text)
}

// TallyText names the first who gain or lose, and the access if it is one and the same for all.
func TallyText(t rbac.Tally, gained bool) diag.Text {
	const named = 3
	var names []string
	for _, shift := range t.First[:min(len(t.First), named)] {
		names = append(names, shift.Subject)
	}
	var who any = strings.Join(names, ", ")
	if t.Subjects > named {
		who = diag.Textf("%s and %d others", who, t.Subjects-named)
	}
	what, one := diag.Textf("%d accesses", t.Accesses), t.First[0].First[0]
	if t.Accesses == len(t.First) && t.Subjects == t.Accesses && !slices.ContainsFunc(t.First, func(s rbac.Shift) bool { return s.First[0] != one }) {
		what = diag.Textf("“%s” on “%s”", one.Right, one.Object)
	}
	switch {
	case gained && t.Subjects == 1:
		return diag.Textf("%s gains %s", who, what)
	case gained:
		return diag.Textf("%s gain %s", who, what)
	case t.Subjects == 1:
		return diag.Textf("%s loses %s", who, what)
	}
	return diag.Textf("%s lose %s", who, what)
}
