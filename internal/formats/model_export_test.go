package formats_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/codec"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

func subject(t *testing.T, p *rbac.Policy) codec.Subject {
	e, err := rbac.NewEvaluator(p)
	if err != nil {
		t.Fatal(err)
	}
	d, err := derive.FromEvaluator(e, derive.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return codec.DerivedModel(e, d)
}

func written(t *testing.T, name string, s codec.Subject) (string, error) {
	format, err := formats.ModelOutputs().Find(name)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	err = format.Write(t.Context(), &text, s)
	return text.String(), err
}

func TestEqualInputGivesEqualBytes(t *testing.T) {
	for _, name := range formats.ModelOutputs().Names() {
		first, err := written(t, name, subject(t, policytest.Finance()))
		second, _ := written(t, name, subject(t, policytest.Finance()))
		if err != nil || first != second || !strings.Contains(first, "auditor") {
			t.Errorf("%s: %v\n%s", name, err, first)
		}
		if _, err := written(t, name, subject(t, &rbac.Policy{})); err != nil {
			t.Errorf("%s of a blank policy: %v", name, err)
		}
	}
}

func TestAModelWithNoPolicyIsWrittenInEveryFormat(t *testing.T) {
	m, _ := oohru.New(oohru.Definition{Classes: []oohru.Class{{Name: "Shelf"}}})
	for _, format := range formats.ModelOutputs() {
		text, err := written(t, format.Name, codec.WrittenModel("", m))
		if err != nil || !strings.Contains(text, "Shelf") {
			t.Errorf("%s: %v\n%s", format.Name, err, text)
		}
	}
}

// xmlText parses a picture strictly, and returns its text.
func xmlText(t *testing.T, picture string) string {
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(picture)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatalf("%v in\n%.2000s", err, picture)
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
}

var awkwardRoles = []string{`<b>"x"</b>`, `ends\`, `\N \n`, "R&amp;D", "a -> b; }", "Ромашка"}

func awkward() *rbac.Policy {
	p := &rbac.Policy{Name: "</title>"}
	for i, name := range awkwardRoles {
		p.Roles = append(p.Roles, rbac.Role{Name: name, Inherits: awkwardRoles[max(i-1, 0):i]})
	}
	return p
}

func TestNamesStayTextInSVG(t *testing.T) {
	p := awkward()
	p.Roles = append(p.Roles, rbac.Role{Name: "not\uffffXML"})
	picture, err := written(t, "svg", subject(t, p))
	for _, role := range awkwardRoles {
		if err != nil || !strings.Contains(xmlText(t, picture), "k_"+role) {
			t.Errorf("%s is not in the picture: %v", role, err)
		}
	}
}

func TestGraphvizDrawsEachNameAndLink(t *testing.T) {
	graphviz := exec.CommandContext(t.Context(), testenv.Program(t, "dot"), "-Tsvg")
	text, _ := written(t, "dot", subject(t, awkward()))
	graphviz.Stdin = strings.NewReader(text)
	picture, err := graphviz.Output()
	if err != nil || bytes.Count(picture, []byte(`class="edge"`)) != len(awkwardRoles)-1 {
		t.Fatalf("%v from\n%s", err, text)
	}
	for _, role := range awkwardRoles {
		if !strings.Contains(xmlText(t, string(picture)), "roles: "+role) {
			t.Errorf("%s is not in the picture", role)
		}
	}
}

func TestAModelPastTheLimitIsRefusedBeforeTheFirstByte(t *testing.T) {
	// Every role inherits a right on each of 600 objects that no class has two of.
	p := &rbac.Policy{Roles: []rbac.Role{{Name: "base"}}}
	for i := range 600 {
		name := strconv.Itoa(i)
		p.Objects = append(p.Objects, rbac.Object{Name: name, Type: name})
		p.Roles[0].Grants = append(p.Roles[0].Grants, rbac.Grant{Object: name, Rights: []string{"read"}})
	}
	for i := range rbac.MaxRoles - 1 {
		p.Roles = append(p.Roles, rbac.Role{Name: strconv.Itoa(i), Inherits: []string{"base"}})
	}
	s := subject(t, p)
	for _, name := range []string{"oohru", "json", "svg"} {
		if text, err := written(t, name, s); text != "" || diag.From(err) == nil || diag.From(err)[0].Code != diag.CodeLimit {
			t.Errorf("%s: %d bytes, %v", name, len(text), err)
		}
	}
	if text, err := written(t, "dot", s); err != nil || strings.Count(text, " -> ") != rbac.MaxRoles-1 {
		t.Errorf("dot: %v", err)
	}
}
