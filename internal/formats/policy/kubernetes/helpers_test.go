package kubernetes_test

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
)

const (
	getPods = "{apiGroups: [''], resources: [pods], verbs: [get]}"
	ann     = "{kind: User, name: ann}"
)

func manifest(kind, metadata, body string) string {
	return fmt.Sprintf("apiVersion: rbac.authorization.k8s.io/v1\nkind: %s\nmetadata: {%s}\n%s\n---\n", kind, metadata, body)
}

func clusterRole(name, rules string) string {
	return manifest("ClusterRole", "name: "+name, "rules: ["+rules+"]")
}

func binding(kind, metadata, roleKind, role, subjects string) string {
	return manifest(kind, metadata, fmt.Sprintf("roleRef: {kind: %s, name: %s}\nsubjects: [%s]", roleKind, role, subjects))
}

func text(content string) formats.File { return formats.File{Name: "f", Data: []byte(content)} }

func load(t rapid.TB, paths ...string) (files []formats.File) {
	t.Helper()
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, formats.File{Name: path, Data: data})
	}
	return files
}

func read(t rapid.TB, files ...formats.File) (*rbac.Evaluator, diag.List) {
	t.Helper()
	result, err := formats.Read(files, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return evaluator(t, result.Policy), slices.DeleteFunc(result.Warnings, func(d *diag.Diagnostic) bool { return d.Code == formats.CodeNoGrants })
}

func evaluator(t rapid.TB, p *rbac.Policy) *rbac.Evaluator {
	t.Helper()
	e, err := rbac.NewEvaluator(p)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// written lists each role with what it is given: "role(<parent object:right,right)".
func written(p *rbac.Policy) string {
	var roles []string
	for _, role := range p.Roles {
		var parts []string
		for _, parent := range role.Inherits {
			parts = append(parts, "<"+parent)
		}
		for _, grant := range role.Grants {
			parts = append(parts, grant.Object+":"+strings.Join(grant.Rights, ","))
		}
		roles = append(roles, role.Name+"("+strings.Join(parts, " ")+")")
	}
	for _, subject := range p.Subjects() {
		roles = append(roles, subject.Name+"="+strings.Join(subject.Roles, ","))
	}
	return strings.Join(roles, " ")
}

// wantRemarks checks that there is one diagnostic for each pattern, in which "…" stands for any text.
func wantRemarks(t rapid.TB, got diag.List, patterns ...string) {
	t.Helper()
	matches := func(d *diag.Diagnostic, pattern string) bool {
		rest, found := d.Error(), true
		for parts := strings.Split(pattern, "…"); found && len(parts) > 0; parts = parts[1:] {
			_, rest, found = strings.Cut(rest, parts[0])
		}
		return found
	}
	if !slices.EqualFunc(got, patterns, matches) {
		t.Fatalf("want %q, got:\n%v", patterns, got)
	}
}
