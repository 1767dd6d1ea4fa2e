package formats_test

import (
	"slices"
	"testing"

	"rolewright/domain/diag"
	"rolewright/internal/formats"
)

const (
	roleManifest = "apiVersion: rbac.authorization.k8s.io/v1\nkind: ClusterRole\nmetadata: {name: r}\n"
	secret       = "apiVersion: v1\nkind: Secret\nmetadata: {name: s}\n"
	realmImport  = "apiVersion: k8s.keycloak.org/v2alpha1\nkind: KeycloakRealmImport\nspec: {realm: {realm: r, roles: {realm: [{name: a}]}}}\n"
	basicModel   = "[request_definition]\nr = sub, obj, act\n[policy_definition]\np = sub, obj, act\n[policy_effect]\ne = some(where (p.eft == allow))\n" +
		"[matchers]\nm = r.sub == p.sub && r.obj == p.obj && r.act == p.act\n"
)

// folder takes names and contents in turn.
func folder(pairs ...string) (files []formats.File) {
	for i := 0; i < len(pairs); i += 2 {
		files = append(files, formats.File{Name: pairs[i], Data: []byte(pairs[i+1]), InFolder: true})
	}
	return files
}

func TestWhatStandsBesideAPolicy(t *testing.T) {
	const leftOut = ": this file holds no policy"
	for name, c := range map[string]struct {
		files []formats.File
		// format is empty for a refusal.
		format  string
		remarks []string
	}{
		"a patch and owners": {folder("a.yaml", roleManifest, "b.yaml", "- {op: remove, path: /a}\n- {op: remove, path: /b}", "c.YML", "approvers:\n- a\n- b"), "kubernetes", list("b.yaml"+leftOut, "c.YML"+leftOut)},
		"beside Casbin":      {folder("m.conf", basicModel, "p.csv", "p, ann, doc, read", "s.json", `{"swagger": "2.0"}`, "t.yaml", secret), "casbin", list("s.json"+leftOut, "t.yaml"+leftOut)},
		"RBAC beside Casbin": {folder("m.conf", basicModel, "p.csv", "p, ann, doc, read", "r.yaml", roleManifest), "", list("r.yaml: …cannot be read together")},
		"broken YAML":        {folder("a.yaml", roleManifest, "b.yaml", "- [a\n- b"), "", list("b.yaml:…not valid YAML")},
		"broken JSON":        {folder("m.conf", basicModel, "s.json", `{"a": }`), "", list("s.json:1:…not valid JSON")},
		"prose and a table":  {folder("a.yaml", roleManifest, "b.md", "# A\n\nsee: this\nname: x", "c.txt", "ask Bob\ncall Ann", "d.csv", "user,role\nann,r"), "kubernetes", list("b.md"+leftOut, "c.txt: …another format", "d.csv: …another format")},
		"prose by Casbin":    {folder("m.conf", basicModel, "p.csv", "p, ann, doc, read", "a.md", "| a | b |\n|---|---|\n| c | d |", "b.txt", "ask Bob first"), "casbin", list("a.md"+leftOut, "b.txt: …another format")},
		"prose by a table":   {folder("a.csv", "role,object,right\na,b,c", "b.txt", "ask Bob\ncall Ann", "c.txt", "\"Never, he said"), "role-list", list("c.txt"+leftOut, "b.txt:1: …left out")},
		"a named table":      {[]formats.File{{Name: "a.yaml", Data: []byte("user,object,right\nann,doc,read")}}, "access-list", nil},

		"a chart":                {folder("a.yaml", roleManifest, "b.yaml", "{{- if .Values.x }}\n"+secret+"{{- end }}"), "", list("b.yaml:1:…helm template")},
		"a template that parses": {texts("apiVersion: rbac.authorization.k8s.io/v1\nkind: ClusterRole\nmetadata: {name: a}\nrules: {{ .Values.rules }}"), "", list("1:4:…helm template")},

		"a realm and a secret":  {texts(realmImport + "---\n" + secret), "keycloak", nil},
		"the same in two files": {texts(secret, realmImport), "keycloak", nil},
		"a realm and its user":  {texts(realmImport, "apiVersion: keycloak.org/v1alpha1\nkind: KeycloakUser"), "keycloak", list("2:1:1: …“KeycloakUser” is left out")},
		"a realm and RBAC":      {texts(realmImport, roleManifest), "kubernetes", nil},
	} {
		t.Run(name, func(t *testing.T) {
			result, err := formats.Read(c.files, formats.Options{})
			if c.format == "" {
				wantRemarks(t, diag.From(err), c.remarks...)
				return
			}
			if err != nil || result.Format != c.format {
				t.Fatalf("got %+v, %v", result, err)
			}
			wantRemarks(t, slices.DeleteFunc(result.Warnings, func(d *diag.Diagnostic) bool { return d.Code == formats.CodeNoGrants }), c.remarks...)
		})
	}
}
