// Package policyfile reads and writes Rolewright's own policy file, as YAML or JSON.
package policyfile

import (
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/formats/input/source"
	"rolewright/internal/formats/input/tree"
)

// Version is the version of the format that this program reads and writes.
const Version = 1

// Read returns the valid policy in a YAML or JSON file in UTF-8, or diagnostics with line and column.
func Read(name string, data []byte) (*rbac.Policy, error) {
	e, err := Open(name, data)
	if err != nil {
		return nil, err
	}
	return e.Policy(), nil
}

// Open is Read for a caller that will ask questions.
func Open(name string, data []byte) (*rbac.Evaluator, error) {
	documents, err := tree.Parse(source.File{Name: name, Data: data})
	if err != nil {
		return nil, err
	}
	return fromTree(name, documents)
}

func fromTree(name string, documents []tree.Node) (*rbac.Evaluator, error) {
	documents = slices.DeleteFunc(slices.Clone(documents), func(n tree.Node) bool { return n.Kind() == tree.Null })
	if len(documents) == 0 {
		return nil, diag.New("empty", "the file is empty").At(diag.Position{File: name})
	}
	if len(documents) > 1 {
		return nil, diag.New("syntax", "a second document begins here, but a policy file holds one").At(documents[1].Position(name))
	}
	r, root := reader{tree.Reader{File: name}}, documents[0]
	r.version(root.Get("version"))
	if len(r.Mistakes) > 0 {
		return nil, r.Mistakes
	}
	p := r.policy(root)
	if len(r.Mistakes) > 0 {
		return nil, r.Mistakes
	}
	e, err := rbac.NewEvaluator(p)
	if err != nil {
		for _, d := range diag.From(err) {
			locate(d, name, root)
		}
		return nil, err
	}
	return e, nil
}

type reader struct{ tree.Reader }

func (r *reader) version(n tree.Node) {
	if n == nil {
		return
	}
	switch version := r.integer(n); {
	case version > Version:
		r.Report(n, diag.New("newer-version", "the file has version %d, and this program reads version %d: use a newer Rolewright", version, Version))
	case version < Version && len(r.Mistakes) == 0:
		r.Report(n, diag.New("bad-value", "the version of a policy file is %d", Version))
	}
}

func (r *reader) policy(n tree.Node) *rbac.Policy {
	r.Fields(n, "version", "name", "description", "hierarchy", "rights", "objects", "permissions",
		"roles", "users", "sessions", "constraints", "assertions", "layout", "$schema", "groups", "wildcards", "omitted", "casbin-model", "requirements")
	p := &rbac.Policy{
		Name:         r.prose(n.Get("name")),
		Description:  r.prose(n.Get("description")),
		Hierarchy:    rbac.Hierarchy(rbac.CleanName(r.prose(n.Get("hierarchy")))),
		Rights:       r.names(n.Get("rights")),
		Objects:      named(r, n.Get("objects"), r.object),
		Permissions:  named(r, n.Get("permissions"), r.permission),
		Roles:        named(r, n.Get("roles"), r.role),
		Users:        named(r, n.Get("users"), r.user),
		Groups:       named(r, n.Get("groups"), r.group),
		Wildcards:    r.wildcards(n.Get("wildcards")),
		Omitted:      listed(r, n.Get("omitted"), r.prose),
		CasbinModel:  r.prose(n.Get("casbin-model")),
		Sessions:     listed(r, n.Get("sessions"), r.names),
		Constraints:  listed(r, n.Get("constraints"), r.constraint),
		Assertions:   listed(r, n.Get("assertions"), r.assertion),
		Requirements: listed(r, n.Get("requirements"), r.requirement),
	}
	p.Layout = r.layout(n.Get("layout"), p.Roles)
	return p
}

func (r *reader) object(name string, n tree.Node) rbac.Object {
	r.Fields(n, "type", "active", "description")
	return rbac.Object{
		Name:        name,
		Type:        rbac.CleanName(r.prose(n.Get("type"))),
		Active:      r.boolean(n.Get("active")),
		Description: r.prose(n.Get("description")),
	}
}

func (r *reader) grant(object string, n tree.Node) rbac.Grant {
	return rbac.Grant{Object: object, Rights: r.names(n)}
}

func (r *reader) permission(name string, n tree.Node) rbac.Permission {
	return rbac.Permission{Name: name, Grants: named(r, n, r.grant)}
}

