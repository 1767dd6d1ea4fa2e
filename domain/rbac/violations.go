package rbac

import (
	"iter"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/kube"
	"rolewright/domain/wildcard"
)

// Violation is a user, a group or else a role that breaks a requirement.
type Violation struct {
	User, Role string
	// Routes has one for each access of the requirement.
	Routes []Route
}

// Route is the way by which someone has a grant.
type Route struct {
	// Groups and Roles are as Groups and Path in a Decision.
	Groups, Roles []string
	Grant         Access
}

// Text says who breaks the requirement, and by what route.
func (v Violation) Text() diag.Text {
	texts := make([]diag.Text, len(v.Routes))
	for i, r := range v.Routes {
		steps := r.Roles
		if v.Role == "" {
			steps = slices.Concat([]string{v.User}, r.Groups, steps)
		}
		texts[i] = diag.Textf("“%s” on “%s” (%s)", r.Grant.Right, r.Grant.Object, chain(steps))
	}
	switch {
	case v.Role != "":
		return diag.Textf("the role “%s” has %s", v.Role, texts[0])
	case len(texts) == 1:
		return diag.Textf("“%s” has %s", v.User, texts[0])
	}
	return diag.Textf("“%s” has %s and %s", v.User, texts[0], texts[1])
}

// Violations lists the first few who break a requirement, and counts them all. An external group and a
// wildcard for users stand for those whom the policy does not list. Two accesses count as both even
// if they take two sessions.
//
// Where Only admits by roles alone, a role breaks it too, unless it is one of them, an heir or an ancestor.
func (e *Evaluator) Violations(r Requirement, few int) (first []Violation, count int) {
	for _, explain := range e.violators(r) {
		count++
		if len(first) < few {
			first = append(first, explain())
		}
	}
	return first, count
}

// violators leaves the routes for later, since few of many are shown.
func (e *Evaluator) violators(r Requirement) iter.Seq2[Party, func() Violation] {
	var reaches []reach
	for _, access := range r.Accesses() {
		reaches = append(reaches, e.reachOf(access))
	}
	listed := e.roleIDs(r.Roles)
	admittedRole, admittedSubject := e.marked(e.walk(e.heirs, listed)), map[int32]bool{}
	for _, name := range r.Users {
		if id, ok := e.subjectID.Find(name); ok {
			admittedSubject[id] = true
		}
	}
	return func(yield func(Party, func() Violation) bool) {
		last := ""
		for name, memberships := range e.everyone() {
			assigned := e.rolesOf(memberships)
			if name == last || slices.ContainsFunc(reaches, func(x reach) bool { return !anyMarked(x.usable, assigned) }) ||
				anyMarked(admittedRole, assigned) || slices.ContainsFunc(memberships, func(m membership) bool { return admittedSubject[m.subject] }) {
				continue
			}
			last = name
			if !yield(Party{User: name}, func() Violation { return e.violationBy(name, memberships, reaches) }) {
				return
			}
		}
		if len(r.Roles) == 0 || len(r.Users) > 0 {
			return
		}
		x, inherited := reaches[0], e.marked(e.closure(listed...))
		for role := range int32(len(e.policy.Roles)) {
			explain := func() Violation {
				return Violation{Role: e.roleName(role), Routes: []Route{e.routeAlong(e.pathTo([]int32{role}, x.owns), x)}}
			}
			if x.holds[role] && !admittedRole[role] && !inherited[role] && !yield(Party{Role: e.roleName(role)}, explain) {
				return
			}
		}
	}
}

func (e *Evaluator) violationBy(name string, memberships []membership, reaches []reach) Violation {
	v := Violation{User: name}
	for _, x := range reaches {
		path := e.pathTo(e.rolesOf(memberships), func(role int32) bool { return x.owns(role) && !e.barred[role] })
		route := e.routeAlong(path, x)
		route.Groups = e.routeTo(name, memberships, path[0])
		v.Routes = append(v.Routes, route)
	}
	return v
}

