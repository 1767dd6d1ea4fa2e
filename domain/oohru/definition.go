// Package oohru is the object-oriented HRU machine: classes and objects with
// local access matrices, six operators that keep the hierarchy invariant, and
// commands that run whole or not at all. It knows nothing of role policies.
//
// A Model never changes. Running an operator or a command gives a new Model that
// shares nearly all its memory with the old one, so keeping a state, going back
// to it and using it from several goroutines cost nothing.
package oohru

import "iter"

// Call is the right that a method's cell holds when it is 1. No field takes it.
const Call = "call"

// Construction says how a model was made from a role policy. It is empty for any other model.
type Construction string

// The constructions.
const (
	Induced     Construction = "induced"
	Natural     Construction = "natural"
	NaturalFull Construction = "natural-full"
)

// ClassKind says what a class stands for in a role policy. It may be empty.
type ClassKind string

// The kinds of class.
const (
	RoleClass     ClassKind = "role"
	ResourceClass ClassKind = "resource"
	UsersClass    ClassKind = "users"
	SessionsClass ClassKind = "sessions"
)

// Definition is a model as it is written down. Classes and objects share one name space.
type Definition struct {
	Construction Construction
	Rights       []string
	Classes      []Class
	Objects      []Object
	Commands     []Command
}

// Class has the fields and methods that it lists, and those of its parents.
type Class struct {
	Name string
	Kind ClassKind
	// Roles is the set of roles that a role class stands for.
	Roles   []string
	Parents []string
	Fields  []string
	Methods []string
	// Matrix is set only in a Definition; Model.Cells reads a model's.
	Matrix []Cell
}

// Object belongs to one class, and has that class's members.
type Object struct {
	Name  string
	Class string
	// Source is the user or the object of a role policy that it stands for.
	Source string
	// OwnMatrix says that the object's matrix is not a copy of its class's.
	// In a Definition it is needed only to say that the matrix is empty.
	OwnMatrix bool
	// Matrix is set only in a Definition; Model.Cells reads a model's.
	Matrix []Cell
}

// Cell holds the rights of a class or an object, the row, on one member.
type Cell struct {
	Row    string
	Member string
	Rights []string
}

// Place is the address of a cell: Target.M[Row, Member].
type Place struct {
	Target string `json:"target"`
	Row    string `json:"row"`
	Member string `json:"member"`
}

// String gives the paper's notation.
func (p Place) String() string { return p.Target + ".M[" + p.Row + ", " + p.Member + "]" }

// Supplier gives the bulky parts of a model when they are first needed. It must
// always give the same valid answers, and be safe for concurrent use.
type Supplier interface {
	// Matrix yields the cells of a class's matrix in any order.
	Matrix(class string) iter.Seq[Cell]
	// CommandNames lists every command in order.
	CommandNames() []string
	Command(name string) (Command, bool)
}
