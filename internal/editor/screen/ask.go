package screen

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
)

// Answer is what the panel "Why can…?" says.
type Answer struct {
	rbac.Question
	// Groups are further ones that the user is taken to be in.
	Groups []string
	// Decision is set when the question names a user or a role.
	Decision *rbac.Decision
	// Cell is the model's cell that allows the access.
	Cell oohru.Place
	// Known says that the policy has the right and the object, or wildcards for them; Roles and Users are then all who have the access.
	Known bool
	// Rights are those that the question's right stands for. Any of them counts.
	Rights []string
	Roles  []string
	Users  []Holder
	// Partial are those who have it on a part of the object alone.
	Partial []Holder
	// Doubts are about names that may be misspelt.
	Doubts diag.List
}

// Holder is someone who can, with the rights that they have of those asked about.
type Holder struct {
	User, Scope string
	Rights      []string
}

// kubernetesWords are what people say for several verbs of Kubernetes.
var kubernetesWords = map[string][]string{
	"read":  {"get", "list", "watch"},
	"write": {"create", "update", "patch", "delete", "deletecollection"},
}

// RightsMeant lists the rights that were typed in one field: one, or several with commas between.
func (s *Screen) RightsMeant(typed string) (rights []string) {
	if s.Has(rbac.PartRight, typed) {
		return []string{typed}
	}
	for word := range strings.SplitSeq(typed, ",") {
		word = rbac.CleanName(word)
		if verbs := kubernetesWords[word]; verbs != nil && s.Policy.Wildcards.Objects == wildcard.Kubernetes && !s.Has(rbac.PartRight, word) {
			rights = append(rights, verbs...)
		} else if word != "" && !slices.Contains(rights, word) {
			rights = append(rights, word)
		}
	}
	if len(rights) == 0 || len(rights) > mostRightsAsked {
		return []string{typed}
	}
	return rights
}

const mostRightsAsked = 16

// Asking returns the query that shows the answer to a question on the role diagram.
func (s *Screen) Asking(q rbac.Question) Query {
	about := "user"
	if q.Role != "" {
		about = "role"
	}
	return s.Query.InView("roles").Select("ask", about).With("who", cmp.Or(q.Role, q.User), "may", q.Right, "on", q.Object)
}

// AskingWhy turns the question of who can to one of them.
func (s *Screen) AskingWhy(h Holder) Query {
	return s.Query.With("ask", "user", "who", h.User, "on", h.Scope, "around", "")
}

// AskingAboutSelection opens the panel with what is selected filled in.
func (s *Screen) AskingAboutSelection() Query {
	return s.Asking(rbac.Question{User: cmp.Or(s.Selected(rbac.PartUser), s.SelectedGroup()), Role: s.Selected(rbac.PartRole), Right: s.Selected(rbac.PartRight), Object: s.Selected(rbac.PartObject)})
}

// Answer answers the query's question. It is nil while the right or the object is missing.
func (s *Screen) Answer(ctx context.Context) (*Answer, error) {
	who := rbac.CleanName(s.Query.Get("who"))
	a := &Answer{Question: rbac.Question{User: who, Right: rbac.CleanName(s.Query.Get("may")), Object: rbac.CleanName(s.Query.Get("on"))}}
	if !s.Query.On("ask") || a.Right == "" || a.Object == "" {
		return nil, nil
	}
	if s.Query.Get("ask") == "role" {
		a.User, a.Role = "", who
	}
	a.Rights = s.RightsMeant(a.Right)
	s.findHolders(a)
	if name := rbac.CleanName(s.Query.Get("in")); name != "" && a.User != "" {
		group, err := s.Evaluator.FindGroup(name)
		a.Groups, a.Doubts = []string{group}, append(a.Doubts, diag.From(err)...)
	}
	if who == "" {
		return a, nil
	}
	// Of several rights, the answer is about one that is allowed, if any is.
	a.Right = a.Rights[max(0, slices.IndexFunc(a.Rights, func(right string) bool {
		return s.Evaluator.Allows(rbac.Question{User: a.User, Role: a.Role, Right: right, Object: a.Object}, a.Groups...)
	}))]
	d, err := s.Derivation(ctx)
	if err != nil {
		return nil, err
	}
	cell, allowed := d.DecideIn(a.Question, a.Groups...)
	explained := s.Evaluator.DecideIn(a.Question, a.Groups...)
	if allowed != explained.Allowed {
		// No answer is better than a wrong one.
		return nil, fmt.Errorf("the model and the policy disagree on %+v", a.Question)
	}
	a.Cell, a.Decision = cell, &explained
	return a, nil
}

func (s *Screen) findHolders(a *Answer) {
	rules, places, roles := s.Policy.Wildcards, map[[2]string]int{}, map[string]bool{}
	var holders []Holder
	add := func(user, scope, right string) {
		key := [2]string{user, scope}
		if _, ok := places[key]; !ok {
			places[key], holders = len(holders), append(holders, Holder{User: user, Scope: scope})
		}
		holders[places[key]].Rights = append(holders[places[key]].Rights, right)
	}
	a.Known = s.Has(rbac.PartObject, a.Object) || !rules.Objects.IsExact()
	for _, right := range a.Rights {
		access := rbac.Access{Object: a.Object, Right: right}
		a.Known = a.Known && (s.Has(rbac.PartRight, right) || !rules.Rights.IsExact())
		withRight, users := s.Evaluator.WhoCan(access)
		for _, role := range withRight {
			if !roles[role] {
				roles[role], a.Roles = true, append(a.Roles, role)
			}
		}
		if !a.Known || !rules.CoverAccess() {
			for _, user := range users {
				add(user, a.Object, right)
			}
			continue
		}
		for _, holder := range s.Evaluator.Holders(access) {
			add(holder.User, holder.Scope, right)
		}
		a.Doubts = s.withDoubts(a.Doubts, rbac.Question{User: a.User, Role: a.Role, Right: right, Object: a.Object})
	}
	for _, holder := range holders {
		if holder.Scope == a.Object {
			a.Users = append(a.Users, holder)
		} else {
			a.Partial = append(a.Partial, holder)
		}
	}
}

// withDoubts adds the doubts about a question that a list does not have yet.
func (s *Screen) withDoubts(doubts diag.List, q rbac.Question) diag.List {
	for _, doubt := range s.Evaluator.Doubts(q) {
		if !slices.ContainsFunc(doubts, func(other *diag.Diagnostic) bool { return other.Error() == doubt.Error() }) {
			doubts = append(doubts, doubt)
		}
	}
	return doubts
}

// Route is one way by which a holder has some rights: groups, then roles, and at the end a grant.
type Route struct {
	Rights, Steps []string
	// Object is that of the grant, which may be a wildcard.
	Object string
}

// Routes says why a holder can. Rights that come the same way share a route.
func (s *Screen) Routes(h Holder) (routes []Route) {
	for _, right := range h.Rights {
		d := s.Evaluator.Decide(rbac.Question{User: h.User, Right: right, Object: h.Scope})
		steps := slices.Concat(d.Groups, d.Path)
		at := slices.IndexFunc(routes, func(r Route) bool { return r.Object == d.Grant.Object && slices.Equal(r.Steps, steps) })
		if at < 0 {
			at, routes = len(routes), append(routes, Route{Steps: steps, Object: d.Grant.Object})
		}
		routes[at].Rights = append(routes[at].Rights, right)
	}
	return routes
}
