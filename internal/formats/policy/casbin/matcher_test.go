package casbin_test

import (
	"fmt"
	"strings"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
)

// readAsTheLibrary compares the answers about the names near those of the files.
func (f files) readAsTheLibrary(t *testing.T, options formats.Options) *formats.Result {
	t.Helper()
	result, ours := f.mustRead(t, options)
	theirs := f.engine(t)
	if wantAgreement(t, f, theirs, ours, theirs.requests(theirs.namesNear)) == 0 {
		t.Fatalf("nothing is allowed\n%s%s", f.conf, f.rules)
	}
	return result
}

func matching(matcher string) string { return modelOf(plainFields, plainFields, "g = _, _", matcher) }

func TestAComparisonWithTrueOrFalse(t *testing.T) {
	const rules, rest = "p, staff, /u/:id, GET\ng, bob, staff", " && keyMatch2(r.obj, p.obj) && r.act == p.act"
	for _, form := range []string{"%s == true", "true == %s", "%s != false", "(%s) == true", "((%s == true) != false)"} {
		f := files{matching(fmt.Sprintf(form, "g(r.sub, p.sub)") + rest), rules}
		wantRemarks(t, f.readAsTheLibrary(t, formats.Options{}).Warnings)
	}
	for _, form := range []string{
		"%s == false", "false == %s", "%s != true", "true != %s", "!%s", "!%s == true", "true == !%s", "!(%s == true)", "(!%s) != false",
		"(%s == false) == true", "%s == false == true", "%s == (false) == true", "true == %s == (false)", "%s == 'true'",
	} {
		negated := fmt.Sprintf(form, "g(r.sub, p.sub)") + rest
		if _, err := (files{matching(negated), rules}).read(formats.Options{}); err == nil || !strings.Contains(err.Error(), "not understood") {
			t.Errorf("%s: %v", negated, err)
		}
		f := files{matching(negated + " || " + plainMatcher), rules}
		wantRemarks(t, f.readAsTheLibrary(t, formats.Options{}).Warnings, "is left out")
	}
}

func TestAnUnbalancedBracketIsCalledThat(t *testing.T) {
	for _, matcher := range []string{"(" + plainMatcher, plainMatcher + ")", plainMatcher + " || (r.sub == 'root'", plainMatcher + ") || (true"} {
		_, err := files{matching(matcher), "p, ann, doc, read"}.read(formats.Options{})
		wantRemarks(t, diag.From(err), "model.conf:10: the matcher has an unbalanced bracket")
		if strings.Contains(err.Error(), "flatten") {
			t.Error(err)
		}
	}
	files{matching(plainMatcher + " || r.sub == ':('"), "p, ann, doc, read"}.readAsTheLibrary(t, formats.Options{})
}

const domainFields = "sub, dom, obj, act"

func inDomains(tie string) string {
	return modelOf(domainFields, domainFields, "g = _, _, _", "g(r.sub, p.sub, r.dom) && "+tie+" && r.obj == p.obj && r.act == p.act")
}

func TestALinkInTheDomainStarHoldsForARequestThatSpellsIt(t *testing.T) {
	for _, tie := range []string{`(r.dom == p.dom || p.dom == "*")`, "keyMatch(r.dom,p.dom)", "keyMatch2(r.dom, p.dom)", "true"} {
		f := files{inDomains(tie), "p, admin, *, settings, read\ng, dave, admin, *\ng, eva, admin, north"}
		f.readAsTheLibrary(t, formats.Options{})
		_, e := f.mustRead(t, formats.Options{})
		for domain, want := range map[string]bool{"*": true, "north": false, "south": false} {
			if e.Allows(rbac.Question{User: "dave", Right: "read", Object: "settings@" + domain}) != want {
				t.Errorf("%s, in %s: want %v", tie, domain, want)
			}
		}
	}
}

func TestAStarThatTheMatcherExplainsGivesNoWarning(t *testing.T) {
	for _, anyone := range []string{`p.sub == "*"`, "keyMatch(r.sub, p.sub)"} {
		f := files{matching("(g(r.sub, p.sub) || " + anyone + ") && keyMatch(r.obj, p.obj) && r.act == p.act"), "p, *, /, GET\np, admin, /*, PUT\ng, ann, admin\n"}
		wantRemarks(t, f.readAsTheLibrary(t, formats.Options{}).Warnings)
		f.rules += "p, /u/:id, /, PUT\ng, *, admin"
		wantRemarks(t, f.readAsTheLibrary(t, formats.Options{}).Warnings, ":4: the pattern “/u/:id”", ":5: the pattern “*”")
	}
}

func TestTheAdviceOnPatternsInLinksComesFirstAndOnceForEachType(t *testing.T) {
	f := files{
		modelOf(plainFields, plainFields, "g = _, _\ng2 = _, _", "g(r.sub, p.sub) && g2(r.obj, p.obj) && r.act == p.act"),
		"p, staff, books, read\ng, a*, staff\ng, b*, staff\ng2, /book/{id}, books\ng2, /pen/:id, books",
	}
	for _, options := range []formats.Options{{}, flatten} {
		wantRemarks(t, f.readAsTheLibrary(t, options).Warnings, "comment line such as “# AddNamedMatchingFunc g keyMatch”", "“# AddNamedMatchingFunc g2 keyMatch3”",
			":3: the pattern “b*” stays a literal name too", ":5: the pattern “/pen/:id” stays a literal name too, unless “g2” has keyMatch2")
	}
}

func TestAMatcherThatCasbinCannotParseIsRefused(t *testing.T) {
	for _, matcher := range []string{plainMatcher + " ||", "|| " + plainMatcher, plainMatcher + " || r.sub = 'root'", plainMatcher + " || r.sub r.obj", plainMatcher + " || g"} {
		f := files{matching(matcher), "p, ann, doc, read"}
		if f.engine(t).allows([]string{"ann", "doc", "read"}) {
			t.Fatalf("Casbin takes %s", matcher)
		}
		_, err := f.read(formats.Options{})
		wantRemarks(t, diag.From(err), "model.conf:10: the Casbin library refuses this")
	}
}

func TestAMatcherThatCasbinCutsShortIsRefused(t *testing.T) {
	for _, stray := range []string{"x", "1", "'a'", "true", "(true)"} {
		f := files{matching("(r.sub == 'root') " + stray + " || " + plainMatcher), "p, ann, doc, read"}
		if f.engine(t).allows([]string{"ann", "doc", "read"}) {
			t.Fatalf("Casbin reads past %s", stray)
		}
		_, err := f.read(formats.Options{})
		wantRemarks(t, diag.From(err), "model.conf:10: the matcher lacks an operator")
	}
}
