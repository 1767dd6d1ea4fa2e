package formats_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rolewright/domain/rbac"
)

// Each NAME.expected.csv is the access that the other files of that name give, with no warning.
func TestTablesAsPeopleKeepThem(t *testing.T) {
	expected, _ := filepath.Glob("testdata/tables/*.expected.csv")
	if len(expected) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range expected {
		name := strings.TrimSuffix(path, ".expected.csv")
		t.Run(filepath.Base(name), func(t *testing.T) {
			paths, _ := filepath.Glob(name + ".*")
			var contents []string
			for _, input := range slices.DeleteFunc(paths, func(p string) bool { return p == path }) {
				contents = append(contents, textOf(t, input))
			}
			want, part := strings.Split(strings.ReplaceAll(strings.TrimSpace(textOf(t, path)), ",", "|"), "\n"), rbac.PartUser
			if strings.HasPrefix(want[0], "role") {
				part = rbac.PartRole
			}
			got := read(t, texts(contents...))
			wantLines(t, triples(got.Evaluator, part), want[1:])
			wantRemarks(t, got.Warnings)
		})
	}
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestTablesThatNeedAWord(t *testing.T) {
	var cases []importCase
	for _, c := range []importCase{
		{name: "action-column-not-last", roles: "Clerk|orders|view; Manager|orders|view; Manager|orders|approve; Manager|stock|view", warnings: list("1:1: …“scope” is not understood")},
		{name: "circle-and-cross", roles: "Clerk|view orders|use; Manager|view orders|use; Manager|edit orders|use", warnings: list("1:3: …“X” is taken for a cross")},
		{name: "name-description-header", refusal: list("1:1: …grants nothing")},
		{name: "no-role-column", refusal: list("1:1: …no column of roles or users")},
		{
			name: "path-column-read-as-role", warnings: list("“Path”…left out", "“Type”…left out"),
			roles: "CLERK|Sales/Orders|read; CLERK|Store/Stock|read; MANAGER|Sales/Orders|read; MANAGER|Sales/Orders|write; MANAGER|Sales/Refunds|write; MANAGER|Store/Stock|read",
		},
		{
			name: "role-in-a-later-column", warnings: list("“id”…left out", "“name”…left out"),
			roles: "group_clerk|model_order|perm_read; group_boss|model_order|perm_read; group_boss|model_order|perm_write; group_boss|model_order|perm_create; group_boss|model_stock|perm_read",
		},
	} {
		c.files = list(textOf(t, "testdata/tables/"+c.name+".csv"))
		cases = append(cases, c)
	}
	runImportCases(t, cases)
}
