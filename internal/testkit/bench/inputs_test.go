package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rolewright/domain/derive"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

// input is a policy, and the files in which each engine gets it.
type input struct {
	name   string
	policy *rbac.Policy
	// original is the file of real data, or the Casbin file of a generated policy.
	original string
	folder   string
}

func (in input) file(name string) string { return filepath.Join(in.folder, name) }

var (
	generatedRoles = map[string]int{"medium": 1_000, "large": 10_000}
	realData       = map[string]string{
		"americas_small": "policies/americas_small.yaml",
		"customer":       "access-lists/customer.txt",
		"gcp-roles":      "catalog/gcp-roles.csv.gz",
	}
	withUsers = []string{"medium", "large", "americas_small", "customer"}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// forEach runs a benchmark on each of the named inputs.
func forEach(b *testing.B, names []string, benchmark func(*testing.B, input)) {
	for _, name := range names {
		b.Run(name, func(b *testing.B) { benchmark(b, newInput(b, name)) })
	}
}

func newInput(b *testing.B, name string) input {
	in := input{name: name, folder: b.TempDir()}
	if roles, ok := generatedRoles[name]; ok {
		in.policy, in.original = policytest.Workload(roles, 10*roles), in.file("policy.csv")
	} else {
		in.original = testenv.Data(b, realData[name])
		in.policy = read(in.original).Policy()
	}
	in.export(b, "casbin")
	return in
}

func (in input) export(b *testing.B, target string) {
	export := must(must(formats.PolicyOutputs().Find(target)).Export(must(rbac.NewEvaluator(in.policy))))
	for _, part := range export.Parts {
		var text strings.Builder
		if err := part.Write(&text); err != nil {
			b.Fatal(err)
		}
		if err := os.WriteFile(in.file(part.Name), []byte(text.String()), 0o600); err != nil {
			b.Fatal(err)
		}
	}
}

func read(path string) *rbac.Evaluator {
	return must(formats.Read([]formats.File{{Name: path, Data: must(os.ReadFile(path))}}, formats.Options{})).Evaluator
}

func readAndDerive(path string) *derive.Derivation {
	return must(derive.FromEvaluator(read(path), derive.Options{}))
}
