// Package heavy makes files that ask much of a server: small ones that mean a great deal, and large ones.
package heavy

import (
	"bytes"
	"fmt"
	"strings"
)

// File is an input, with the name that tells its format.
type File struct {
	Name string
	Data []byte
}

// each joins what line makes of the numbers below count. A format's every verb takes the number.
func each(count int, separator string, line func(int) string) string {
	var text strings.Builder
	for i := range count {
		if i > 0 {
			text.WriteString(separator)
		}
		text.WriteString(line(i))
	}
	return text.String()
}

func numbered(count int, separator, pattern string) string {
	return each(count, separator, func(i int) string { return strings.ReplaceAll(pattern, "#", fmt.Sprint(i)) })
}

func policy(name string, sections ...string) File {
	return File{name + ".json", []byte(`{"version":1,"name":"` + name + `","rights":["read","write","approve"],` + strings.Join(sections, ",") + "}")}
}

func section(key string, members ...string) string {
	return `"` + key + `":{` + strings.Join(members, ",") + "}"
}

func base(objects int) string {
	return `"base":{"grants":{` + numbered(objects, ",", `"o#":["read","write","approve"]`) + "}}"
}

// Wide has n roles that inherit one, which has three rights on each of n objects of distinct types.
func Wide(n int) File {
	return policy("wide", section("objects", numbered(n, ",", `"o#":{"type":"t#"}`)),
		section("roles", base(n), numbered(n, ",", `"r#":{"inherits":["base"]}`)), section("users", `"u0":{"roles":["r0"]}`))
}

// Crowd has n users, each with a role of their own that inherits three rights on each of n objects of one type.
func Crowd(n int) File {
	return policy("crowd", section("objects", numbered(n, ",", `"o#":{}`)),
		section("roles", base(n), numbered(n, ",", `"r#":{"inherits":["base"]}`)), section("users", numbered(n, ",", `"u#":{"roles":["r#"]}`)))
}

// Deep has a chain of roles, each with an object of its own, and users at its far end.
func Deep(roles, users int) File {
	chain := each(roles, ",", func(i int) string {
		if i == 0 {
			return `"r0":{"grants":{"o0":["read"]}}`
		}
		return fmt.Sprintf(`"r%d":{"inherits":["r%d"],"grants":{"o%[1]d":["read"]}}`, i, i-1)
	})
	return policy("deep", section("objects", numbered(roles, ",", `"o#":{}`)), section("roles", chain),
		section("users", numbered(users, ",", fmt.Sprintf(`"u#":{"roles":["r%d"]}`, roles-1))))
}

// Grouped has n users with a role each, in one group that has n further roles.
func Grouped(n int) File {
	return policy("grouped", `"hierarchy":"flat"`, section("objects", numbered(n, ",", `"o#":{}`)),
		section("roles", numbered(n, ",", `"r#":{"grants":{"o#":["read"]}}`), numbered(n, ",", `"own#":{}`)),
		section("users", numbered(n, ",", `"u#":{"roles":["own#"]}`)),
		section("groups", `"all":{"roles":[`+numbered(n, ",", `"r#"`)+`],"members":[`+numbered(n, ",", `"u#"`)+"]}"))
}

// Shared has n roles that include one named permission, with three rights on each of n objects.
func Shared(n int) File {
	return policy("shared", section("objects", numbered(n, ",", `"o#":{}`)),
		section("permissions", `"all":{`+numbered(n, ",", `"o#":["read","write","approve"]`)+"}"),
		section("roles", numbered(n, ",", `"r#":{"permissions":["all"]}`)), section("users", numbered(n, ",", `"u#":{"roles":["r#"]}`)))
}

// Breached has n users who each break n constraints.
func Breached(n int) File {
	return policy("breached", section("objects", `"o0":{}`),
		section("roles", `"r0":{"grants":{"o0":["read"]}}`, numbered(n, ",", `"s#":{}`), `"all":{"inherits":["r0",`+numbered(n, ",", `"s#"`)+"]}"),
		section("users", numbered(n, ",", `"u#":{"roles":["all"]}`)),
		`"constraints":[`+numbered(n, ",", `{"kind":"static","roles":["r0","s#"],"max":1}`)+"]")
}

// Redundant has n roles that each grant again what one of them inherits, and inherit n/10 roles twice over.
func Redundant(n int) File {
	return policy("redundant", section("objects", numbered(n, ",", `"o#":{}`)),
		section("roles", base(n), numbered(n, ",", `"r#":{"inherits":["base"],"grants":{"o#":["read"]}}`)), section("users", `"u0":{"roles":["r0"]}`))
}

