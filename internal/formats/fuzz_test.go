package formats_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/policy/tables/layout"
)

// readsOrRefuses checks that any input gives diagnostics with a place, or else a valid policy that can be exported.
func readsOrRefuses(t *testing.T, options formats.Options, contents ...string) {
	result, err := formats.Read(texts(contents...), options)
	if err != nil {
		mistakes := diag.From(err)
		if mistakes == nil {
			t.Fatalf("not a diagnostic: %v", err)
		}
		// These two are about the options, and about there being no file.
		if first := mistakes[0]; first.Position.File == "" && first.Code != "bad-option" && first.Code != "empty" {
			t.Fatalf("a refusal with no place: %v", err)
		}
		return
	}
	e := evaluator(t, result.Policy)
	for change := range rbac.DiffUsers(result.Evaluator, e) {
		t.Fatalf("the policy has changed since the reader made its evaluator: %+v", change)
	}
	for _, target := range formats.PolicyOutputs() {
		if target.Name == "xlsx" {
			continue // too slow to fuzz with
		}
		export, err := target.Export(e)
		if target.Suits != nil && diag.From(err) != nil {
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, part := range export.Parts {
			if err := part.Write(io.Discard); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func FuzzAnyFile(f *testing.F) {
	for _, s := range samples {
		f.Add(s.text)
	}
	f.Add("\xff\xfea\x00 \x00b\x00")
	f.Add("\xd0\xee\xeb\xfc;a\r\n\xca\xe0;x")
	f.Add("oohru 1\n")
	f.Add(zipped(f, "a.csv", "a b"))
	f.Fuzz(func(t *testing.T, text string) { readsOrRefuses(t, formats.Options{}, text) })
}

func FuzzLists(f *testing.F) {
	f.Add("role,object,right,effect,notes\nclerk,\"a,b\",read,allow,\n", "user;role\nann;clerk\n")
	f.Add("title\n1 2\n2 2\n2 3\n", "user\tpermission\nann\tdoc\n")
	f.Add("role|permission\na|b\nc|d", "role,inherits\na,c")
	f.Fuzz(func(t *testing.T, first, second string) { readsOrRefuses(t, formats.Options{}, first, second) })
}

func FuzzMatrix(f *testing.F) {
	for side, text := range list(
		"Title,,,\n#,Area,Action,A,B,Notes\n1,loans,view,Yes,✓,\n2,,edit,own,x,ask\n",
		"Role,loans,,books\n,read,write,read\nA,x,,x\n", "Role,Object,Read\nA,b,1\nTotal,,1",
		"User;a;b\nann;CRUD;read, write", "object,right,a,b\n'=1,read,x,inherited\n",
	) {
		f.Add(text, uint8(side))
	}
	f.Fuzz(func(t *testing.T, text string, side uint8) {
		readsOrRefuses(t, formats.Options{From: "matrix", RolesAs: []string{"", "rows", "columns"}[side%3]}, text)
	})
}

// FuzzWorkbook changes the XML within the archive, which changes to the archive's bytes would seldom reach.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<w><sheet name="S" id="s"/><sheet name="H" state="hidden"/></w>`, `<sst><si><t>role</t><rPh><t>x</t></rPh></si></sst>`,
		`<w><row r="1"><c r="A1" t="s"><v>0</v></c><c><is><t>a_x0041_</t></is></c></row><row><c><v>r</v></c><c t="b"><f>A1</f><v>1</v></c></row><mergeCell ref="B2:B3"/></w>`)
	f.Fuzz(func(t *testing.T, book, shared, sheet string) {
		readsOrRefuses(t, formats.Options{}, zipped(t, "xl/workbook.xml", book, "xl/t.xml", shared, "xl/s.xml", sheet,
			"xl/_rels/workbook.xml.rels", `<r><Relationship Id="s" Target="s.xml"/><Relationship Id="t" Type="/sharedStrings" Target="t.xml"/></r>`))
	})
}

func FuzzCasbin(f *testing.F) {
	for _, flatten := range []bool{false, true} {
		f.Add("p, staff, doc, read\ng, ann, staff", modelMatching("("+plainMatcher+`) || r.sub == "root"`), flatten)
		f.Add("p, a, d, all, GET, allow\ng, u, a, d\ng2, /x/*, all", casbinModel("sub, dom, obj, act", "sub, dom, obj, act, eft", "g = _, _, _\ng2 = _, _", allowAndDeny,
			"g(r.sub, p.sub, r.dom) && r.dom == p.dom && g2(r.obj, p.obj) && regexMatch(r.act, p.act)"), flatten)
		f.Add("p, a, b, c, deny\ng, u, a", casbinModel("sub, obj, act", "sub, obj, act, eft", "g = _, _", "subjectPriority(p.eft) || deny", plainMatcher), flatten)
	}
	f.Fuzz(func(t *testing.T, rules, conf string, flatten bool) {
		readsOrRefuses(t, formats.Options{From: "casbin", Flatten: flatten}, rules, conf)
	})
}

func FuzzKubernetes(f *testing.F) {
	f.Add(`{kind: ClusterRole, metadata: {name: a, labels: {k: v}}, rules: [{apiGroups: ['*'], resources: ['*/log', pods], resourceNames: [x], verbs: ['*']}, {nonResourceURLs: [/a*], verbs: [get]}]}
---
{kind: ClusterRole, metadata: {name: b}, aggregationRule: {clusterRoleSelectors: [{matchExpressions: [{key: k, operator: In, values: [v]}]}]}}
---
{kind: RoleBinding, metadata: {name: b, namespace: n}, roleRef: {kind: ClusterRole, name: b}, subjects: [{kind: ServiceAccount, name: s}]}`)
	f.Add(`{"kind": "RoleList", "items": [{"metadata": {"name": "r"}}]}`)
	f.Fuzz(func(t *testing.T, text string) { readsOrRefuses(t, formats.Options{From: "kubernetes"}, text) })
}

// seeds returns the content of the files that match a pattern.
func seeds(f *testing.F, pattern string) (contents []string) {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		f.Fatalf("no file is %s", pattern)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		contents = append(contents, string(data))
	}
	return contents
}

func FuzzKeycloak(f *testing.F) {
	f.Add(seeds(f, "policy/keycloak/testdata/*.json")[0])
	f.Add(`{"realm": "r", "roles": {"realm": [{"name": "a", "composites": {"realm": ["b"], "client": {"c": ["d"]}}}, {"name": "b"}], "client": {"c": [{"name": "d"}]}},
"groups": [{"name": "g", "realmRoles": ["a"], "subGroups": [{"name": "h"}]}], "users": [{"username": "u", "enabled": true, "groups": ["/g/h"], "clientRoles": {"c": ["d"]}}]}`)
	f.Fuzz(func(t *testing.T, text string) { readsOrRefuses(t, formats.Options{From: "keycloak"}, text) })
}

// FuzzPages reads the tables of Markdown, HTML and wiki pages.
func FuzzPages(f *testing.F) {
	for _, page := range seeds(f, "testdata/tables/*.md") {
		f.Add(page)
	}
	f.Add("# T\n<table><tr><th rowspan=2>Role<th colspan=2>doc<tr><th>read<th>write<tr><td><b>a</b><br>b<td>&check;<sup>1</sup><td><s>x</s></table>\n")
	f.Add("||Role||read||write||\n|a|(/)|(x)|\n|b|(/)|(/)|\n")
	f.Add("> | Action | A | B |\n> |:-|-|-:|\n> | [a\\|b](c) | ![yes](y.png)[^1] | ~~x~~ |\n\n[^1]: only own\n")
	f.Fuzz(func(t *testing.T, text string) { readsOrRefuses(t, formats.Options{Tentative: true}, text) })
}

// FuzzLayouts reads a table by a saved layout and a correction of it. The layout that results must be readable.
func FuzzLayouts(f *testing.F) {
	for i, table := range seeds(f, "testdata/tables/[cmrs]*[^d].csv") {
		saved, _, err := formats.GuessLayout(f.Context(), texts(table), formats.Options{})
		if err != nil {
			f.Fatal(err)
		}
		correction := [][2]string{{"column:1", "role"}, {"row:1", "data"}, {"roles-as", "rows"}, {"value:x", "rights:a, b"}, {"separator", ";"}, {"fill", "true"}}[i%6]
		f.Add(table, saved, correction[0], correction[1])
	}
	f.Fuzz(func(t *testing.T, table, saved, part, to string) {
		options := formats.Options{Layout: saved, LayoutName: "layout", Tentative: true}
		readsOrRefuses(t, options, table)
		options.Corrections = []layout.Correction{{Part: layout.Part(part), To: to}}
		first, err := formats.Read(texts(table), options)
		if err != nil && diag.From(err) == nil {
			t.Fatalf("not a diagnostic: %v", err)
		}
		if err != nil || first.Layout == "" || len(first.Questions) > 0 {
			return
		}
		if _, err := layout.Parse(formats.File{Data: []byte(first.Layout)}); err != nil {
			t.Fatalf("%v in\n%s", err, first.Layout)
		}
	})
}

// FuzzArchives packs any files, and then damages one byte.
func FuzzArchives(f *testing.F) {
	f.Add("a/policy.csv", "p, staff, doc, read\ng, ann, staff", "a/model.conf", modelMatching(plainMatcher), uint16(0), byte(0))
	f.Add("../roles.csv", "role,object,right\na,b,c", "xl/workbook.xml", "<w/>", uint16(200), byte(1))
	f.Fuzz(func(t *testing.T, name, content, otherName, other string, at uint16, change byte) {
		if len(name)+len(otherName) > 1000 || strings.HasSuffix(name, "/") || strings.HasSuffix(otherName, "/") {
			return
		}
		archive := []byte(zipped(t, name, content, otherName, other))
		if change%2 == 1 {
			var packed bytes.Buffer
			w, _ := gzip.NewWriterLevel(&packed, gzip.HuffmanOnly)
			_, _ = w.Write(archive)
			_ = w.Close()
			archive = packed.Bytes()
		}
		archive[int(at)%len(archive)] ^= change / 2
		readsOrRefuses(t, formats.Options{}, string(archive))
	})
}
