package rbac

import (
	"slices"

	"rolewright/domain/diag"
)

// RequirementKind says what a requirement forbids.
type RequirementKind string

// Only forbids an access to all but some. NeverBoth forbids anyone to have two accesses.
const (
	Only      RequirementKind = "only"
	NeverBoth RequirementKind = "never-both"
)

// Requirement is an assertion about everyone at once. Whoever has a part of an access counts as having it.
type Requirement struct {
	Kind RequirementKind `json:"kind"`
	Access
	// Other is the second access of NeverBoth.
	Other Access `json:"other,omitzero"`
	// Users and Roles are whom Only admits: these users, the members of these groups, and those
	// who are authorised for these roles. With neither, it admits nobody.
	Users []string `json:"users,omitempty"`
	Roles []string `json:"roles,omitempty"`
}

// Accesses lists the one or two accesses that the requirement is about.
func (r Requirement) Accesses() []Access {
	if r.Kind == NeverBoth {
		return []Access{r.Access, r.Other}
	}
	return []Access{r.Access}
}

// Text states the requirement as a sentence.
func (r Requirement) Text() diag.Text {
	switch {
	case r.Kind == NeverBoth:
		return diag.Textf("nobody may have both “%s” on “%s” and “%s” on “%s”", r.Right, r.Object, r.Other.Right, r.Other.Object)
	case len(r.Users) > 0 && len(r.Roles) > 0:
		return diag.Textf("only %s and those in the role %s may have “%s” on “%s”", diag.Names(r.Users), diag.Names(r.Roles), r.Right, r.Object)
	case len(r.Users) > 0:
		return diag.Textf("only %s may have “%s” on “%s”", diag.Names(r.Users), r.Right, r.Object)
	case len(r.Roles) > 0:
		return diag.Textf("only those in the role %s may have “%s” on “%s”", diag.Names(r.Roles), r.Right, r.Object)
	}
	return diag.Textf("nobody may have “%s” on “%s”", r.Right, r.Object)
}

func (r Requirement) same(other Requirement) bool {
	sameAccesses := r.Access == other.Access && r.Other == other.Other || r.Kind == NeverBoth && r.Access == other.Other && r.Other == other.Access
	return r.Kind == other.Kind && sameAccesses && sameNames(r.Users, other.Users) && sameNames(r.Roles, other.Roles)
}

func (r Requirement) cleaned() *Requirement {
	clean := func(a Access) Access { return Access{CleanName(a.Object), CleanName(a.Right)} }
	return &Requirement{r.Kind, clean(r.Access), clean(r.Other), orNil(cleanNames(r.Users)), orNil(cleanNames(r.Roles))}
}

func (r *resolver) requirement(index int, q Requirement) {
	at := func(keys ...string) []string { return itemPath("requirements", index, keys...) }
	switch {
	case q.Kind == Only && q.Other == Access{}:
		r.askedAccess(q.Access, "can", at())
		r.list(PartRole, r.roleID, q.Roles, at("only", "roles")...)
		r.refuseRepeats(q.Users, at("only", "users"))
		for _, name := range q.Users {
			if _, listed := r.subjectID.Find(name); !listed && !r.full() {
				r.report(r.policy.unknownSubject(name), at("only", "users", name)...)
			}
		}
	case q.Kind != NeverBoth || len(q.Users)+len(q.Roles) > 0:
		r.report(diag.New("bad-assertion", "a requirement has either “only” with one access, or “never-both” with two"), at()...)
	case q.Access == q.Other:
		r.report(diag.New("bad-assertion", "“%s” on “%s” is named twice, but two different accesses are needed", q.Right, q.Object), at("never-both")...)
	default:
		r.askedAccess(q.Access, "can", at("never-both"))
		r.askedAccess(q.Other, "can", at("never-both"))
	}
}

// relabelRequirements never weakens one. Who is removed is no longer admitted. A requirement goes
// with its object or right only where no wildcard could still give it.
func (d *editing) relabelRequirements(part Part, l labels) {
	d.Requirements, _ = revise(d.Requirements, func(r Requirement) (_ Requirement, changed, keep bool) {
		keep = true
		follow := func(outlivesRemoval bool, names ...*string) {
			for _, name := range names {
				if to, relabelled := l.name(*name); relabelled && (to != "" || !outlivesRemoval) {
					*name, changed, keep = to, true, keep && to != ""
				}
			}
		}
		switch part {
		case PartRole:
			r.Roles, changed = l.names(r.Roles)
		case PartUser, PartGroup:
			r.Users, changed = l.names(r.Users)
		case PartObject:
			follow(!d.Wildcards.Objects.IsExact(), &r.Object, &r.Other.Object)
		case PartRight:
			follow(!d.Wildcards.Rights.IsExact(), &r.Right, &r.Other.Right)
		}
		return r, changed, keep
	})
}

// assertedRights lists the rights that assertions of any kind name.
func (p *Policy) assertedRights() (rights []string) {
	for _, a := range p.Assertions {
		rights = append(rights, a.Right)
	}
	for _, r := range p.Requirements {
		for _, access := range r.Accesses() {
			rights = append(rights, access.Right)
		}
	}
	return rights
}

// Outcome says whether an assertion of any kind holds.
type Outcome struct {
	Text diag.Text
	// Path is its place, as in a Finding.
	Path  []string
	Holds bool
}

// Outcomes checks the policy's Assertions, and then its Requirements.
func (e *Evaluator) Outcomes() []Outcome {
	outcomes := slices.Grow([]Outcome(nil), len(e.policy.Assertions)+len(e.policy.Requirements))
	for i, a := range e.policy.Assertions {
		outcomes = append(outcomes, Outcome{a.Text(), itemPath("assertions", i), e.Allows(a.Question) == a.Can})
	}
	for i, r := range e.policy.Requirements {
		_, count := e.Violations(r, 0)
		outcomes = append(outcomes, Outcome{r.Text(), itemPath("requirements", i), count == 0})
	}
	return outcomes
}
