package casbin_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/policy/casbin"
	"rolewright/internal/testkit/policytest"
)

var output = casbin.Format.PolicyOutputs[0]

func written(t rapid.TB, export func(*rbac.Evaluator) (*codec.Export, error), p *rbac.Policy) (texts []string, warnings diag.List) {
	t.Helper()
	e, err := rbac.NewEvaluator(p)
	if err != nil {
		t.Fatal(err)
	}
	ready, err := export(e)
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range ready.Parts {
		var text bytes.Buffer
		if err := part.Write(&text); err != nil {
			t.Fatal(err)
		}
		texts = append(texts, text.String())
	}
	return texts, ready.Warnings
}

// namesKept goes by way of a policy file, as a policy that is kept and edited does.
func namesKept(t rapid.TB, p *rbac.Policy) (files, diag.List) {
	t.Helper()
	yaml, _ := formats.PolicyOutputs().Find("yaml")
	saved, _ := written(t, yaml.Export, p)
	result, _ := files{rules: saved[0]}.mustRead(t, formats.Options{})
	texts, warnings := written(t, output.KeepingNames, result.Policy)
	return files{texts[0], texts[1]}, warnings
}

func sharesAName(p *rbac.Policy) bool {
	return slices.ContainsFunc(p.Users, func(user rbac.User) bool { return slices.Contains(slices.Collect(p.Names(rbac.PartRole)), user.Name) })
}

func hasOtherModel(warnings diag.List) bool {
	return slices.ContainsFunc(warnings, func(d *diag.Diagnostic) bool { return d.Code == "other-model" })
}

// wantReplacement lets the new rules deny more than the old only if the import left something out.
func wantReplacement(t rapid.TB, old files, rules string, whole bool, requests func(engine) [][]string) {
	t.Helper()
	before, after := old.engine(t), files{old.conf, rules}.engine(t)
	for _, request := range requests(before) {
		if want, got := before.allows(request), after.allows(request); got && !want || want && !got && whole {
			t.Fatalf("%q was %v and is %v\n%s%s\nbecame\n%s", request, want, got, old.conf, old.rules, rules)
		}
	}
}

func TestAnExportThatKeepsTheNamesReplacesEachExample(t *testing.T) {
	folder := examplesFolder(t)
	for _, x := range slices.DeleteFunc(slices.Clone(examples), func(x example) bool { return x.refusal != "" }) {
		t.Run(x.conf+"+"+x.rules, func(t *testing.T) {
			f := x.files(t, folder)
			result, _ := f.mustRead(t, formats.Options{})
			back, warnings := namesKept(t, result.Policy)
			// The rules of this one are about types of objects, which the policy no longer has.
			if x.conf == "rebac_model" && hasOtherModel(warnings) {
				return
			}
			if len(warnings) != len(result.Policy.Omitted) {
				t.Fatal(warnings)
			}
			wantReplacement(t, f, back.rules, isWhole(result.Policy), func(e engine) [][]string { return e.requests(e.namesNear) })
		})
	}
}

func TestOnlyAModelThatTheNamesDoNotShowIsRemembered(t *testing.T) {
	folder := examplesFolder(t)
	for name, want := range map[string]bool{"rbac_with_domains": false, "rbac_with_resource_roles": false, "keymatch": true} {
		result, _ := example{conf: name + "_model", rules: name + "_policy"}.files(t, folder).mustRead(t, formats.Options{})
		if got := result.Policy.CasbinModel != ""; got != want {
			t.Errorf("%s is remembered: %v", name, got)
		}
	}
	// These names only look like those of domains.
	f := files{rules: "p, owner@a.org, inbox@a.org, read\ng, ann, owner@a.org\n"}
	result, _ := f.mustRead(t, formats.Options{})
	if back, _ := namesKept(t, result.Policy); back.rules != f.rules {
		t.Error(back.rules)
	}
}

func TestArgoCDsPolicyGoesBackLineForLine(t *testing.T) {
	f := argoFiles(t)
	sorted := func(text string) []string {
		return slices.DeleteFunc(slices.Sorted(strings.Lines(text)), func(line string) bool { return line[0] != 'p' && line[0] != 'g' })
	}
	for _, input := range []files{f, {rules: f.rules}} {
		result, _ := input.mustRead(t, formats.Options{})
		back, warnings := namesKept(t, result.Policy)
		if wantRemarks(t, warnings); !slices.Equal(sorted(back.rules), sorted(f.rules)) {
			t.Error(back.rules)
		}
	}
}

