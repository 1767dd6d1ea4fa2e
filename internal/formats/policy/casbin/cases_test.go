package casbin_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/testkit/testenv"
)

const (
	plainFields  = "sub, obj, act"
	plainMatcher = "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act"
)

var flatten = formats.Options{Flatten: true}

func plainModel() string { return modelOf(plainFields, plainFields, "g = _, _", plainMatcher) }

func caseFiles(t *testing.T, name string) files {
	return files{textOf(t, "testdata/"+name+".conf"), textOf(t, "testdata/"+name+".csv")}
}

// accessOf is the output of the access command.
func accessOf(e *rbac.Evaluator) string {
	var rows []string
	for _, user := range e.Policy().Users {
		for _, a := range e.Allowed(user.Name) {
			rows = append(rows, user.Name+","+a.Object+","+a.Right+"\n")
		}
	}
	slices.Sort(rows)
	return "user,object,right\n" + strings.Join(rows, "")
}

// wantRemarks checks that there is one diagnostic for each text, and that it holds that text.
func wantRemarks(t rapid.TB, got diag.List, texts ...string) {
	t.Helper()
	got = slices.DeleteFunc(slices.Clone(got), func(d *diag.Diagnostic) bool { return d.Code == formats.CodeNoGrants })
	if !slices.EqualFunc(got, texts, func(d *diag.Diagnostic, text string) bool { return strings.Contains(d.Error(), text) }) {
		t.Fatalf("want %q, got:\n%v", texts, got)
	}
}

func TestALinkWithASpanOfTime(t *testing.T) {
	f := caseFiles(t, "expired-link")
	_, err := f.read(formats.Options{})
	wantRemarks(t, diag.From(err), "policy.csv:2: the link from “ann” to “contractor” has a condition")

	f.rules += "g, bob, contractor, _, _\ng, cat, contractor, 2001-01-01 00:00:00, 9999-01-01 00:00:00\n" +
		"g, dan, contractor, 9999-01-01 00:00:00, _\ng, eva, contractor, weekdays, _\n"
	result, e := f.mustRead(t, flatten)
	wantRemarks(t, result.Warnings, ":2: the link from “ann” to “contractor” ended", ":4: the link from “cat” to “contractor” ends", "begins only", "only the program can test")
	if _, users := e.WhoCan(rbac.Access{Object: "payroll", Right: "read"}); !slices.Equal(users, []string{"contractor", "bob", "cat"}) || len(result.Policy.Omitted) != 2 {
		t.Errorf("%v can read, and %q is left out", users, result.Policy.Omitted)
	}

	f.rules = "p, contractor, payroll, read\ng, bob, contractor, _, _"
	if result, e := f.mustRead(t, formats.Options{}); len(result.Warnings) > 0 || !strings.Contains(accessOf(e), "bob,payroll,read") {
		t.Errorf("a link with no limit gives %s%v", accessOf(e), result.Warnings)
	}
}

func TestAPatternInTheDomainOfALink(t *testing.T) {
	const fields = "sub, dom, obj, act"
	conf := modelOf(fields, fields, "g = _, _, _", "g(r.sub, p.sub, r.dom) && r.dom == p.dom && r.obj == p.obj && r.act == p.act")
	for _, options := range []formats.Options{{}, flatten} {
		f, q := files{conf, "p, admin, north, doc, read\ng, ann, admin, *"}, rbac.Question{User: "ann", Object: "doc@north", Right: "read"}
		result, e := f.mustRead(t, options)
		wantRemarks(t, result.Warnings, "policy.csv:2: the pattern “*” stays a literal name")
		f.conf = domainsOfG + conf
		if _, registered := f.mustRead(t, options); e.Allows(q) || len(result.Policy.Omitted) != 1 || !registered.Allows(q) {
			t.Errorf("%+v: ann may %v, and %v with the function", options, e.Allows(q), registered.Allows(q))
		}
	}
}

func TestASpaceBeforeACommaIsPartOfTheName(t *testing.T) {
	for _, options := range []formats.Options{{}, flatten} {
		result, e := files{rules: textOf(t, "testdata/space-before-comma.csv")}.mustRead(t, options)
		wantRemarks(t, result.Warnings, "policy.csv:1: Casbin keeps the space after “admin”")
		if len(e.Allowed("ann")) > 0 {
			t.Errorf("ann may %v", e.Allowed("ann"))
		}
	}
	_, err := files{rules: "p, admin , doc, read\ng, ann, admin%20"}.read(formats.Options{})
	wantRemarks(t, diag.From(err), "would both be called “admin%20”")
}

