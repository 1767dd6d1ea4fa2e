// Package builder builds a policy from the rules of an imported file, one rule at
// a time. It keeps the import within the limits, and ties each mistake to its line.
package builder

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/kube"
	"rolewright/domain/rbac"
	"rolewright/internal/numbering"
)

// Use is the right on a permission that is only a name.
const Use = "use"

// MaxRules limits the grants, links and assignments of an imported policy.
const MaxRules = 2_000_000

const (
	maxAccesses = 8_000_000
	maxMistakes = 20
	maxOmitted  = 20
	maxWarnings = 1_000
)

// pair is an object's number, then a right's.
type pair uint64

// names numbers the names of one kind, and remembers where each first stood.
type names struct {
	ids    numbering.Table
	list   []string
	places []diag.Position
	// descriptions are few, and go by name.
	descriptions map[string]string
}

// Builder is a policy in the making. The zero value is ready; names must be clean.
type Builder struct {
	// Wildcards go into the policy as they are.
	Wildcards rbac.Wildcards
	// Afford, if set, is asked before the rules grow to a number. Its error stops the import, and is kept in Unafforded.
	Afford     func(rules int) error
	Unafforded error

	roles, users, objects, rights, groups names

	grants     [][]pair  // by role
	parents    [][]int32 // by role
	assigned   [][]int32 // by user
	allowed    [][]pair  // by user: access that has no role yet
	groupParts []group
	linkPlaces map[[2]int32]diag.Position
	checked    *rbac.Evaluator

	rules, accesses    int
	afforded, madeUp   int
	overLimit, found   bool
	mistakes, warnings diag.List
	unlisted           int
	omitted            diag.List
	moreOmitted        int
}

// Warn notes a rule that was narrowed, skipped or guessed.
func (b *Builder) Warn(at diag.Position, warning *diag.Diagnostic) {
	if len(b.warnings) < maxWarnings {
		b.warnings = append(b.warnings, warning.At(at))
	} else {
		b.unlisted++
	}
}