// Starred has n roles with every right on every one of n objects, by wildcards.
func Starred(n int) File {
	return policy("starred", `"wildcards":{"objects":"star","rights":"star"}`, section("objects", `"*":{}`, numbered(n, ",", `"o#":{"type":"t#"}`)),
		section("roles", numbered(n, ",", `"r#":{"grants":{"*":["read","write","approve"]}}`)), section("users", numbered(n, ",", `"u#":{"roles":["r#"]}`)))
}

// Flat has users with three of 500 roles each, so that nearly every user needs a class.
func Flat(users int) File {
	return policy("flat", `"hierarchy":"flat"`, section("objects", numbered(500, ",", `"o#":{}`)), section("roles", numbered(500, ",", `"r#":{"grants":{"o#":["read"]}}`)),
		section("users", each(users, ",", func(i int) string {
			return fmt.Sprintf(`"u%d":{"roles":["r%d","r%d","r%d"]}`, i, i%150, 150+i/150%150, 300+(i*7+i/22500)%200)
		})))
}

// Plain has the shape of Casbin's benchmark: ten users a role, and ten roles an object.
func Plain(roles, users int) File {
	return policy("plain", section("objects", numbered(roles/10, ",", `"o#":{}`)),
		section("roles", each(roles, ",", func(i int) string { return fmt.Sprintf(`"r%d":{"grants":{"o%d":["read"]}}`, i, i/10) })),
		section("users", each(users, ",", func(i int) string { return fmt.Sprintf(`"u%d":{"roles":["r%d"]}`, i, i%roles) })))
}

// Granted has roles with a hundred grants each, among 20,000 objects.
func Granted(roles int) File {
	return policy("granted", section("objects", numbered(20_000, ",", `"o#":{}`)), section("roles", each(roles, ",", func(i int) string {
		return fmt.Sprintf(`"r%d":{"grants":{%s}}`, i, each(100, ",", func(j int) string { return fmt.Sprintf(`"o%d":["read"]`, (i*13+j*199)%20_000) }))
	})), section("users", `"u0":{"roles":["r0"]}`))
}

// List is an access list with five rows a user.
func List(users int) File {
	return File{"list.csv", []byte("user,object,right\n" + each(5*users, "\n", func(i int) string { return fmt.Sprintf("u%d,o%d,read", i/5, i/5%997+i%5) }))}
}

// Matrix is a table of n roles by n objects, all of it marked.
func Matrix(n int) File {
	return File{"matrix.csv", []byte("role," + numbered(n, ",", "o#") + "\n" + numbered(n, "\n", "r#"+strings.Repeat(",x", n)))}
}

// YAML is a policy with many users in YAML.
func YAML(users int) File {
	return File{"users.yaml", []byte("version: 1\nrights: [read]\nobjects: {o0: {}}\nroles: {r0: {grants: {o0: [read]}}}\nusers:\n" + numbered(users, "\n", "  u#: {roles: [r0]}"))}
}

// Aliases is a small YAML policy in which n roles repeat n grants.
func Aliases(n int) File {
	return File{"aliases.yaml", []byte("version: 1\nrights: [read]\nobjects: {" + numbered(n, ", ", "o#: {}") + "}\nroles:\n  base: {grants: &all {" +
		numbered(n, ", ", "o#: [read]") + "}}\n" + numbered(n, "\n", "  r#: {grants: *all}") + "\nusers: {u0: {roles: [r0]}}\n")}
}

// Cells is a written model in which n subjects read each of n files.
func Cells(n int) File {
	var text bytes.Buffer
	text.WriteString("oohru 1\nrights read\nclass S\n methods run\nclass F\n fields d\n" + numbered(n, "\n", "object u#: S") + "\n")
	text.WriteString(numbered(n, "\n", "object o#: F\n"+numbered(n, "\n", " M[u#,d]={read}")))
	return File{"cells.oohru", text.Bytes()}
}

// Members is a written model in which n classes inherit n fields.
func Members(n int) File {
	return File{"members.oohru", []byte("oohru 1\nrights read\nclass S\n methods run\nclass F\n fields " + numbered(n, ",", "f#") + "\n" +
		numbered(n, "\n", "class K#\n parents F") + "\nobject u0: S\nobject o0: K0\n")}
}

// Tall has n roles that inherit n rights on one object, so that one matrix has them all.
func Tall(n int) File {
	return File{"tall.json", []byte(`{"version":1,"name":"tall",` + section("objects", `"o0":{}`) + "," +
		section("roles", `"base":{"grants":{"o0":["read",`+numbered(n, ",", `"x#"`)+"]}}", numbered(n, ",", `"r#":{"inherits":["base"]}`)) + "," +
		section("users", `"u0":{"roles":["r0"]}`) + "}")}
}

// Wordy is Matrix with long names, which a stored policy repeats in every cell.
func Wordy(n int) File {
	return File{"wordy.csv", bytes.ReplaceAll(Matrix(n).Data, []byte(",o"), []byte(","+strings.Repeat("o", 500)))}
}
