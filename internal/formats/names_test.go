package formats_test

import (
	"slices"
	"strings"

	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// awkwardNames mean something to a spreadsheet, to SQL, to an engine or to our own readers.
var awkwardNames = []string{
	"007", "no", "x", "1", "=1+1", "+a", "-b", "@c", "'=d", "'", `"`, `a"b`, "a,b", "a;b", "a|b", "a,=b", "#a", "// a", "a b", `a\`, `\u{41}`,
	"<b>x</b>", "&amp;", "_x0041_", "_x005F_", "$$", "%s", "*", "role:admin", "admin", "user", "role", "notes", "total", "read", "inherited", "p", "g",
	"public", "none", "pg_monitor", "current_user", `x"; DROP TABLE t; --`, "o'neil", "Бухгалтер", "😀", "a\u2028b", "a\u00a0b", "name: a", "[matchers]",
	"`a`", "**a**", "_a_", "[a](b)", ":x:", "a<br>b", "a[^1]", "m²", "~~a~~", "---", `a\|b`,
}

// awkwardPolicy draws a generated policy, often with some of its roles, users and objects renamed.
func awkwardPolicy(t *rapid.T) *rbac.Policy {
	p := policytest.Generate().Draw(t, "policy")
	for _, part := range []rbac.Part{rbac.PartRole, rbac.PartUser, rbac.PartObject} {
		for _, name := range slices.Collect(p.Names(part)) {
			if !rapid.Bool().Draw(t, "rename") {
				continue
			}
			// A name that is taken is refused, and the old one stays.
			to := awkwardNames[rapid.Uint16().Draw(t, "name")*31%uint16(len(awkwardNames))]
			if renamed, err := rbac.Apply(p, rbac.Edit{Op: rbac.OpRename, Part: part, Name: name, To: to}); err == nil {
				p = renamed
			}
		}
	}
	return p
}

// everyAwkwardName gives each name a user, a role and an object. No user has the role of their own name.
func everyAwkwardName() *rbac.Policy {
	p := &rbac.Policy{Hierarchy: rbac.Flat}
	for i, name := range awkwardNames {
		p.Objects = append(p.Objects, rbac.Object{Name: name})
		p.Roles = append(p.Roles, rbac.Role{Name: name, Grants: []rbac.Grant{{Object: name, Rights: []string{"read"}}}})
		p.Users = append(p.Users, rbac.User{Name: name, Roles: []string{awkwardNames[(i+1)%len(awkwardNames)]}})
	}
	return p
}

// longChain has a user and an object at every level of a chain of roles.
func longChain(length int) *rbac.Policy {
	p := &rbac.Policy{}
	for i := range length {
		name := strings.Repeat("i", i+1)
		role := rbac.Role{Name: "r" + name, Grants: []rbac.Grant{{Object: name, Rights: []string{"read"}}}}
		if i > 0 {
			role.Inherits = []string{p.Roles[i-1].Name}
		}
		p.Objects, p.Roles = append(p.Objects, rbac.Object{Name: name}), append(p.Roles, role)
		p.Users = append(p.Users, rbac.User{Name: "u" + name, Roles: []string{role.Name}})
	}
	return p
}