// Omit is Warn for something that may give access and is left out. The policy remembers it.
func (b *Builder) Omit(at diag.Position, warning *diag.Diagnostic) {
	b.Warn(at, warning)
	if len(b.omitted) == maxOmitted {
		b.moreOmitted++
		return
	}
	// Without its folder, so that equal files give equal policies.
	at.File = at.File[strings.LastIndexAny(at.File, `/\`)+1:]
	b.omitted = append(b.omitted, &diag.Diagnostic{Text: warning.Text, Position: at})
}

// Omissions lists the first of what Omit was told.
func (b *Builder) Omissions() diag.List { return b.omitted }

// Warnings lists what Warn was told.
func (b *Builder) Warnings() diag.List {
	if b.unlisted == 0 {
		return b.warnings
	}
	return append(b.warnings[:maxWarnings:maxWarnings], diag.New("more-warnings", "further warnings, not listed: %d", b.unlisted))
}

// Refuse notes a mistake, after which the builder gives no policy.
func (b *Builder) Refuse(at diag.Position, mistake *diag.Diagnostic) {
	if !b.Stopped() {
		b.mistakes = append(b.mistakes, mistake.At(at))
		b.overLimit = mistake.Code == diag.CodeLimit
	}
}

// Stopped reports that reading further is of no use.
func (b *Builder) Stopped() bool { return b.overLimit || len(b.mistakes) >= maxMistakes }

// Err returns the mistakes so far, or nil.
func (b *Builder) Err() error { return cmp.Or(b.Unafforded, b.mistakes.Err()) }

func (n *names) id(name string, at diag.Position) (id int32, added bool) {
	id, added = n.ids.Add(name)
	if added {
		// A copy, so that the policy does not keep the whole file in memory.
		n.list, n.places = push(n.list, strings.Clone(name)), push(n.places, at)
	}
	return id, added
}

// push doubles a full list. On a long one append adds only a quarter, and so copies each item five times.
func push[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list)+1)
	}
	return append(list, item)
}

func (b *Builder) role(name string, at diag.Position) int32 {
	id, added := b.roles.id(name, at)
	if added {
		b.grants, b.parents = append(b.grants, nil), append(b.parents, nil)
		if id == rbac.MaxRoles {
			b.Refuse(at, TooManyRoles())
		}
	}
	return id
}

// TooManyRoles is the refusal of an import past rbac.MaxRoles.
func TooManyRoles() *diag.Diagnostic {
	return diag.New(diag.CodeLimit, "there are more roles than the limit of %d", rbac.MaxRoles)
}

func (b *Builder) user(name string, at diag.Position) int32 {
	id, added := b.users.id(name, at)
	if added {
		b.assigned, b.allowed = push(b.assigned, nil), push(b.allowed, nil)
		if id == rbac.MaxUsers {
			b.Refuse(at, diag.New(diag.CodeLimit, "there are more users than the limit of %d", rbac.MaxUsers))
		}
	}
	return id
}

func (b *Builder) object(name string, at diag.Position) int32 {
	id, added := b.objects.id(name, at)
	if added && id == rbac.MaxObjects {
		b.Refuse(at, diag.New(diag.CodeLimit, "there are more objects than the limit of %d", rbac.MaxObjects))
	}
	return id
}

func (b *Builder) right(name string, at diag.Position) int32 {
	id, added := b.rights.id(name, at)
	if added && id == rbac.MaxObjects {
		b.Refuse(at, diag.New(diag.CodeLimit, "there are more rights than the limit of %d", rbac.MaxObjects))
	}
	return id
}

func (b *Builder) pair(object, right string, at diag.Position) pair {
	return pair(b.right(right, at)) | pair(b.object(object, at))<<32
}

// Spend counts rules against MaxRules, and reports whether the import may go on.
func (b *Builder) Spend(rules int, at diag.Position) bool {
	b.rules += rules
	if b.rules > MaxRules && !b.Stopped() {
		b.Refuse(at, diag.New(diag.CodeLimit, "there are more grants, links and assignments than the limit of %d", MaxRules))
	}
	if b.rules > b.afforded && b.Afford != nil && !b.Stopped() {
		b.afforded = min(2*b.rules, MaxRules)
		b.Unafforded = b.Afford(b.afforded)
		b.overLimit = b.Unafforded != nil
	}
	return !b.Stopped()
}

// Role declares a role.
func (b *Builder) Role(name string, at diag.Position) { b.role(name, at) }

// User declares a user.
func (b *Builder) User(name string, at diag.Position) { b.user(name, at) }

// Object declares an object.
func (b *Builder) Object(name string, at diag.Position) { b.object(name, at) }

// DescribeRole gives a role a description, unless that is empty.
func (b *Builder) DescribeRole(name, description string) { b.roles.describe(name, description) }

// DescribeObject is DescribeRole for an object.
func (b *Builder) DescribeObject(name, description string) { b.objects.describe(name, description) }

func (n *names) describe(name, description string) {
	if description == "" {
		return
	}
	if n.descriptions == nil {
		n.descriptions = map[string]string{}
	}
	n.descriptions[strings.Clone(name)] = strings.Clone(description)
}

// HasRole reports whether a role is declared.
func (b *Builder) HasRole(name string) bool {
	_, ok := b.roles.ids.Find(name)
	return ok
}

// Grant gives a role a right on an object.
func (b *Builder) Grant(role, object, right string, at diag.Position) {
	if b.Spend(1, at) {
		id := b.role(role, at)
		b.grants[id] = append(b.grants[id], b.pair(object, right, at))
	}
}

// GrantAll gives a role several rights on an object.
func (b *Builder) GrantAll(role, object string, rights []string, at diag.Position) {
	if b.Spend(len(rights), at) {
		id, on := b.role(role, at), pair(b.object(object, at))<<32
		for _, right := range rights {
			b.grants[id] = push(b.grants[id], on|pair(b.right(right, at)))
		}
	}
}

// Inherit makes one role inherit another.
func (b *Builder) Inherit(heir, parent string, at diag.Position) {
	link := [2]int32{b.role(heir, at), b.role(parent, at)}
	if _, known := b.linkPlaces[link]; !known && b.Spend(1, at) {
		if b.linkPlaces == nil {
			b.linkPlaces = map[[2]int32]diag.Position{}
		}
		b.linkPlaces[link] = at
		b.parents[link[0]] = append(b.parents[link[0]], link[1])
	}
}

// Assign gives a user or a group a role.
func (b *Builder) Assign(user, role string, at diag.Position) {
	if !b.Spend(1, at) {
		return
	}
	if id, ok := b.groups.ids.Find(user); ok {
		b.groupParts[id].roles = append(b.groupParts[id].roles, b.role(role, at))
		return
	}
	id := b.user(user, at)
	b.assigned[id] = append(b.assigned[id], b.role(role, at))
}

// Allow gives a user a right on an object, and leaves it to Policy to find the roles.
func (b *Builder) Allow(user, object, right string, at diag.Position) {
	b.accesses++
	if b.accesses == maxAccesses+1 {
		b.Refuse(at, diag.New(diag.CodeLimit, "the access list has more entries than the limit of %d", maxAccesses))
	}
	if !b.Stopped() {
		id := b.user(user, at)
		b.allowed[id] = append(b.allowed[id], b.pair(object, right, at))
	}
}

// NameClash is the refusal of two things that an import would merge by giving them one name.
func NameClash(name string) *diag.Diagnostic {
	return diag.New("name-clash", "two different things would both be called “%s”: rename one of them", name)
}

// Verbatim is for a system that compares names byte for byte. It writes as %XX what a policy would trim, normalise or refuse.
func Verbatim(name string) string { return kube.Escape(name, "") }
