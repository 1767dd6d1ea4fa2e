package rbac

import (
	"slices"

	"rolewright/domain/diag"
)

// Op is what an Edit does.
type Op string

// The operations, each with the fields of Edit that it reads.
const (
	OpSetName        Op = "set-name"        // To
	OpSetDescription Op = "set-description" // To
	OpSetHierarchy   Op = "set-hierarchy"   // To; going flat drops the links, and with On each role first copies what it inherits
	OpAdd            Op = "add"             // Part, Name; On for an external group; At for a role; Active, and To as the type, for an object
	OpRename         Op = "rename"          // Part, Name, To
	OpRemove         Op = "remove"          // Part, Name; every reference to it goes too
	OpDescribe       Op = "describe"        // Part (a role or an object), Name, To
	OpSetObject      Op = "set-object"      // Name, To as the type, Active
	OpMove           Op = "move"            // Name of a role, At
	OpClearLayout    Op = "clear-layout"    // nothing
	OpInherit        Op = "inherit"         // Name of the heir, To the parent, On
	OpGrant          Op = "grant"           // Part (a role, the default, or a permission), Name, Object, Right, On
	OpInclude        Op = "include"         // Name of a role, To a named permission, On
	OpAssign         Op = "assign"          // Name of a user or a group, To a role, On
	OpJoin           Op = "join"            // Name of a user or a group, To a group, On
	OpSetExternal    Op = "set-external"    // Name of a group, On
	OpSetWildcards   Op = "set-wildcards"   // Part (objects, rights or users, in the singular), To a rule or nothing
	OpForget         Op = "forget"          // To, one of the notes in Omitted
	OpSession        Op = "session"         // Roles, On
	OpConstraint     Op = "constraint"      // Constraint, On
	OpAssertion      Op = "assertion"       // Assertion, On
	OpRequirement    Op = "requirement"     // Requirement, On
	OpDuplicate      Op = "duplicate"       // Name of a role, To the name of its copy, At; the copy has no users or heirs
	OpMerge          Op = "merge"           // Name of the role that stays, Roles that go into it; To, if it takes a new name
	OpExtract        Op = "extract"         // Roles, Name of a new parent for what they share, At; On lets the hierarchy kind change to allow it
	OpCopyRow        Op = "copy-row"        // Name of a role, To the role that gets what it holds: in place of its own, or with On beside them
)

// Edit is one change to a policy.
type Edit struct {
	Op   Op     `json:"op"`
	Part Part   `json:"part,omitempty"`
	Name string `json:"name,omitempty"`
	// To is the new name, the new text, or the other end of a link.
	To string `json:"to,omitempty"`
	// On sets or clears. Setting what is set, or clearing what is clear, changes nothing.
	On          bool         `json:"on,omitempty"`
	Object      string       `json:"object,omitempty"`
	Right       string       `json:"right,omitempty"`
	Active      bool         `json:"active,omitempty"`
	At          *Point       `json:"at,omitempty"`
	Roles       []string     `json:"roles,omitempty"`
	Constraint  *Constraint  `json:"constraint,omitempty"`
	Assertion   *Assertion   `json:"assertion,omitempty"`
	Requirement *Requirement `json:"requirement,omitempty"`
}

// Apply returns the policy that the edits make of p. It leaves p as it is and
// shares with it all that did not change. If an edit is refused, or the result
// is not valid, there is no new policy, and diag.From reads the cause.
func Apply(p *Policy, edits ...Edit) (*Policy, error) {
	d := newEditing(p)
	edits, err := d.applyAll(edits)
	if err != nil {
		return nil, err
	}
	if err := Validate(d.Policy); err != nil {
		return nil, d.blameLink(err, edits)
	}
	return d.Policy, nil
}

// applyAll leaves the result to be validated, and returns the edits as they were understood.
func (d *editing) applyAll(edits []Edit) ([]Edit, error) {
	edits = slices.Clone(edits)
	for i, edit := range edits {
		edits[i] = edit.cleaned()
	}
	for rest := edits; len(rest) > 0; {
		run := runOf(rest)
		if err := d.apply(run); err != nil {
			return nil, err
		}
		rest = rest[len(run):]
		if len(rest) == 0 || rest[0].Op != OpGrant {
			d.sweep()
		}
	}
	return edits, nil
}

// runOf returns the first edit, and with a removal all those of the same part
// that follow it: one pass over the policy then serves them all.
func runOf(edits []Edit) []Edit {
	n := 1
	for edits[0].Op == OpRemove && n < len(edits) && edits[n].Op == OpRemove && edits[n].Part == edits[0].Part {
		n++
	}
	return edits[:n]
}

func (d *editing) apply(run []Edit) error {
	switch e := run[0]; e.Op {
	case OpSetName:
		d.Name = e.To
	case OpSetDescription:
		d.Description = e.To
	case OpSetHierarchy:
		return d.setHierarchy(Hierarchy(e.To), e.On)
	case OpAdd:
		return d.add(e)
	case OpRename:
		return d.rename(e)
	case OpRemove:
		return d.remove(run)
	case OpDescribe:
		return d.describe(e)
	case OpSetObject:
		return d.setObject(e)
	case OpMove:
		return d.move(e)
	case OpClearLayout:
		d.Layout, d.ownsLayout = nil, false
	case OpInherit, OpInclude, OpAssign, OpJoin:
		return d.link(e)
	case OpSetExternal:
		return d.setExternal(e)
	case OpSetWildcards:
		return d.setWildcards(e)
	case OpForget:
		d.Omitted = setName(d.Omitted, e.To, false)
	case OpGrant:
		return d.grant(e)
	case OpSession, OpConstraint, OpAssertion, OpRequirement:
		return d.rule(e)
	case OpDuplicate:
		return d.duplicate(e)
	case OpMerge:
		return d.merge(e)
	case OpExtract:
		return d.extract(e)
	case OpCopyRow:
		return d.copyRow(e)
	default:
		return diag.New("bad-edit", "there is no edit “%s”", string(e.Op))
	}
	return nil
}

// cleaned returns the edit with clean names, and sharing no memory with the caller's.
func (e Edit) cleaned() Edit {
	e.Name, e.Object, e.Right, e.Roles = CleanName(e.Name), CleanName(e.Object), CleanName(e.Right), cleanNames(e.Roles)
	if e.Op != OpSetDescription && e.Op != OpDescribe && e.Op != OpForget {
		e.To = CleanName(e.To)
	}
	if e.Op == OpGrant && e.Part == "" {
		e.Part = PartRole
	}
	if c := e.Constraint; c != nil {
		e.Constraint = &Constraint{Kind: c.Kind, Roles: cleanNames(c.Roles), Max: c.Max}
	}
	if a := e.Assertion; a != nil {
		e.Assertion = &Assertion{Question{CleanName(a.User), CleanName(a.Role), CleanName(a.Right), CleanName(a.Object)}, a.Can}
	}
	if e.Requirement != nil {
		e.Requirement = e.Requirement.cleaned()
	}
	return e
}

func cleanNames(names []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		names[i] = CleanName(name)
	}
	return names
}

func (e Edit) wrongPart() error {
	return diag.New("bad-edit", "the edit “%s” does not apply to the part “%s”", string(e.Op), string(e.Part))
}

func (e Edit) lacks(field string) error {
	return diag.New("bad-edit", "the edit “%s” needs the field “%s”", string(e.Op), field)
}
