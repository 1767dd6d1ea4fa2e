package wildcard_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/casbin/casbin/v2/util"
	"pgregory.net/rapid"

	"rolewright/domain/wildcard"
)

// library holds Casbin's own functions.
var library = map[wildcard.Rule]func(name, pattern string) bool{
	wildcard.KeyMatch: util.KeyMatch, wildcard.KeyMatch2: util.KeyMatch2, wildcard.KeyMatch3: util.KeyMatch3,
	wildcard.KeyMatch4: util.KeyMatch4, wildcard.KeyMatch5: util.KeyMatch5, wildcard.RegexMatch: util.RegexMatch,
	wildcard.GlobMatch: func(name, pattern string) bool {
		matches, _ := util.GlobMatch(name, pattern)
		return matches
	},
}

func joined(parts ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(parts), 1, 4), func(parts []string) string { return strings.Join(parts, "") })
}

var (
	patterns = joined("/", "/a", "a", "b", "/*", "*", "/**", "/:id", "/{id}", "/{x}", ".", "?", "[ab]", "|", "$", "{a,b}")
	requests = joined("/", "/a", "/b", "a", "b", ".", "?", "/ab")
)

func index(t rapid.TB, rule wildcard.Rule, names ...string) *wildcard.Index {
	x, err := wildcard.NewIndex(rule, names)
	if err != nil {
		t.Skip(err)
	}
	return x
}

func TestPatternsMatchAsInTheCasbinLibrary(t *testing.T) {
	for rule, matches := range library {
		t.Run(string(rule), rapid.MakeCheck(func(t *rapid.T) {
			pattern := patterns.Draw(t, "pattern")
			x := index(t, rule, pattern)
			for _, name := range rapid.SliceOfN(requests, 50, 50).Draw(t, "names") {
				if got := len(x.Covering(name)) > 0; got != (name == pattern || matches(name, pattern)) {
					t.Fatalf("%q covers %q: %v", pattern, name, got)
				}
			}
		}))
	}
}

func TestAPatternThatIncludesAnotherMatchesAllThatItDoes(t *testing.T) {
	for rule, matches := range library {
		t.Run(string(rule), rapid.MakeCheck(func(t *rapid.T) {
			valid := patterns.Filter(func(name string) bool {
				_, err := wildcard.NewIndex(rule, []string{name})
				return err == nil
			})
			listed, names := rapid.SliceOfNDistinct(valid, 8, 8, rapid.ID).Draw(t, "listed"), rapid.SliceOfN(requests, 30, 30).Draw(t, "names")
			x := index(t, rule, listed...)
			for _, narrow := range listed {
				for _, wide := range x.Including(narrow) {
					for _, name := range names {
						if matches(name, narrow) && !matches(name, listed[wide]) {
							t.Fatalf("%q is said to include %q, but lacks %q", listed[wide], narrow, name)
						}
					}
				}
			}
		}))
	}
}

func TestCoveringAndIncluding(t *testing.T) {
	for _, c := range []struct {
		rule             wildcard.Rule
		wide, narrow     string
		covers, includes bool
	}{
		{wildcard.Star, "*", "a", true, true},
		{wildcard.Star, "a*", "ab", false, false},
		{wildcard.KeyMatch2, "/book/*", "/book/:id", true, true},
		{wildcard.KeyMatch2, "/book/:id", "/book/*", true, false},
		{wildcard.RegexMatch, "(GET)|(POST)", "GET", true, true},
		{wildcard.RegexMatch, "^GET$", "GET", true, false},
		{wildcard.RegexMatch, "^(GET|POST)$", "^GET$", false, true},
		{wildcard.RegexMatch, `\Qa.`, `\Qa.b`, true, true},
		{wildcard.RegexMatch, `\Qa.`, `^a.$`, true, false},
		{wildcard.RegexMatch, "0", `\Q`, false, false},
		{wildcard.Glob, "*/*", "shop/web/pod", true, true},
		{wildcard.Glob, "*/*", "shop", false, false},
		{wildcard.Glob, "{dev,test}-[!x]?", "test-ab", true, true},
		{wildcard.Glob, `a\*.`, "ab.", false, false},
		{wildcard.IPMatch, "10.0.0.0/16", "10.0.3.4", true, true},
		{wildcard.IPMatch, "10.0.0.0/16", "10.1.3.4", false, false},
		{"glob/glob", "*/web", "apps/web", true, true},
		{"glob/glob", "*/web", "apps/shop/web", false, false},
		{"exact@keyMatch", "a@b@t*", "a@b@test", true, true},
		{"exact@keyMatch", "*@t*", "a@test", false, false},
		{wildcard.Kubernetes, "pods", "pods#web@dev", true, true},
		{wildcard.Kubernetes, "pods", "pods/log", false, false},
		{wildcard.Kubernetes, "pods#@dev", "pods@dev", true, false},
		{wildcard.Kubernetes, "*/scale.apps", "deployments.apps/scale", false, false},
		{wildcard.Kubernetes, "*.*/scale", "deployments.apps/scale#web@shop", true, true},
		{wildcard.Kubernetes, "*.", "secrets@dev", true, true},
		{wildcard.Kubernetes, "*.", "/metrics", false, false},
		{wildcard.Kubernetes, "*", "secrets", false, false},
		{wildcard.Kubernetes, "/logs/*", "/logs/today", true, true},
		{wildcard.Kubernetes, "*.*@dev", "nodes@dev", false, false},
		{wildcard.Kubernetes, "*.*@dev", "namespaces#dev", true, true},
		{wildcard.Kubernetes, "*.*@dev", "namespaces#prod@dev", false, false},
		{wildcard.Kubernetes, "users#ann", "users#ann@example.org", false, false},
		{wildcard.KubernetesSubjects, "sa:dev/ci", "user:system:serviceaccount:dev:ci", true, true},
		{wildcard.KubernetesSubjects, "group:system:serviceaccounts:dev", "sa:prod/ci", false, false},
		{wildcard.KubernetesSubjects, "group:system:authenticated", "user:system:anonymous", false, false},
		{wildcard.KubernetesSubjects, "user:ann", "ann", true, true},
	} {
		x, err := wildcard.NewIndex(c.rule, []string{c.wide})
		if err != nil {
			t.Fatal(err)
		}
		if covers, includes := len(x.Covering(c.narrow)) > 0, len(x.Including(c.narrow)) > 0; covers != c.covers || includes != c.includes {
			t.Errorf("%+v: covers %v, includes %v", c, covers, includes)
		}
	}
}

func TestFieldsComeBackFromAName(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rule := rapid.SampledFrom([]wildcard.Rule{"", "glob/exact", "star@star", "glob/glob/glob@exact"}).Draw(t, "rule")
		count := len(rule.Fields())
		fields := rapid.SliceOfN(joined("/", "@", "%", "2F", "25", "40", "a"), count, count).Draw(t, "fields")
		if got := rule.Split(rule.Join(fields...)); !slices.Equal(got, fields) {
			t.Fatalf("%q gives %q", rule.Join(fields...), got)
		}
	})
}

func TestWhatIsNoRuleOrNoPatternIsRefused(t *testing.T) {
	for rule, want := range map[wildcard.Rule]string{
		"keymatch2": "did you mean “keyMatch2”?", "glob/kubernetes": "not a rule", "glob@glob/glob": "not a rule", "glob/": "not a rule",
		wildcard.RegexMatch: "“a(” is not a pattern",
	} {
		if _, err := wildcard.NewIndex(rule, []string{"a("}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", rule, err, want)
		}
	}
}
