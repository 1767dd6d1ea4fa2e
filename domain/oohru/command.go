package oohru

import (
	"slices"
	"strings"
)

// Command runs its operators when all its tests hold. Where a test or an
// operator names a class or an object, a parameter of that name comes first.
type Command struct {
	Name   string
	Params []Param
	If     []Test
	Then   []Operator
}

// ParamKind is the type of a parameter that is not tied to one class.
type ParamKind string

// AnyRoleClass takes a class of the kind RoleClass; AnyResource takes an object of any ResourceClass.
const (
	AnyRoleClass ParamKind = "role-class"
	AnyResource  ParamKind = "resource"
)

// Param takes an object of exactly Class, or else what Kind says.
type Param struct {
	Name  string    `json:"name"`
	Class string    `json:"class,omitempty"`
	Kind  ParamKind `json:"kind,omitempty"`
}

// Test holds when the class Empty has no objects, or else when Model.Allows
// gives Row the Right on Target's Member.
type Test struct {
	Target string `json:"target,omitempty"`
	Row    string `json:"row,omitempty"`
	Member string `json:"member,omitempty"`
	Right  string `json:"right,omitempty"`
	Empty  string `json:"empty,omitempty"`
}

// Op is one of the six operators.
type Op string

// Enter and Delete change the cell of a field, Grant and Deprive that of a method.
const (
	Create  Op = "create"
	Destroy Op = "destroy"
	Enter   Op = "enter"
	Delete  Op = "delete"
	Grant   Op = "grant"
	Deprive Op = "deprive"
)

// Operator is an Op with its operands. Create takes Object and Class, Destroy
// takes Object, the others take Target, Row and Member, and Enter and Delete a Right too.
type Operator struct {
	Op     Op     `json:"op"`
	Object string `json:"object,omitempty"`
	Class  string `json:"class,omitempty"`
	Target string `json:"target,omitempty"`
	Row    string `json:"row,omitempty"`
	Member string `json:"member,omitempty"`
	Right  string `json:"right,omitempty"`
}

// Invocation is one of a model's commands with its arguments.
type Invocation struct {
	Command string   `json:"command"`
	Args    []string `json:"args"`
}

// Creates reports whether the parameter names an object that the command
// creates, so that its argument must be a name that is not in use.
func (c Command) Creates(param string) bool {
	first := slices.IndexFunc(c.Then, func(o Operator) bool { return o.Object == param })
	return first >= 0 && c.Then[first].Op == Create
}

// right is the right that o puts into a cell or takes out of it.
func (o Operator) right() string {
	if o.Op == Grant || o.Op == Deprive {
		return Call
	}
	return o.Right
}

// String gives the paper's notation.
func (p Param) String() string {
	switch p.Kind {
	case AnyRoleClass:
		return p.Name + ": role class"
	case AnyResource:
		return p.Name + ": resource"
	}
	return p.Name + ": " + p.Class
}

// String gives the paper's notation.
func (t Test) String() string {
	if t.Empty != "" {
		return "empty(" + t.Empty + ")"
	}
	cell := Place{t.Target, t.Row, t.Member}.String()
	if t.Right == Call {
		return cell + " = 1"
	}
	return t.Right + " ∈ " + cell
}

// String gives the paper's notation.
func (o Operator) String() string {
	cell := o.Row + ", " + o.Target + "." + o.Member + ")"
	switch o.Op {
	case Create:
		return "Create(" + o.Object + ", " + o.Class + ")"
	case Destroy:
		return "Destroy(" + o.Object + ")"
	case Enter:
		return "Enter(" + o.Right + ", " + cell
	case Delete:
		return "Delete(" + o.Right + ", " + cell
	case Grant:
		return "Grant(" + cell
	case Deprive:
		return "Deprive(" + cell
	}
	return string(o.Op)
}

// String gives the paper's notation, with a line for each test and operator.
func (c Command) String() string {
	params := make([]string, len(c.Params))
	for i, p := range c.Params {
		params[i] = p.String()
	}
	lines := []string{c.Name + "(" + strings.Join(params, ", ") + ")"}
	lead := "  if   "
	for _, t := range c.If {
		lines, lead = append(lines, lead+t.String()), "  and  "
	}
	lead = "  then "
	for _, o := range c.Then {
		lines, lead = append(lines, lead+o.String()), "       "
	}
	return strings.Join(lines, "\n")
}