func (e *Evaluator) routeAlong(path []int32, x reach) Route {
	return Route{Roles: e.roleNames(path), Grant: e.access(x.grants[path[len(path)-1]])}
}

// everyone yields the users, the external groups and the wildcards for users, each with its memberships.
// A wildcard comes twice in a row: for all whom it covers, and for one of that very name.
func (e *Evaluator) everyone() iter.Seq2[string, []membership] {
	return func(yield func(string, []membership) bool) {
		for id := range int32(len(e.policy.Users) + len(e.policy.Groups)) {
			name, more := e.subjectName(id), true
			switch group := int(id) - len(e.policy.Users); {
			case group >= 0 && e.policy.Wildcards.Users == wildcard.KubernetesSubjects && (e.policy.Groups[group].External || e.subjectIndex.IsWildcard(name)):
				more = yield(name, e.memberships(name, impliedGroups(name)...))
			case e.subjectIndex != nil && e.subjectIndex.IsWildcard(name):
				// Another pattern may match the text of this one, and not all the names that it stands for.
				more = yield(name, e.membershipsFrom(e.subjectIndex.Including(name))) && yield(name, e.memberships(name))
			case group < 0 || e.policy.Groups[group].External:
				more = yield(name, e.memberships(name))
			}
			if !more {
				return
			}
		}
	}
}

// impliedGroups lists the groups in which Kubernetes puts every member of one.
func impliedGroups(group string) []string {
	switch name := kube.ParseSubject(group).Name; {
	case name == "system:unauthenticated":
		return nil
	case strings.HasPrefix(name, "system:serviceaccounts:"):
		return []string{"group:system:serviceaccounts", "group:system:authenticated"}
	}
	return []string{"group:system:authenticated"}
}

// reach says which roles have some of an access.
type reach struct {
	// grants has such a grant for each role that has one as its own.
	grants map[int32]pair
	// By role: it holds one, and a session of whoever is assigned it can use one.
	holds, usable []bool
}

func (x reach) owns(role int32) bool {
	_, ok := x.grants[role]
	return ok
}

func (e *Evaluator) reachOf(a Access) reach {
	objects := touching(e.objectIndex, e.policy.Wildcards.Objects, a.Object, e.objectID)
	rights := touching(e.rightIndex, e.policy.Wildcards.Rights, a.Right, e.rightID)
	x := reach{grants: map[int32]pair{}}
	var owners, usableOwners []int32
	for role := range int32(len(e.policy.Roles)) {
		grants := e.grantsOf([]int32{role})
		if i := slices.IndexFunc(grants, func(p pair) bool { return objects[p.object()] && rights[p.right()] }); i >= 0 {
			x.grants[role], owners = grants[i], append(owners, role)
			if !e.barred[role] {
				usableOwners = append(usableOwners, role)
			}
		}
	}
	x.holds, x.usable = e.marked(e.walk(e.heirs, owners)), e.marked(e.walk(e.heirs, usableOwners))
	return x
}

// touching marks the listed names that cover a name or a part of it.
func touching(index *wildcard.Index, rule wildcard.Rule, name string, ids map[string]int32) []bool {
	marks := make([]bool, len(ids))
	mark := func(found []int32) {
		for _, id := range found {
			marks[id] = true
		}
	}
	mark(covering(index, name, finder(ids)))
	if index == nil {
		return marks
	}
	mark(index.Including(name))
	for id, part := range index.Overlapping(name) {
		marks[id] = true
		// Two patterns meet in a listed name that both match. Those of Kubernetes are compared exactly.
		if rule != wildcard.Kubernetes {
			mark(index.Covering(part))
		}
	}
	return marks
}

func (e *Evaluator) marked(roles []int32) []bool {
	marks := make([]bool, len(e.policy.Roles))
	for _, role := range roles {
		marks[role] = true
	}
	return marks
}

func anyMarked(marks []bool, roles []int32) bool {
	return slices.ContainsFunc(roles, func(role int32) bool { return marks[role] })
}
