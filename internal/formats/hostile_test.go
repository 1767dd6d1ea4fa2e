package formats_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"go.yaml.in/yaml/v4"
	"golang.org/x/net/html"

	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/formats"
	"rolewright/internal/formats/codec"
	"rolewright/internal/formats/model/spec"
	"rolewright/internal/testkit/testenv"
)

// hostileNames are valid in a policy, though some format has no place for them. Some differ only in such a character.
var hostileNames = []string{
	"a\uffffb", "a\ufffeb", "a\ufffdb", `a\uffffb`, "a_xFFFF_b", "_x0041\uffff", "_x0041_x0042_", "_x005F_x0041_", "\ufdd0", "a\U0010ffff", "\U0001fffe", "a",
	"\u202egnp.exe", "a\u2066b", "שלום", "a\u2028b", "a\u2029b", "a\u200bb", "a\ufeffb", "\u00ad", "\u0301", "\ue000", "\U000e0041",
	"]]>", "&#xFFFF;", "&none;", strings.Repeat("W", rbac.MaxNameLength), strings.Repeat("\uffff", rbac.MaxNameLength), strings.Repeat("😀", rbac.MaxNameLength),
}

// hostileText has all that a description, or the name of a project, may hold besides.
const hostileText = "nul\x00 esc\x1b[2J \x01\x0e\v\f\x7f\u0085\u009b cr\r\nlf\ttab \uffff\ufffe \u202e \u2028 end"

// hostilePolicy uses each name for every part. No user has the role of their own name.
func hostilePolicy() *rbac.Policy {
	p := &rbac.Policy{Name: "\v\uffff\u0085", Description: hostileText + strings.Repeat("long", 20_000), Omitted: []string{hostileText}}
	for i, name := range hostileNames {
		p.Objects = append(p.Objects, rbac.Object{Name: name, Type: name, Description: hostileText})
		role := rbac.Role{Name: name, Description: hostileText, Grants: []rbac.Grant{{Object: name, Rights: []string{"read"}}}}
		if i%4 == 1 {
			role.Inherits = []string{hostileNames[i-1]}
		}
		if i%4 == 0 {
			role.Grants[0].Rights = []string{"read", name}
		}
		p.Roles = append(p.Roles, role)
		p.Users = append(p.Users, rbac.User{Name: name, Roles: []string{hostileNames[(i+1)%len(hostileNames)]}})
	}
	return p
}

// hostileModel also has the names that only a model may.
func hostileModel(t *testing.T) *oohru.Model {
	var def oohru.Definition
	for i, name := range append([]string{" a", "a ", " ", "\u2028", "e\u0301", "é"}, hostileNames...) {
		class := oohru.Class{Name: name, Kind: oohru.RoleClass, Roles: []string{name}, Fields: []string{name}, Matrix: []oohru.Cell{{Row: name, Member: name, Rights: []string{name}}}}
		if i%4 == 1 {
			class.Parents = []string{def.Classes[i-1].Name}
		}
		def.Rights, def.Classes = append(def.Rights, name), append(def.Classes, class)
		def.Commands = append(def.Commands, oohru.Command{Name: name, Then: []oohru.Operator{{Op: oohru.Enter, Target: name, Row: name, Member: name, Right: name}}})
	}
	m, err := oohru.New(def)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// textsIn collects the keys and strings of decoded JSON or YAML.
func textsIn(value any) (texts []string) {
	switch value := value.(type) {
	case string:
		return []string{value}
	case []any:
		for _, item := range value {
			texts = append(texts, textsIn(item)...)
		}
	case map[string]any:
		for key, item := range value {
			texts = append(append(texts, key), textsIn(item)...)
		}
	}
	return texts
}

func wantEveryName(t *testing.T, texts []string) {
	t.Helper()
	for _, name := range hostileNames {
		if !slices.Contains(texts, name) {
			t.Errorf("%+.20q is lost", name)
		}
	}
}

func decodedBy(unmarshal func([]byte, any) error) func(*testing.T, []byte) {
	return func(t *testing.T, data []byte) {
		var value any
		if err := unmarshal(data, &value); err != nil {
			t.Fatal(err)
		}
		wantEveryName(t, textsIn(value))
	}
}

func wantWorkbook(t *testing.T, data []byte) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range archive.File {
		file, _ := part.Open()
		content, _ := io.ReadAll(file)
		xmlText(t, string(content))
	}
	book, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	rows, _ := book.GetRows("Matrix")
	wantEveryName(t, rows[0])
}

