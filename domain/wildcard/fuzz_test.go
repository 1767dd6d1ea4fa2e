package wildcard_test

import (
	"regexp"
	"slices"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
)

// areNames keeps to what a policy can hold, and to lengths at which a pattern is quick.
func areNames(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool {
		return len(name) > 60 || rbac.Validate(&rbac.Policy{Objects: []rbac.Object{{Name: name}}}) != nil
	})
}

// inLibrary has no answer where Casbin's function panics.
func inLibrary(rule wildcard.Rule, name, pattern string) (matches, answered bool) {
	defer func() { _ = recover() }()
	if library[rule] == nil {
		return false, false
	}
	return library[rule](name, pattern), true
}

func FuzzPatterns(f *testing.F) {
	for rule := range wildcard.Rules() {
		f.Add(uint8(rule), "/a/*", "/a/{id}/:x", "/a/b/c")
		f.Add(uint8(rule), "{a,b}[!c]?", "^(a|b).*$", "adx")
		f.Add(uint8(rule), "0", `\Q`, "0")
		f.Add(uint8(rule), "10.0.0.0/8", "10.1.0.0/16", "10.1.2.3")
	}
	f.Fuzz(func(t *testing.T, choice uint8, wide, narrow, name string) {
		rule := wildcard.Rules()[int(choice)%len(wildcard.Rules())]
		if !areNames(wide, narrow, name) || wide == narrow {
			return
		}
		x, err := wildcard.NewIndex(rule, []string{wide, narrow})
		if err != nil {
			if diag.From(err) == nil {
				t.Fatalf("not a diagnostic: %v", err)
			}
			return
		}
		covered := slices.Contains(x.Covering(name), 0)
		if want, answered := inLibrary(rule, name, wide); answered && name != wide && covered != want {
			t.Fatalf("%s: %q covers %q: %v, and in Casbin %v", rule, wide, name, covered, want)
		}
		if regex, ok := rule.Regex(wide); ok && regexp.MustCompile(regex).MatchString(name) != covered {
			t.Fatalf("%s: %q covers %q: %v, but not by %q", rule, wide, name, covered, regex)
		}
		if name != narrow && slices.Contains(x.Including(narrow), 0) && slices.Contains(x.Covering(name), 1) && !covered {
			t.Fatalf("%s: %q is said to include %q, but lacks %q", rule, wide, narrow, name)
		}
		rule.Forms(wide)
	})
}

func FuzzFields(f *testing.F) {
	f.Add("exact/glob@keyMatch", "a/b%2F", "c@d", "e@%40")
	f.Fuzz(func(t *testing.T, text, first, second, third string) {
		rule := wildcard.Rule(text)
		if rule.Check() != nil || len(rule.Fields()) > 3 {
			return
		}
		fields := []string{first, second, third}[:len(rule.Fields())]
		if name := rule.Join(fields...); !slices.Equal(rule.Split(name), fields) {
			t.Fatalf("%s: %q are joined as %q, which is %q", rule, fields, name, rule.Split(name))
		}
	})
}