func (r *reader) role(name string, n tree.Node) rbac.Role {
	r.Fields(n, "inherits", "permissions", "grants", "description")
	return rbac.Role{
		Name:        name,
		Description: r.prose(n.Get("description")),
		Inherits:    r.names(n.Get("inherits")),
		Permissions: r.names(n.Get("permissions")),
		Grants:      named(r, n.Get("grants"), r.grant),
	}
}

func (r *reader) user(name string, n tree.Node) rbac.User {
	r.Fields(n, "roles")
	return rbac.User{Name: name, Roles: r.names(n.Get("roles"))}
}

func (r *reader) group(name string, n tree.Node) rbac.Group {
	r.Fields(n, "roles", "members", "external")
	return rbac.Group{Name: name, Roles: r.names(n.Get("roles")), Members: r.names(n.Get("members")), External: r.boolean(n.Get("external"))}
}

func (r *reader) wildcards(n tree.Node) rbac.Wildcards {
	r.Fields(n, "objects", "rights", "users")
	rule := func(key string) wildcard.Rule { return wildcard.Rule(rbac.CleanName(r.prose(n.Get(key)))) }
	return rbac.Wildcards{Objects: rule("objects"), Rights: rule("rights"), Users: rule("users")}
}

func (r *reader) constraint(n tree.Node) rbac.Constraint {
	r.Fields(n, "kind", "roles", "max")
	return rbac.Constraint{
		Kind:  rbac.ConstraintKind(r.name(r.required(n, "kind"))),
		Roles: r.names(r.required(n, "roles")),
		Max:   r.integer(r.required(n, "max")),
	}
}

func (r *reader) assertion(n tree.Node) rbac.Assertion {
	r.Fields(n, "user", "role", "can", "cannot", "object")
	right, can := n.Get("can"), true
	if (right == nil) == (n.Get("cannot") == nil) {
		r.Report(n, diag.New("bad-assertion", "an assertion has either “can” or “cannot”"))
	} else if right == nil {
		right, can = n.Get("cannot"), false
	}
	return rbac.Assertion{Can: can, Question: rbac.Question{
		User:   r.name(n.Get("user")),
		Role:   r.name(n.Get("role")),
		Right:  r.name(right),
		Object: r.name(r.required(n, "object")),
	}}
}

func (r *reader) requirement(n tree.Node) rbac.Requirement {
	if both := n.Get("never-both"); both != nil {
		r.Fields(n, "never-both")
		accesses := listed(r, both, func(item tree.Node) rbac.Access {
			r.Fields(item, "can", "object")
			return r.access(item)
		})
		if len(accesses) != 2 {
			r.Report(both, diag.New("bad-assertion", "“never-both” lists two accesses, each with “can” and “object”"))
			return rbac.Requirement{}
		}
		return rbac.Requirement{Kind: rbac.NeverBoth, Access: accesses[0], Other: accesses[1]}
	}
	r.Fields(n, "only", "can", "object", "never-both")
	only := r.required(n, "only")
	r.Fields(only, "users", "roles")
	return rbac.Requirement{Kind: rbac.Only, Access: r.access(n), Users: r.names(only.Get("users")), Roles: r.names(only.Get("roles"))}
}

func (r *reader) access(n tree.Node) rbac.Access {
	return rbac.Access{Right: r.name(r.required(n, "can")), Object: r.name(r.required(n, "object"))}
}

// layout drops the position of a role that is gone, so that removing a role by hand needs no second edit.
func (r *reader) layout(n tree.Node, roles []rbac.Role) map[string]rbac.Point {
	given := map[string]rbac.Point{}
	lines := map[string]int{}
	for key, point := range r.Pairs(n) {
		name := r.name(key)
		if line, repeated := lines[name]; repeated {
			r.Report(key, tree.Repeated(name, line))
		}
		lines[name] = key.Position(r.File).Line
		r.Fields(point, "x", "y")
		given[name] = rbac.Point{X: r.integer(r.required(point, "x")), Y: r.integer(r.required(point, "y"))}
	}
	var kept map[string]rbac.Point
	for _, role := range roles {
		if point, ok := given[role.Name]; ok {
			if kept == nil {
				kept = make(map[string]rbac.Point, len(given))
			}
			kept[role.Name] = point
		}
	}
	return kept
}