func wantCSV(t *testing.T, data []byte) {
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	wantEveryName(t, rows[0])
}

func wantMarkdown(t *testing.T, data []byte) {
	for line := range strings.Lines(string(data)) {
		if cells := strings.Count(line, "|") - 1; cells != 2+len(hostileNames) {
			t.Fatalf("%d cells in %q", cells, line)
		}
	}
}

// wantPlainText refuses what the HTML standard calls a parse error in the input stream.
func wantPlainText(t *testing.T, data []byte) {
	at := bytes.IndexFunc(data, func(r rune) bool {
		return unicode.IsControl(r) && r != '\n' && r != '\t' || unicode.Is(unicode.Noncharacter_Code_Point, r)
	})
	if at >= 0 || !utf8.Valid(data) {
		t.Fatalf("not plain text: %+q", data[max(at-40, 0):min(at+40, len(data))])
	}
}

func wantHTML(t *testing.T, data []byte) {
	wantPlainText(t, data)
	if _, err := html.Parse(bytes.NewReader(data)); err != nil || !bytes.Contains(data, []byte("שלום")) {
		t.Fatal("the names are not in the page: ", err)
	}
	// Left open, it would turn round the rest of its sentence.
	if bytes.ContainsRune(data, '\u202e') {
		t.Error("a name changes the direction of the text")
	}
}

func wantGraph(classes int) func(*testing.T, []byte) {
	return func(t *testing.T, data []byte) {
		graphviz := exec.CommandContext(t.Context(), testenv.Program(t, "dot"), "-Tsvg")
		graphviz.Stdin = bytes.NewReader(data)
		picture, err := graphviz.Output()
		if got := bytes.Count(picture, []byte(`class="node"`)); err != nil || got != classes {
			t.Fatalf("%d classes of %d: %v", got, classes, err)
		}
		xmlText(t, string(picture))
	}
}

func wantLaTeX(t *testing.T, data []byte) {
	wantPlainText(t, data)
	latex := exec.CommandContext(t.Context(), testenv.Program(t, "pdflatex"), "-draftmode", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex")
	latex.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(latex.Dir, "report.tex"), data, 0o600); err != nil {
		t.Fatal(err)
	}
	if log, err := latex.Output(); err != nil {
		t.Fatalf("%v\n%s", err, log[max(0, len(log)-800):])
	}
}

func TestHostileTextInEveryExportOfAPolicy(t *testing.T) {
	checks := map[string]func(*testing.T, []byte){
		"yaml": decodedBy(yaml.Unmarshal), "json": decodedBy(json.Unmarshal), "csv": wantCSV, "xlsx": wantWorkbook, "markdown": wantMarkdown,
	}
	for _, target := range formats.PolicyOutputs() {
		t.Run(target.Name, func(t *testing.T) {
			p := hostilePolicy()
			switch {
			case target.Name == "kubernetes":
				wantHostileManifests(t)
			case slices.Contains(list("casbin", "cedar", "postgres"), target.Name):
				// Their engines get this policy from forEachPolicy.
				files, _ := exported(t, p, target.Name)
				for _, file := range files {
					if !utf8.Valid(file.Data) || bytes.ContainsAny(file.Data, "\x00\x1b\r") {
						t.Errorf("%s has a control character", file.Name)
					}
				}
			case checks[target.Name] == nil:
				t.Fatal("this format needs a check by a parser of its own")
			default:
				p.Description += "\xff"
				files, _ := exported(t, p, target.Name)
				checks[target.Name](t, files[0].Data)
			}
		})
	}
}

