// Package derive turns a role policy into the OOHRU model that realises it, and
// answers questions about access from that model's matrices.
package derive

import (
	"sync"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/numbering"
)

// MaxFullRoles is the most roles for which the full natural hierarchy is built.
const MaxFullRoles = 12

// The names that every derived model has.
const (
	UsersClass    = "k_U"
	SessionsClass = "k_C"
	DataField     = "data"
	RunMethod     = "run"
	UserMethod    = "user"
	CloseSession  = "CloseSession"
)

// Options choose the construction.
type Options struct {
	// Full gives a flat policy a class for every set of its roles, not only for the sets in use.
	Full bool
}

// Derivation is the model of one policy, with the origin of each of its parts.
// It finds the classes at once, and each matrix and command when it is first
// needed. It is safe for concurrent use; the slices that it returns must not be changed.
type Derivation struct {
	policy       *rbac.Policy
	options      Options
	construction oohru.Construction
	// subjects are the users of the model.
	subjects []rbac.User
	tables

	matrices  []lazyMatrix // by resource class
	names     func() *names
	sessions  func() *sessionIndex
	model     func() *oohru.Model
	users     func() *numbering.Table
	deciders  func() *deciders
	primed    func() *deciders // with the matrices built
	granted   func() [][]pair  // by permission matrix: resource class and right
	assignees func() [][]int32 // by assignment: its users
	classed   func() *classedAssignments
	footprint
}

// tables are what is found at once. A later derivation shares those that its policy leaves as they are,
// so nothing in them is filled in later, and whatever finds one again makes it in new memory.
type tables struct {
	groups groups
	// Each is nil for names that have no wildcards.
	objectIndex, rightIndex *wildcard.Index
	written                 [][]pair // by object: its column before wildcards fill it; nil with no wildcards

	roleID, objectID, rightID map[string]int32
	rights                    []string
	call                      int32 // the number of rbac.Call

	roles       graph     // inheritance between roles
	constraints [][]int32 // by role: the dynamic constraints that list it
	assignments [][]int32 // each sorted set of roles that some user has, as their own or through groups
	assignedTo  [][]int32 // by role: the assignments that have it
	assignment  []int32   // by user

	classes     []roleClass
	hierarchy   graph            // inheritance between role classes
	classBySet  map[string]int32 // natural hierarchies only
	classesWith [][]int32        // by role; natural hierarchies only

	resources  []resourceClass
	resourceOf []int32   // by object
	included   [][]int32 // by role: its named permissions
	includedBy [][]int32 // by named permission: the roles that have it
}

// New derives the model of a policy. It fails for an invalid policy, as
// rbac.Validate does, for Options that do not suit the policy, and for wildcards or groups that fill too many cells.
func New(p *rbac.Policy, options Options) (*Derivation, error) {
	if err := rbac.Validate(p); err != nil {
		return nil, err
	}
	return derive(p, options)
}

// FromEvaluator is like New, and saves validating again a policy that has an evaluator.
func FromEvaluator(e *rbac.Evaluator, options Options) (*Derivation, error) {
	return derive(e.Policy(), options)
}

func derive(p *rbac.Policy, options Options) (*Derivation, error) {
	d := &Derivation{policy: p, options: options, subjects: p.Subjects()}
	switch flat := p.Kind() == rbac.Flat; {
	case options.Full && !flat:
		return nil, diag.New("not-flat", "only a flat policy has a full natural hierarchy, and this one is %s", string(p.Kind())).In("hierarchy")
	case options.Full && len(p.Roles) > MaxFullRoles:
		return nil, diag.New(diag.CodeLimit, "too many roles for a full natural hierarchy: %d, and the limit is %d", len(p.Roles), MaxFullRoles).In("roles")
	case options.Full:
		d.construction = oohru.NaturalFull
	case flat:
		d.construction = oohru.Natural
	default:
		d.construction = oohru.Induced
	}
	d.indexRoles()
	d.indexGroups()
	if err := d.indexAssignments(); err != nil {
		return nil, err
	}
	if err := d.findResourceClasses(); err != nil {
		return nil, err
	}
	d.findRoleClasses()
	d.deferTheRest()
	return d, nil
}

func (d *Derivation) deferTheRest() {
	d.matrices = make([]lazyMatrix, len(d.resources))
	d.names = sync.OnceValue(d.chooseNames)
	d.sessions = sync.OnceValue(d.indexSessions)
	d.model = sync.OnceValue(d.buildModel)
	d.users = sync.OnceValue(d.indexUsers)
	d.deciders = sync.OnceValue(d.prepareDecisions)
	d.primed = sync.OnceValue(d.prepareManyDecisions)
	d.granted = sync.OnceValue(d.indexGrants)
	d.assignees = sync.OnceValue(d.indexAssignees)
	d.classed = sync.OnceValue(d.classAssignments)
	d.deferFootprint()
}

// Policy returns the policy that was derived.
func (d *Derivation) Policy() *rbac.Policy { return d.policy }

// Construction says which hierarchy of role classes the model has.
func (d *Derivation) Construction() oohru.Construction { return d.construction }

// Model returns the model in its initial state. Any part of it can be read,
// however large the whole; call CheckSize before reading all of it.
func (d *Derivation) Model() *oohru.Model { return d.model() }
