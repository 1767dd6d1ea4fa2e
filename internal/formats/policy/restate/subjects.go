package restate

import (
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
)

// Covering is a user or a group whose name covers others, with all that it gives them.
type Covering struct {
	Name   string
	Grants []rbac.Grant
}

// Coverings is for a target that can match a subject's name in a rule, but not in an assignment.
// The policy is one that Sessionless gave.
func Coverings(p *rbac.Policy) (coverings []Covering, err error) {
	if p.Wildcards.Users.IsExact() {
		return nil, nil
	}
	index, err := wildcard.NewIndex(p.Wildcards.Users, nil)
	if err != nil {
		return nil, err
	}
	// One wildcard does not have the roles of another that happens to match its text.
	literal := *p
	literal.Wildcards.Users, literal.Assertions, literal.Requirements = "", nil, nil
	e, err := rbac.NewEvaluator(&literal)
	if err != nil {
		return nil, err
	}
	for _, name := range p.UsersAndGroups() {
		if index.IsWildcard(name) {
			coverings = append(coverings, Covering{name, AllGrants(e, e.Assigned(name)...)})
		}
	}
	return coverings, nil
}

// AllGrants lists what some roles hold together, with wildcards as they are written.
func AllGrants(e *rbac.Evaluator, roles ...string) (grants []rbac.Grant) {
	places := map[string]int{}
	for _, source := range e.Grants(roles...) {
		if _, known := places[source.Object]; !known {
			places[source.Object], grants = len(grants), append(grants, rbac.Grant{Object: source.Object})
		}
		grant := &grants[places[source.Object]]
		grant.Rights = append(grant.Rights, source.Right)
	}
	return grants
}