func wantHostileManifests(t *testing.T) {
	p := &rbac.Policy{Description: hostileText, Wildcards: rbac.Wildcards{Objects: wildcard.Kubernetes, Rights: wildcard.Star, Users: wildcard.KubernetesSubjects}}
	p.Objects = []rbac.Object{{Name: "pods"}}
	for _, name := range hostileNames {
		p.Roles = append(p.Roles, rbac.Role{Name: name, Description: hostileText, Grants: []rbac.Grant{{Object: "pods", Rights: []string{name}}}})
	}
	files, _ := exported(t, p, "kubernetes")
	var texts []string
	for decoder := yaml.NewDecoder(bytes.NewReader(files[0].Data)); ; {
		var manifest any
		if err := decoder.Decode(&manifest); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, textsIn(manifest)...)
	}
	wantEveryName(t, texts)
}

func TestHostileTextInEveryExportOfAModel(t *testing.T) {
	p := hostilePolicy()
	p.Description += "\xff"
	for name, s := range map[string]codec.Subject{"derived": subject(t, p), "written": codec.WrittenModel(hostileText+"\xff", hostileModel(t))} {
		checks := map[string]func(*testing.T, []byte){
			"json": decodedBy(json.Unmarshal), "html": wantHTML, "latex": wantLaTeX, "dot": wantGraph(len(s.Model().Definition().Classes)),
			"svg": func(t *testing.T, data []byte) { xmlText(t, string(data)) },
			// The language is ours, and so is its only parser.
			"oohru": func(t *testing.T, data []byte) {
				wantPlainText(t, data)
				if back, err := spec.Read("", data); err != nil || !reflect.DeepEqual(back.Definition(), s.Model().Definition()) {
					t.Fatal("read back, it is another model: ", err)
				}
			},
		}
		for _, format := range formats.ModelOutputs().Names() {
			t.Run(name+"/"+format, func(t *testing.T) {
				text, err := written(t, format, s)
				if err != nil || checks[format] == nil {
					t.Fatal("this format fails, or needs a check by a parser of its own: ", err)
				}
				checks[format](t, []byte(text))
			})
		}
	}
}

func TestATableSaysWhichNamesItCannotGiveBack(t *testing.T) {
	for _, name := range []string{"\ufeffa", "a\u200b", "a\u2063b", "a\u200bb", "\U000f002a", "[\U000f002a]"} {
		p := &rbac.Policy{Objects: []rbac.Object{{Name: "o"}}, Roles: []rbac.Role{{Name: name, Grants: []rbac.Grant{{Object: "o", Rights: []string{"read"}}}}}}
		for _, format := range list("csv", "xlsx", "markdown") {
			files, warnings := exported(t, p, format)
			back, err := formats.Read(files, formats.Options{})
			if kept := err == nil && back.Policy.Roles[0].Name == name; kept == (len(warnings) > 0) {
				t.Errorf("%s: %+q is kept: %v, with the warnings %v", format, name, kept, warnings)
			}
		}
	}
}

func TestANameThatOnlyAModelMayHaveIsAWarningWithItsPlace(t *testing.T) {
	for text, places := range map[string][]string{
		"oohru 1\nrights \"own \"\nclass \"e\\u0301\"\n  fields f, \" g\"\nobject \"o \": \"e\\u0301\" for \" s\"\ncommand \" c\"(\"p \": \"e\\u0301\")\n  then Destroy(\"p \")\nend\n": {
			"1:2:8: ", "1:3:7: ", "1:4:13: ", "1:5:8: ", "1:5:28: ", "1:6:9: ", "1:6:14: ",
		},
		`{"format": "oohru", "version": 1, "classes": [{"name": "a"}, {"name": "a ", "methods": ["e\u0301"]}]}`: {"1:1:71: the name \"a \" has spaces around it", "1:1:89: "},
	} {
		result, err := formats.Read(texts(text), formats.Options{KeepModel: true})
		if err != nil {
			t.Fatal(err)
		}
		wantRemarks(t, result.Warnings, places...)
	}
}
