package rbac

import "rolewright/domain/diag"

// Reason says why a decision is what it is.
type Reason string

// Granted is the reason of every allowed access; the others are denials.
const (
	Granted       Reason = "granted"
	UnknownUser   Reason = "unknown-user"
	UnknownRole   Reason = "unknown-role"
	UnknownObject Reason = "unknown-object"
	UnknownRight  Reason = "unknown-right"
	NoGrant       Reason = "no-grant"
	Barred        Reason = "barred" // only by a role that no session can use
)

// Decision is the answer to a Question, with its reason.
type Decision struct {
	Allowed bool
	Reason  Reason
	// Path leads from an assigned role, or the role asked about, to the role
	// that has the grant. It is set when the reason is Granted or Barred.
	Path []string
	// Permission is the named permission at the end of Path, or "" for a direct grant.
	Permission string
	Text       diag.Text
}

// Decide answers a question about a user, or about a role when Role is set.
func (e *Evaluator) Decide(q Question) Decision {
	var start []int32
	if q.Role != "" {
		id, ok := e.roleID[q.Role]
		if !ok {
			return e.unknownName(UnknownRole, PartRole, q.Role)
		}
		start = []int32{id}
	} else {
		id, ok := e.userID.Find(q.User)
		if !ok {
			return e.unknownName(UnknownUser, PartUser, q.User)
		}
		start = e.assigned[id]
	}
	object, ok := e.objectID[q.Object]
	if !ok {
		return e.unknownName(UnknownObject, PartObject, q.Object)
	}
	right, ok := e.rightID[q.Right]
	if !ok {
		return e.unknownName(UnknownRight, PartRight, q.Right)
	}
	wanted := pairOf(object, right)
	owner := func(role int32) bool { _, ok := e.owns(role, wanted); return ok }
	if path := e.pathTo(start, func(role int32) bool { return (q.Role != "" || !e.barred[role]) && owner(role) }); path != nil {
		return e.granted(q, path, wanted)
	}
	if path := e.pathTo(start, owner); path != nil {
		return e.barredBy(q, path, wanted)
	}
	return Decision{Reason: NoGrant, Text: e.missing(q, start)}
}

func (e *Evaluator) unknownName(reason Reason, part Part, name string) Decision {
	return Decision{Reason: reason, Text: e.policy.unknown(part, name).Text}
}

func (e *Evaluator) granted(q Question, path []int32, wanted pair) Decision {
	d := Decision{Allowed: true, Reason: Granted, Path: e.roleNames(path)}
	d.Permission, _ = e.owns(path[len(path)-1], wanted)
	owner, route := d.Path[len(d.Path)-1], d.Path
	if q.Role == "" {
		route = append([]string{q.User}, route...)
	}
	d.Text = diag.Textf("“%s” is granted “%s” on “%s”", owner, q.Right, q.Object)
	if d.Permission != "" {
		d.Text = diag.Textf("“%s” has the named permission “%s”, which gives “%s” on “%s”", owner, d.Permission, q.Right, q.Object)
	}
	if len(route) > 1 {
		d.Text = diag.Textf("%s; the path is %s", d.Text, chain(route))
	}
	return d
}

func (e *Evaluator) barredBy(q Question, path []int32, wanted pair) Decision {
	owner := path[len(path)-1]
	d := Decision{Reason: Barred, Path: e.roleNames(path)}
	d.Permission, _ = e.owns(owner, wanted)
	b := e.breaches(Dynamic, e.closure(owner))[0]
	d.Text = diag.Textf("“%s” has “%s” on “%s”, but no session can use that role: %s",
		e.roleName(owner), q.Right, q.Object, e.policy.Constraints[b.constraint].Text())
	return d
}

func (e *Evaluator) missing(q Question, start []int32) diag.Text {
	switch {
	case q.Right == Call && !e.policy.Objects[e.objectID[q.Object]].Active:
		return diag.Textf("“%s” is passive, so nobody can call it", q.Object)
	case q.Role != "":
		return diag.Textf("neither “%s” nor a role that it inherits is granted “%s” on “%s”", q.Role, q.Right, q.Object)
	case len(start) == 0:
		return diag.Textf("“%s” has no roles", q.User)
	}
	return diag.Textf("no role of “%s” (%s) is granted “%s” on “%s”", q.User, diag.Names(e.roleNames(e.closure(start...))), q.Right, q.Object)
}

// Text states the assertion as a sentence.
func (a Assertion) Text() diag.Text {
	switch {
	case a.Role != "" && a.Can:
		return diag.Textf("the role “%s” has “%s” on “%s”", a.Role, a.Right, a.Object)
	case a.Role != "":
		return diag.Textf("the role “%s” does not have “%s” on “%s”", a.Role, a.Right, a.Object)
	case a.Can:
		return diag.Textf("the user “%s” has “%s” on “%s”", a.User, a.Right, a.Object)
	}
	return diag.Textf("the user “%s” does not have “%s” on “%s”", a.User, a.Right, a.Object)
}