func TestAnExportThatKeepsTheNamesReplacesGeneratedRules(t *testing.T) {
	replaced, all := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		f := generated(t)
		result, err := f.read(formats.Options{})
		if err != nil || sharesAName(result.Policy) {
			return
		}
		all++
		back, warnings := namesKept(t, result.Policy)
		if !hasOtherModel(warnings) {
			replaced++
			wantReplacement(t, f, back.rules, isWhole(result.Policy), func(e engine) [][]string { return e.requests(askedOf) })
		} else if strings.ContainsAny(warnings[0].Error(), `\^`) {
			t.Fatalf("no rule has such a name: %v", warnings[0])
		}
	})
	t.Logf("%d of %d went back under their own model", replaced, all)
	if replaced*3 < all {
		t.Error("that is too few")
	}
}

func TestAnEditedPolicyGoesBackUnderItsModelIfThatCanSayIt(t *testing.T) {
	const fields = "sub, dom, obj, act"
	f := files{
		modelOf(fields, "act, obj, dom, sub", "g = _, _, _", "g(r.sub, p.sub, r.dom) && r.dom == p.dom && keyMatch(r.obj, p.obj) && r.act == p.act"),
		"p, read, doc, north, admin\np, write, doc, south, bob\ng, ann, admin, north\n",
	}
	for object, want := range map[string]string{
		"doc@north":  "",
		"memo@north": "",
		"doc@south":  "“ann” would lose “read” on “doc@south”",
		"d*@north":   "“ann” would gain",
		"memo":       "would lack a value",
	} {
		result, _ := f.mustRead(t, formats.Options{})
		p := result.Policy
		if !slices.Contains(slices.Collect(p.Names(rbac.PartObject)), object) {
			p.Objects = append(p.Objects, rbac.Object{Name: object})
		}
		p.Roles[0].Grants[0].Object = object
		back, warnings := namesKept(t, p)
		if want != "" {
			wantRemarks(t, warnings, want)
			if !back.engine(t).allows([]string{"ann", object, "read"}) || back.engine(t).allows([]string{"ann", "dx@north", "read"}) {
				t.Errorf("%s: %v", object, back)
			}
		} else if wantRemarks(t, warnings); back != (files{f.conf, strings.Replace(f.rules, "doc", strings.TrimSuffix(object, "@north"), 1)}) {
			t.Errorf("%s: %v", object, back)
		}
	}

	f.rules = "p, read, doc, ann@example.org, ann"
	result, _ := f.mustRead(t, formats.Options{})
	_, warnings := namesKept(t, result.Policy)
	wantRemarks(t, warnings, "where one field ends")
}

func TestNamesAreNotKeptWhenAUserAndARoleShareOne(t *testing.T) {
	for _, conf := range []string{"", modelOf(plainFields, plainFields, "g = _, _", plainMatcher+` || r.sub == "root"`)} {
		result, _ := files{conf, "p, admin, doc, read\ng, ann, admin"}.mustRead(t, formats.Options{})
		result.Policy.Users = append(result.Policy.Users, rbac.User{Name: "admin"})
		e, err := rbac.NewEvaluator(result.Policy)
		if err != nil {
			t.Fatal(err)
		}
		_, err = output.KeepingNames(e)
		wantRemarks(t, diag.From(err), "“admin” is both a role and a user")
	}
}

func TestGroupsAndWildcardsAreExportedAsTheyAre(t *testing.T) {
	for name, export := range map[string]func(*rbac.Evaluator) (*codec.Export, error){"prefixed": output.Export, "names kept": output.KeepingNames} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			p := policytest.GenerateWide().Draw(t, "policy")
			if name == "names kept" && sharesAName(p) {
				return
			}
			texts, warnings := written(t, export, p)
			if slices.ContainsFunc(warnings, func(d *diag.Diagnostic) bool {
				return d.Code != "constraint" && !strings.Contains(d.Error(), "no session")
			}) {
				t.Fatal(warnings)
			}
			theirs, naive := files{texts[0], texts[1]}.engine(t), policytest.Naive{Policy: p}
			questions := slices.DeleteFunc(policytest.Questions(p), func(q rbac.Question) bool { return q.Role != "" })
			for _, q := range rapid.Permutation(questions).Draw(t, "questions")[:min(len(questions), 150)] {
				if want := naive.Can(q); theirs.allows([]string{q.User, q.Object, q.Right}) != want {
					t.Fatalf("%+v: the policy says %v\n%s%s", q, want, texts[0], texts[1])
				}
			}
		}))
	}
}

