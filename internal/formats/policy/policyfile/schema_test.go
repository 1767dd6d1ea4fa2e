package policyfile

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"
	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

// schemaCheck returns a function that checks YAML or JSON against the published schema.
func schemaCheck(t *testing.T) func([]byte) error {
	schema, err := jsonschema.NewCompiler().Compile(filepath.Join(testenv.Root(), "docs", "schemas", "policy.schema.json"))
	if err != nil {
		t.Fatal(err)
	}
	return func(text []byte) error {
		var value any
		if err := yaml.Unmarshal(text, &value); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(value)
	}
}

func TestTheExamplesMeetTheSchema(t *testing.T) {
	check := schemaCheck(t)
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(), "internal", "examples", "*", "*.yaml"))
	if len(paths) == 0 {
		t.Fatal("no examples were found")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err == nil {
			err = check(text)
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestWhatIsWrittenMeetsTheSchema(t *testing.T) {
	check := schemaCheck(t)
	rapid.Check(t, func(t *rapid.T) {
		p := policytest.GenerateWithRequirements().Draw(t, "policy")
		p.Layout = map[string]rbac.Point{p.Roles[0].Name: {X: -4, Y: 8}}
		if err := check(written(WriteJSON, p)); err != nil {
			t.Fatal(err)
		}
	})
}

func TestTheSchemaAndTheReaderAgree(t *testing.T) {
	check := schemaCheck(t)
	const known = "objects: {o: }\nroles: {r: }\nusers: {u: }\n"
	for text, valid := range map[string]bool{
		known:                                 true,
		`{"$schema": "policy.schema.json"}`:   true,
		"rights: [007, true]":                 true,
		"version: 2":                          false,
		"role: {}":                            false,
		"hierarchy: round":                    false,
		"rights: [read, read]":                false,
		"roles: [a]":                          false,
		`roles: {"": {}}`:                     false,
		"roles: {r: {inherit: []}}":           false,
		"objects: {o: {active: sometimes}}":   false,
		known + "permissions: {p: {o: read}}": false,
		known + "layout: {r: {x: 1}}":         false,
		known + "constraints: [{kind: static, roles: [r]}]":                                       false,
		known + "assertions: [{user: u, can: read, object: o}]":                                   true,
		known + "assertions: [{user: u, role: r, can: read, object: o}]":                          false,
		known + "assertions: [{user: u, can: read, cannot: x, object: o}]":                        false,
		known + "requirements: [{only: {users: [u], roles: [r]}, can: read, object: o}]":          true,
		known + "requirements: [{only: , can: read, object: o}]":                                  true,
		known + "requirements: [{only: [u], can: read, object: o}]":                               false,
		known + "requirements: [{can: read, object: o}]":                                          false,
		known + "requirements: [{never-both: [{can: read, object: o}, {can: write, object: o}]}]": true,
		known + "requirements: [{never-both: [{can: read, object: o}, {can: read, object: o}]}]":  false,
		known + "requirements: [{never-both: [{can: read, object: o}]}]":                          false,
	} {
		_, byReader := Read("p", []byte(text))
		if bySchema := check([]byte(text)); (bySchema == nil) != valid || (byReader == nil) != valid {
			t.Errorf("%s\nthe schema: %v\nthe reader: %v", text, bySchema, byReader)
		}
	}
}
