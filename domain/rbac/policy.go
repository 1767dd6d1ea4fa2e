// Package rbac is the role policy: its parts, its validity, its edits, its
// findings, and a plain evaluator of who can do what. It knows nothing of OOHRU.
package rbac

import (
	"iter"
	"slices"

	"rolewright/domain/wildcard"
)

// Call is the right to run an active object.
const Call = "call"

// Hierarchy is the kind of a role hierarchy. The zero value means TopDown.
type Hierarchy string

// The hierarchy kinds. In all of them "a inherits b" means that a holds all that b holds.
const (
	Flat       Hierarchy = "flat"
	TopDown    Hierarchy = "top-down"
	StrictLeaf Hierarchy = "strict-leaf"
	Leaf       Hierarchy = "leaf"
	Covering   Hierarchy = "covering"
)

// Hierarchies lists every kind.
func Hierarchies() []Hierarchy {
	return []Hierarchy{Flat, TopDown, StrictLeaf, Leaf, Covering}
}

// BottomUp reports whether heirs are drawn above the roles that they inherit.
func (h Hierarchy) BottomUp() bool {
	return h == StrictLeaf || h == Leaf || h == Covering
}

// Policy is a role policy as its author wrote it; the order of each list is kept.
// Edits return a new Policy that shares memory with the old one, so treat a
// Policy as read-only once it has been passed to any function.
type Policy struct {
	Name        string
	Description string
	Hierarchy   Hierarchy
	// Rights, when not empty, fixes the order of rights and allows no other but Call.
	Rights      []string
	Objects     []Object
	Permissions []Permission
	Roles       []Role
	Users       []User
	// Groups share one name space with Users.
	Groups    []Group
	Wildcards Wildcards
	// Omitted says what an import had to leave out, by which answers may be incomplete.
	Omitted []string
	// CasbinModel is the model.conf that the policy was read under, for an export that goes back to it. It never changes access.
	CasbinModel string
	// Sessions are role sets that people are expected to use together.
	Sessions    [][]string
	Constraints []Constraint
	Assertions  []Assertion
	// Requirements are the assertions about everyone at once.
	Requirements []Requirement
	// Layout holds the centres of roles on the canvas. It never changes access.
	Layout map[string]Point
}

// Object is something that access is given to. Only an active one takes Call.
type Object struct {
	Name        string
	Type        string
	Active      bool
	Description string
}

// Grant gives rights on one object.
type Grant struct {
	Object string
	Rights []string
}

// Permission is a named set of grants.
type Permission struct {
	Name   string
	Grants []Grant
}

// Role holds its own grants, its named permissions, and all that it inherits.
type Role struct {
	Name        string
	Description string
	Inherits    []string
	Permissions []string
	Grants      []Grant
}

// User is authorised for the assigned roles, those of their groups, and all that these inherit.
type User struct {
	Name  string
	Roles []string
}

// Group gives its members its roles, and those of the groups that it is in.
type Group struct {
	Name  string
	Roles []string
	// Members are users and groups.
	Members []string
	// External says that it has members whom the policy does not list. It then counts as a user too, and stands for them.
	External bool
}

// Wildcards holds the rule by which the names of each kind cover others. With none, a name is only itself.
// A grant gives each right that its right covers, on each object that its object covers, listed or not.
// Whoever is covered by the name of a user or a group has its roles.
type Wildcards struct {
	Objects, Rights, Users wildcard.Rule
}

// CoverAccess reports whether a grant can give more than its own object and right.
func (w Wildcards) CoverAccess() bool { return !w.Objects.IsExact() || !w.Rights.IsExact() }

// ConstraintKind says what a constraint limits.
type ConstraintKind string

// A Static constraint limits a user's authorised roles, a Dynamic one the roles of a session.
const (
	Static  ConstraintKind = "static"
	Dynamic ConstraintKind = "dynamic"
)

// Constraint allows at most Max of Roles together, inherited roles included.
type Constraint struct {
	Kind  ConstraintKind `json:"kind"`
	Roles []string       `json:"roles"`
	Max   int            `json:"max"`
}

// Question asks whether a user, or else a role, may use a right on an object.
type Question struct {
	User   string `json:"user,omitempty"`
	Role   string `json:"role,omitempty"`
	Right  string `json:"right"`
	Object string `json:"object"`
}

// Assertion states the answer that a question must have.
type Assertion struct {
	Question
	Can bool `json:"can"`
}

// Point is a position on the canvas.
type Point struct {
	X int `json:"x"`
	Y int `json:"y"`
}

// Access is an elementary permission: one right on one object.
type Access struct {
	Object string `json:"object"`
	Right  string `json:"right"`
}

// AccessesOf lists the accesses that grants name, in their order. Patterns stay as they are.
func AccessesOf(grants []Grant) (accesses []Access) {
	for _, grant := range grants {
		for _, right := range grant.Rights {
			accesses = append(accesses, Access{grant.Object, right})
		}
	}
	return accesses
}

// Kind returns the hierarchy kind, with the default filled in.
func (p *Policy) Kind() Hierarchy {
	if p.Hierarchy == "" {
		return TopDown
	}
	return p.Hierarchy
}

// Subjects lists whose access there is to tell: the users, and then each external group as a user.
func (p *Policy) Subjects() []User {
	subjects := slices.Clip(p.Users)
	for _, group := range p.Groups {
		if group.External {
			subjects = append(subjects, User{group.Name, group.Roles})
		}
	}
	return subjects
}

// SubjectNames yields the names of Subjects.
func (p *Policy) SubjectNames() iter.Seq[string] {
	return namesOf(p.Subjects(), func(u *User) string { return u.Name })
}

// UsersAndGroups lists the names of the users and then of all the groups, which share one name space.
func (p *Policy) UsersAndGroups() []string {
	return slices.AppendSeq(slices.Collect(p.Names(PartUser)), p.Names(PartGroup))
}