// The rules of several fields, and those that Casbin lacks, come only from imports.
func TestAnExportOfWhatWasImportedDecidesAsThePolicyDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := generated(t)
		if _, err := f.read(formats.Options{}); err != nil {
			return
		}
		result, ours := f.mustRead(t, formats.Options{})
		texts, warnings := written(t, output.Export, result.Policy)
		narrowed := slices.ContainsFunc(warnings, func(d *diag.Diagnostic) bool { return d.Code == "narrowed" })
		old, theirs := f.engine(t), files{texts[0], texts[1]}.engine(t)
		for _, request := range old.requests(askedOf) {
			q := question(ours, old.fields, request)
			want, got := ours.Allows(q), theirs.allows([]string{q.User, q.Object, q.Right})
			// In Casbin, a role answers for a user of its name.
			if !strings.HasPrefix(q.User, "role:") && (got && !want || want && !got && !narrowed && !strings.Contains(q.Object, "%")) {
				t.Fatalf("%+v: the policy says %v\n%+v\n%s%s", q, want, result.Policy, texts[0], texts[1])
			}
		}
	})
}

func TestGroupsNestedPastCasbinsLimitStillGiveTheirRoles(t *testing.T) {
	p := &rbac.Policy{
		Objects: []rbac.Object{{Name: "doc"}}, Users: []rbac.User{{Name: "g"}},
		Roles: []rbac.Role{{Name: "reader", Grants: []rbac.Grant{{Object: "doc", Rights: []string{"read"}}}}},
	}
	for depth := 1; depth <= 25; depth++ {
		p.Groups = append(p.Groups, rbac.Group{Name: strings.Repeat("g", depth+1), Members: []string{strings.Repeat("g", depth)}})
	}
	p.Groups[24].Roles = []string{"reader"}
	texts, warnings := written(t, output.Export, p)
	if wantRemarks(t, warnings); !(files{texts[0], texts[1]}).engine(t).allows([]string{"g", "doc", "read"}) {
		t.Error(texts[1])
	}
}

func TestRulesThatCasbinTakesForRepeatsAreNamed(t *testing.T) {
	result, _ := files{rules: `p, ann, "a,b", c` + "\n" + `p, ann, a, "b,c"`}.mustRead(t, formats.Options{})
	_, warnings := written(t, output.Export, result.Policy)
	wantRemarks(t, warnings, "for a repeat")
}

func TestARegularExpressionIsNotWrittenBackAsAGlob(t *testing.T) {
	f := files{
		"# AddNamedMatchingFunc g keyMatch\n" +
			modelOf(domainFields, domainFields, "g = _, _, _", `g(r.sub, p.sub, r.dom) && keyMatch(r.dom, p.dom) && globMatch(r.obj, p.obj) && keyMatch(r.act, p.act) || keyMatch(r.obj, "/c/*")`),
		"p, ann, t/a, /a/*, get",
	}
	result, _ := f.mustRead(t, formats.Options{})
	if back, warnings := namesKept(t, result.Policy); !hasOtherModel(warnings) {
		wantReplacement(t, f, back.rules, true, func(e engine) [][]string { return e.requests(askedOf) })
	}
}

func TestRewrittenNamesAndRepeatedLinksGoBackUnderTheirModel(t *testing.T) {
	for _, f := range []files{
		{matching("g(r.sub, p.sub) && (keyMatch2(r.obj, p.obj) || keyMatch(r.obj, p.obj)) && r.act == p.act"), "p, m, /u/:id, GET\np, m, /v*, GET\np, m, /w, GET\ng, bob, m"},
		{matching(plainMatcher + ` || r.sub == "root"`), "p, admin, *, *\np, admin, /api/*, GET\ng, ann, admin"},
		{inDomains("keyMatch(r.dom, p.dom)"), "p, admin, *, doc, read\np, member, t2, wiki, read\ng, admin, member, t2\ng, bob, admin, *"},
		{inDomains(`(r.dom == p.dom || p.dom == "*")`), "p, admin, *, settings, read\ng, dave, admin, *\ng, eva, admin, north"},
	} {
		result, _ := f.mustRead(t, formats.Options{})
		back, warnings := namesKept(t, result.Policy)
		if hasOtherModel(warnings) {
			t.Errorf("%v\n%s", warnings, f.rules)
			continue
		}
		wantReplacement(t, f, back.rules, true, func(e engine) [][]string { return e.requests(e.namesNear) })
	}
}

func TestARoleThatIsCalledLikeASuperuserKeepsItsRules(t *testing.T) {
	const fields = "sub, dom, obj, act"
	f := files{
		modelOf(fields, fields, "g = _, _, _", "g(r.sub, p.sub, r.dom) && r.dom == p.dom && r.obj == p.obj && r.act == p.act || r.sub == 'admin'"),
		"p, admin, t/*, doc, read\ng, bob, admin, t/*\ng, ann, bob, u\n",
	}
	result, _ := f.mustRead(t, formats.Options{})
	if back, _ := namesKept(t, result.Policy); !strings.Contains(back.rules, "p, admin, t/*, doc, read") {
		t.Error(back.rules)
	}
}