func TestNamesThatLookAlikeAreToldApartAsTheLibraryDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spelt := func(names ...string) string {
			form := rapid.SampledFrom([]string{"%s", "%s", "%s", " %s", "%s ", "%s\t", "%s\u00a0", `"%s"`, `" %s"`, `"%s "`}).Draw(t, "form")
			return fmt.Sprintf(form, rapid.SampledFrom(names).Draw(t, "name"))
		}
		f := files{plainModel(), "p, é, safe, open\n"}
		for range 3 {
			roles := []string{"admin", "é", "e\u0301", "admin\u200b"}
			f.rules += fmt.Sprintf("p,%s,%s,read\ng,%s,%s\n", spelt(roles...), spelt("doc"), spelt("ann", "bob"), spelt(roles...))
		}
		theirs := f.engine(t)
		result, ours := f.mustRead(t, formats.Options{})
		wantAgreement(t, f, theirs, ours, [][]string{{"ann", "doc", "read"}, {"bob", "doc", "read"}, {"ann", "safe", "open"}})
		if strings.Contains(f.rules, " ,read") && len(result.Warnings) == 0 {
			t.Fatal("no warning")
		}
	})
}

func TestASubjectOrItsRole(t *testing.T) {
	result, e := caseFiles(t, "subject-or-role-matcher").mustRead(t, formats.Options{})
	wantRemarks(t, result.Warnings)
	if got := accessOf(e); got != textOf(t, "testdata/subject-or-role-matcher.expected.csv") || result.Policy.Wildcards != (rbac.Wildcards{}) {
		t.Errorf("got %s with %+v", got, result.Policy.Wildcards)
	}
}

func TestAQuestionAboutANameThatWasReadAsARoleIsExplained(t *testing.T) {
	rules := textOf(t, "testdata/user-as-role.csv")
	const fields = "sub, dom, obj, act"
	for object, f := range map[string]files{
		"diary": {rules: rules},
		"notes": {modelOf(plainFields, plainFields, "g = _, _", `(g(r.sub, p.sub) || p.sub == "*") && r.obj == p.obj && r.act == p.act`), "p, ann, notes, read\ng, bob, ann\np, *, news, burn"},
		"diary@home": {
			modelOf(fields, fields, "g = _, _, _", "g(r.sub, p.sub, r.dom) && r.dom == p.dom && r.obj == p.obj && r.act == p.act"),
			"p, ann, home, diary, read\ng, bob, ann, home\ng, cat, ann, work",
		},
	} {
		_, e := f.mustRead(t, formats.Options{})
		for right, want := range map[string]string{"read": "read as a role, which may do this", "burn": "read as a role, which may not"} {
			if got := e.Decide(rbac.Question{User: "ann", Object: object, Right: right}).Text.String(); !strings.Contains(got, want) {
				t.Errorf("may ann %s %s? %s", right, object, got)
			}
		}
	}
}

func argoFiles(t *testing.T) files {
	return files{textOf(t, testenv.Data(t, "casbin/argocd_model.conf")), textOf(t, testenv.Data(t, "casbin/argocd_policy.csv"))}
}

func argoNames(field string) []string {
	return map[string][]string{
		"sub": {"admin", "role:readonly", "dev", "nobody"},
		"res": {"applications", "applicationsets", "clusters", "exec", "logs", "accounts", "widgets"},
		"act": {"get", "sync", "create", "update", "update/apps/Deployment/a/b", "action/apps/Deployment/restart", "action", "gets"},
		"obj": {"shop/web", "shop/ns/web", "other/web", "shop", "https://kubernetes.default.svc"},
	}[field]
}

func TestArgoCD(t *testing.T) {
	f := argoFiles(t)
	f.rules += "p, dev, *, get, shop/*, allow\np, dev, applications, *, shop/w?b, allow\n"
	theirs := f.engine(t)
	result, ours := f.mustRead(t, formats.Options{})
	wantRemarks(t, result.Warnings)
	allowed := wantAgreement(t, f, theirs, ours, theirs.requests(argoNames))
	if allowed < 50 || !ours.Allows(rbac.Question{User: "admin", Right: "action/apps/Deployment/restart", Object: "applications/shop/web"}) {
		t.Errorf("%d requests are allowed", allowed)
	}

	result, alone := files{rules: f.rules}.mustRead(t, formats.Options{})
	wantRemarks(t, result.Warnings, "read as Argo CD’s policy")
	wantAgreement(t, f, theirs, alone, theirs.requests(argoNames))

	f.rules += "p, admin, clusters, get, https://*, deny\np, dev, clusters, get, https://kubernetes.default.svc, allow\n"
	_, flat := f.mustRead(t, flatten)
	if _, users := flat.WhoCan(rbac.Access{Object: "clusters/https://kubernetes.default.svc", Right: "get"}); !slices.Equal(users, []string{"role:readonly", "role:admin", "dev"}) {
		t.Errorf("flattened, %v can", users)
	}
}

func TestArgoCDsOwnSettings(t *testing.T) {
	result, _ := files{rules: "p, role:dev, applications, get, */*, allow\ng, ops, role:admin"}.mustRead(t, formats.Options{})
	wantRemarks(t, result.Warnings, "read as Argo CD’s policy", ":2: “role:admin” is built into Argo CD")

	_, e := files{"# policy.matchMode: regex\n" + argoFiles(t).conf, "p, dev, applications, get|sync, ^shop/.*, allow"}.mustRead(t, formats.Options{})
	for object, want := range map[string]bool{"applications/shop/web": true, "applications/workshop/web": false} {
		if e.Allows(rbac.Question{User: "dev", Right: "sync", Object: object}) != want {
			t.Errorf("%s: want %v", object, want)
		}
	}
}
