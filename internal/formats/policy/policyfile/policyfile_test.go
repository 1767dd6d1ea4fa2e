package policyfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"go.yaml.in/yaml/v4"
	"pgregory.net/rapid"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

var writers = map[string]func(io.Writer, *rbac.Policy) error{"yaml": WriteYAML, "json": WriteJSON}

func written(write func(io.Writer, *rbac.Policy) error, p *rbac.Policy) []byte {
	var text bytes.Buffer
	_ = write(&text, p)
	return text.Bytes()
}

// readsBack compares printed policies, so that an empty list equals a missing one.
func readsBack(t rapid.TB, p *rbac.Policy) {
	for name, write := range writers {
		text := written(write, p)
		got, err := Read("p", text)
		if err != nil {
			t.Fatalf("%s: %v\n%s", name, err, text)
		}
		if fmt.Sprintf("%+v", got) != fmt.Sprintf("%+v", p) {
			t.Fatalf("%s: read %+v, wrote %+v\n%s", name, got, p, text)
		}
	}
}

func TestGeneratedPoliciesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { readsBack(t, policytest.GenerateWithRequirements().Draw(t, "policy")) })
}

func TestAnyNameReadsBackHereAndInOtherParsers(t *testing.T) {
	awkward := rapid.SampledFrom([]string{"007", "no", "1.10", "null", "~", "<<", "a: b", "a #b", "- a", "*a", "y", "1e3", "2001-01-01",
		"a\u2028b", "a\u00a0b", "\ufeffa", "😀", strings.Repeat(`"`, 512), strings.Repeat("я", 512), strings.Repeat("\u200b", 512)})
	rapid.Check(t, func(t *rapid.T) {
		name := rbac.CleanName(rapid.OneOf(awkward, rapid.String()).Draw(t, "name"))
		p := &rbac.Policy{
			Description: rapid.String().Draw(t, "description"),
			Objects:     []rbac.Object{{Name: name, Type: name, Active: true}},
			Roles:       []rbac.Role{{Name: name, Grants: []rbac.Grant{{Object: name, Rights: []string{name}}}}},
			Users:       []rbac.User{{Name: name, Roles: []string{name}}},
			Layout:      map[string]rbac.Point{name: {X: -3, Y: 40}},
		}
		if rbac.Validate(p) != nil {
			t.Skip()
		}
		readsBack(t, p)
		var fromYAML, fromJSON map[string]any
		if err := yaml.Unmarshal(written(WriteYAML, p), &fromYAML); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(written(WriteJSON, p), &fromJSON); err != nil {
			t.Fatal(err)
		}
		want := map[string]any{name: map[string]any{"roles": []any{name}}}
		if !reflect.DeepEqual(fromYAML["users"], want) || !reflect.DeepEqual(fromJSON["users"], want) {
			t.Fatalf("other parsers read %v and %v", fromYAML["users"], fromJSON["users"])
		}
	})
}

func TestNamesStayAsTyped(t *testing.T) {
	p, err := Read("p", []byte("roles:\n  007:\n  no:\n  1.10:\n  null:\n  \" e\u0301 \": {inherits: [007, no, 1.10, null]}\n"))
	if err != nil {
		t.Fatal(err)
	}
	if want := (rbac.Role{Name: "é", Inherits: []string{"007", "no", "1.10", "null"}}); !reflect.DeepEqual(p.Roles[4], want) {
		t.Errorf("got %+v", p.Roles[4])
	}
}

func TestAliasesAndMergeKeysAreExpanded(t *testing.T) {
	p, err := Read("p", []byte(`objects: {a: , b: }
roles:
  one: {grants: &both {a: &rw [read, write], b: *rw}}
  two: {grants: {<<: *both, b: [read]}}
`))
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(p.Roles[1].Grants); got != "[{b [read]} {a [read write]}]" {
		t.Errorf("got %s", got)
	}
}

func TestAMistakeHasItsPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "p: the file is empty",
		"version: 2\nfuture: 1":                "p:1:10: the file has version 2, and this program reads version 1",
		"version: one":                         "p:1:10: expected a whole number",
		"version: 1\nrolse: {}":                "p:2:1: unknown key “rolse”; did you mean “roles”?",
		"users:\n  a: {colour: red}":           "p:2:7: unknown key “colour”; the keys here are: roles",
		"roles: {}\nroles: {}":                 "p:2:1: the key “roles” is repeated: it is also on line 1",
		"roles:\n  a: {}\n  b: {}\n  'a ': {}": "p:4:3: “a” is listed twice: it is also on line 2",
		"roles:\n  clerk:\n  b:\n    inherits:\n    - clerck":                        "p:5:7: there is no role “clerck”; did you mean “clerk”?",
		"roles:\n  a: {inherits: [b]}\n  b: {inherits: [a]}":                         "p:2:18: roles inherit in a cycle: a → b → a",
		"roles:\n  a: {inherits: b}":                                                 "p:2:17: expected a list",
		"roles: [a]":                                                                 "p:1:8: expected a map",
		"objects: {o: {active: 2}}":                                                  "p:1:23: expected true or false",
		"roles: {a: }\nsessions:\n- [a]\n- [a, b]":                                   "p:4:7: there is no role “b”",
		"roles: {a: }\nconstraints:\n- {kind: static, roles: [a]}":                   "p:3:3: the key “max” is missing",
		"roles: {a: }\nassertions:\n- {role: a, object: o}":                          "p:3:3: an assertion has either “can” or “cannot”",
		"roles: {a: }\nassertions:\n- {role: a, can: r, object: o}":                  "p:3:29: there is no object “o”",
		"users:\n  a:\n    roles: !admin":                                            "p:3:12: YAML reads “!admin” as a tag",
		"name: a\n---\nname: b":                                                      "p:3:1: a second document",
		"name: a\n\troles: {}":                                                       "p:2:1: this line is indented with a tab",
		"roles: &a {b: *a}":                                                          "p:1:15: the alias “a” stands inside its own anchor",
		"{\"roles\": {\n \"я\": {\"inherits\": [\"b\"]}}}":                           "p:2:21: there is no role “b”",
		"{\"roles\": {\n \"a\": {},\n}}":                                             "this is not valid JSON",
		"{\"name\": \"a\",\n \"name\": \"b\"}":                                       "p:2:2: the key “name” is repeated",
		"objects: {o: }\nroles:\n  a:\n    grants:\n      o: [read,\n         call]": "p:6:10: “call” is granted on “o”, which is passive",
	} {
		_, err := Read("p", []byte(text))
		if diag.From(err) == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestOneEditChangesOneLine(t *testing.T) {
	p := policytest.Workload(20, 200)
	for name, write := range writers {
		p.Users[70].Roles = []string{"group7"}
		before := strings.Split(string(written(write, p)), "\n")
		p.Users[70].Roles = []string{"group1", "group2"}
		changed := 0
		for i, line := range strings.Split(string(written(write, p)), "\n") {
			if line != before[i] {
				changed++
			}
		}
		if changed != 1 || len(before) < 220 {
			t.Errorf("%s: %d of %d lines changed", name, changed, len(before))
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, write := range writers {
		f.Add(written(write, policytest.Finance()))
		f.Add(written(write, policytest.Clinic()))
	}
	f.Add([]byte("roles: {a: &x {}, b: {<<: *x}}\nlayout: {a: {x: 1, y: 2}}"))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read("p", data)
		if err == nil {
			readsBack(t, p)
		} else if diag.From(err) == nil {
			t.Fatalf("not a diagnostic: %v", err)
		}
	})
}

func BenchmarkMedium(b *testing.B) {
	p := policytest.Workload(1_000, 10_000)
	for name, write := range writers {
		b.Run("write-"+name, func(b *testing.B) {
			for b.Loop() {
				_ = write(io.Discard, p)
			}
		})
		text := written(write, p)
		b.Run("read-"+name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Read("p", text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
