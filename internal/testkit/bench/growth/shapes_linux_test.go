package growth

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// shape is a kind of policy that can be made at any size.
type shape struct {
	name string
	make func(size int) input
	// size is that of the smaller input. Work that fills cells has its own, since those may grow as its square.
	size, sizeToFill int
}

// input is a policy's text, with names to ask about.
type input struct {
	text         []byte
	users, roles [2]string
	questions    []rbac.Question
	// granted are accesses that some role has.
	granted [2]rbac.Access
	// change makes a newer version of the text.
	change [2]string
}

var shapes = []shape{
	{"flat", flat, 5000, 5000},
	{"deep", deep, 100, 60},
	{"wide", wide, 1000, 70},
	{"namespaces", namespaces, 100, 20},
	{"groups", groups, 4000, 2000},
	{"constraints", constraints, 2000, 1000},
}

// Names have one width, so that ten times as many are ten times the text.
func role(i int) string   { return fmt.Sprintf("role%05d", i) }
func user(i int) string   { return fmt.Sprintf("user%06d", i) }
func group(i int) string  { return fmt.Sprintf("group%05d", i) }
func object(i int) string { return fmt.Sprintf("object%05d", i) }

// text writes a policy file in which role 0 may read the objects 0 and 1.
type text struct {
	bytes.Buffer
	*rand.Rand
}

func begin(hierarchy rbac.Hierarchy, objects int) *text {
	t := &text{Rand: rand.New(rand.NewPCG(1, 2))}
	t.line("hierarchy: %s\nobjects:", hierarchy)
	for i := range objects {
		t.line("  %s: {type: type%05d}", object(i), i)
	}
	t.line("roles:")
	return t
}

func (t *text) line(format string, args ...any) { fmt.Fprintf(t, format+"\n", args...) }

// some lists different names, drawn from those below a limit.
func (t *text) some(count, limit int, name func(int) string) string {
	names, first := make([]string, count), t.IntN(limit)
	for i := range names {
		names[i] = name(first % limit)
		first += 1 + t.IntN(limit/count)
	}
	return strings.Join(names, ", ")
}

func (t *text) users(count int, roles func(i int) string) {
	t.line("users:\n  %s: {roles: [%s]}", user(0), role(0))
	for i := 1; i < count; i++ {
		t.line("  %s: {roles: [%s]}", user(i), roles(i))
	}
}

func (t *text) input(users, objects int) input {
	in := input{
		text: t.Bytes(), users: [2]string{user(0), user(users - 1)}, roles: [2]string{role(0), role(1)},
		granted: [2]rbac.Access{{Object: object(0), Right: "read"}, {Object: object(1), Right: "read"}},
		change:  [2]string{object(1) + ": [read", object(1) + ": [sign, read"},
	}
	for range users {
		in.questions = append(in.questions, rbac.Question{User: user(t.IntN(users)), Object: object(t.IntN(objects)), Right: "read"})
	}
	return in
}

// flat has 500 roles, and 3 to 8 of them a user.
func flat(users int) input {
	const roles = 500
	t := begin(rbac.Flat, roles+1)
	for i := range roles {
		t.line("  %s: {grants: {%s: [read], %s: [read]}}", role(i), object(i), object(i+1))
	}
	t.users(users, func(int) string { return t.some(3+t.IntN(6), roles, role) })
	return t.input(users, roles)
}

// deep is one chain of roles, each with an object of its own and ten users.
func deep(roles int) input {
	t := begin(rbac.TopDown, roles+1)
	t.line("  %s: {grants: {%s: [read], %s: [read]}}", role(0), object(0), object(1))
	for i := 1; i < roles; i++ {
		t.line("  %s: {inherits: [%s], grants: {%s: [read]}}", role(i), role(i-1), object(i+1))
	}
	t.users(10*roles, func(i int) string { return role(i / 10) })
	return t.input(10*roles, roles)
}

// wide has roles that inherit one base role, which has three rights on as many objects of distinct types.
func wide(roles int) input {
	t := begin(rbac.TopDown, roles)
	t.line("  %s:\n    grants:", role(0))
	for i := range roles {
		t.line("      %s: [read, write, delete]", object(i))
	}
	for i := 1; i < roles; i++ {
		t.line("  %s: {inherits: [%s]}", role(i), role(0))
	}
	t.users(roles, role)
	return t.input(roles, roles)
}

// teams begins a policy of roles in teams of ten, each of which inherits the first of its team.
func teams(roles int) *text {
	t := begin(rbac.TopDown, roles+1)
	for i := range roles {
		parent := role(i - i%10)
		if i%10 == 0 {
			parent = ""
		}
		t.line("  %s: {inherits: [%s], grants: {%s: [read], %s: [read]}}", role(i), parent, object(i), object(i+1))
	}
	return t
}

// groups has groups of four users and a role. Every tenth also holds the next nine.
func groups(count int) input {
	roles, users := count/4, 2*count
	t := teams(roles)
	t.users(users, func(int) string { return "" })
	t.line("groups:")
	for i := range count {
		members := t.some(4, users, user)
		for inner := i + 1; i%10 == 0 && inner < i+10; inner++ {
			members += ", " + group(inner)
		}
		t.line("  %s: {roles: [%s], members: [%s]}", group(i), role(t.IntN(roles)), members)
	}
	return t.input(users, roles)
}

// constraints has a static or a dynamic constraint and an assertion for each role, and three users with two roles.
func constraints(roles int) input {
	t := teams(roles)
	t.users(3*roles, func(int) string { return t.some(2, roles, role) })
	t.line("constraints:")
	for i := range roles {
		other := (i + 10 + t.IntN(roles/2-20)) % roles
		t.line("  - {kind: %s, roles: [%s, %s], max: 1}", []rbac.ConstraintKind{rbac.Static, rbac.Dynamic}[i%2], role(i), role(other))
	}
	t.line("assertions:")
	for i := range roles {
		t.line("  - {role: %s, can: read, object: %s}", role(i), object(i))
	}
	return t.input(3*roles, roles)
}

// namespaces is a Kubernetes cluster with four bindings a namespace.
func namespaces(count int) input {
	return input{
		text: policytest.Cluster(count, 4*count), questions: policytest.ClusterQuestions(count, 4*count),
		users: [2]string{"user:lead-0@example.com", "user:lead-1@example.com"}, roles: [2]string{"admin@team-0", "edit@team-0"},
		granted: [2]rbac.Access{{Object: "pods@team-0", Right: "get"}, {Object: "secrets@team-0", Right: "get"}},
		change:  [2]string{"registry-1", "registry-9"},
	}
}
