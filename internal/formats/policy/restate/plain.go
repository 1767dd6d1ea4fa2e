package restate

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/policy/builder"
)

// Abilities say which wildcards a target can hold. One that can hold those of users has groups too.
type Abilities struct{ Access, Subjects bool }

// Plain restates a policy for a system with no groups or wildcards.
func Plain(e *rbac.Evaluator) (*rbac.Evaluator, diag.List, error) { return For(Abilities{}, e) }

// For writes out what a target lacks. Users and external groups then have the roles of their
// groups as their own, and grants name each listed object and right that they cover.
func For(target Abilities, e *rbac.Evaluator) (*rbac.Evaluator, diag.List, error) {
	p := *e.Policy()
	warnings := Omissions(&p)
	access, subjects := !target.Access && p.Wildcards.CoverAccess(), !target.Subjects && (len(p.Groups) > 0 || !p.Wildcards.Users.IsExact())
	if !access && !subjects {
		return e, warnings, nil
	}
	if access {
		warnings = append(warnings, diag.New("narrowed", "the target has no wildcards, so each gives just the objects and rights that the policy lists"))
		if err := listCovered(e, &p); err != nil {
			return nil, nil, err
		}
		p.Wildcards.Objects, p.Wildcards.Rights = "", ""
	}
	if subjects {
		more, err := listSubjects(e, &p)
		if err != nil {
			return nil, nil, err
		}
		warnings = append(warnings, more...)
	}
	p.Assertions, p.Requirements = nil, nil
	plain, err := rbac.NewEvaluator(&p)
	return plain, warnings, err
}

func listSubjects(e *rbac.Evaluator, p *rbac.Policy) (warnings diag.List, err error) {
	if !p.Wildcards.Users.IsExact() {
		warnings = append(warnings, diag.New("narrowed", "the target cannot give roles by the form of a name, so a user whom the policy does not list has none there"))
	}
	if len(p.Groups) > 0 {
		warnings = append(warnings, diag.New("groups", "the export has no groups, so each user has the roles of their groups as their own"))
	}
	p.Users = slices.Clone(p.Subjects())
	assignments := 0
	for i, user := range p.Users {
		p.Users[i] = rbac.User{Name: user.Name, Roles: e.Assigned(user.Name)}
		assignments += len(p.Users[i].Roles)
		if assignments > maxAssignments {
			return nil, TooMuchWritten(maxAssignments)
		}
	}
	p.Groups, p.Wildcards.Users = nil, ""
	return warnings, nil
}

// Plainly adapts the export to a system with no groups or wildcards.
func Plainly(export func(*rbac.Evaluator) (*codec.Export, error)) func(*rbac.Evaluator) (*codec.Export, error) {
	return func(e *rbac.Evaluator) (*codec.Export, error) {
		plain, warnings, err := Plain(e)
		if err != nil {
			return nil, err
		}
		written, err := export(plain)
		if err == nil {
			written.Warnings = append(warnings, written.Warnings...)
		}
		return written, err
	}
}

// Omissions warns that an export lacks what the import did.
func Omissions(p *rbac.Policy) (warnings diag.List) {
	for _, omitted := range p.Omitted {
		warnings = append(warnings, diag.New("incomplete", "answers may be incomplete, since the import left something out: %s", omitted))
	}
	return warnings
}

func listCovered(e *rbac.Evaluator, p *rbac.Policy) error {
	count := 0
	list := func(grants []rbac.Grant) []rbac.Grant {
		if count > builder.MaxRules {
			return nil
		}
		grants = e.Covered(grants)
		for _, grant := range grants {
			count += len(grant.Rights)
		}
		return grants
	}
	p.Roles, p.Permissions = slices.Clone(p.Roles), slices.Clone(p.Permissions)
	for i := range p.Roles {
		p.Roles[i].Grants = list(p.Roles[i].Grants)
	}
	for i := range p.Permissions {
		p.Permissions[i].Grants = list(p.Permissions[i].Grants)
	}
	if count > builder.MaxRules {
		return diag.New(diag.CodeLimit, "written out, the wildcards come to more grants than the limit of %d: use a format that has wildcards", builder.MaxRules)
	}
	return nil
}
