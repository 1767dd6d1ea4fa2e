package formats_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/casbin/casbin/v2"
	"github.com/cedar-policy/cedar-go"
	"pgregory.net/rapid"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
)

// forEachPolicy runs check on the awkward policies and on generated ones.
func forEachPolicy(t *testing.T, check func(rapid.TB, *rbac.Policy)) {
	for _, name := range []string{"awkward/names.yaml", "awkward/deep-chain.csv"} {
		t.Run(name, func(t *testing.T) { check(t, read(t, realFiles(t, name)).Result.Policy) })
	}
	t.Run("every awkward name", func(t *testing.T) { check(t, everyAwkwardName()) })
	t.Run("every hostile name", func(t *testing.T) { check(t, hostilePolicy()) })
	t.Run("a long chain", func(t *testing.T) { check(t, longChain(25)) })
	t.Run("generated", rapid.MakeCheck(func(t *rapid.T) { check(t, awkwardPolicy(t)) }))
}

// allowedTo asks the naive evaluator, unless the user has too many roles for it to try every session.
func allowedTo(t rapid.TB, p *rbac.Policy, user string) map[rbac.Access]bool {
	naive := policytest.Naive{Policy: p}
	if len(naive.Authorised(user)) < 10 {
		return naive.Allowed(user)
	}
	allowed := map[rbac.Access]bool{}
	for _, access := range evaluator(t, p).Allowed(user) {
		allowed[access] = true
	}
	return allowed
}

// wantSameDecisions compares an engine with the policy on every user, object and right.
func wantSameDecisions(t rapid.TB, p *rbac.Policy, engine func(user, object, right string) bool) {
	t.Helper()
	rights := evaluator(t, p).Rights()
	for _, user := range p.Users {
		allowed := allowedTo(t, p, user.Name)
		for _, object := range p.Objects {
			for _, right := range rights {
				if want := allowed[rbac.Access{Object: object.Name, Right: right}]; engine(user.Name, object.Name, right) != want {
					t.Fatalf("may %q %s %q? The policy says %v, and the engine does not", user.Name, right, object.Name, want)
				}
			}
		}
	}
}

func TestTheCasbinLibraryDecidesAsWeDo(t *testing.T) {
	folder := t.TempDir()
	forEachPolicy(t, func(t rapid.TB, p *rbac.Policy) {
		files, _ := exported(t, p, "casbin")
		for _, file := range files {
			if err := os.WriteFile(filepath.Join(folder, file.Name), file.Data, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		enforcer, err := casbin.NewEnforcer(filepath.Join(folder, "model.conf"), filepath.Join(folder, "policy.csv"))
		if err != nil {
			t.Fatal(err)
		}
		wantSameDecisions(t, p, func(user, object, right string) bool {
			allowed, err := enforcer.Enforce(user, object, right)
			if err != nil {
				t.Fatal(err)
			}
			return allowed
		})
	})
}

func TestCedarDecidesAsWeDo(t *testing.T) {
	forEachPolicy(t, func(t rapid.TB, p *rbac.Policy) {
		files, _ := exported(t, p, "cedar")
		policies, err := cedar.NewPolicySetFromBytes(files[0].Name, files[0].Data)
		if err != nil {
			t.Fatal(err)
		}
		var entities cedar.EntityMap
		if err := json.Unmarshal(files[1].Data, &entities); err != nil {
			t.Fatal(err)
		}
		wantSameDecisions(t, p, func(user, object, right string) bool {
			decision, report := cedar.Authorize(policies, entities, cedar.Request{
				Principal: cedar.NewEntityUID("User", cedar.String(user)),
				Action:    cedar.NewEntityUID("Action", cedar.String(right)),
				Resource:  cedar.NewEntityUID("Object", cedar.String(object)),
			})
			if len(report.Errors) > 0 {
				t.Fatal(report.Errors)
			}
			return decision == cedar.Allow
		})
	})
}

func TestEachConstraintThatAnExportLosesIsNamed(t *testing.T) {
	for _, format := range []string{"casbin", "cedar", "xlsx"} {
		_, warnings := exported(t, policytest.Clinic(), format)
		wantRemarks(t, warnings, "no sessions…doctor, pharmacist")
		_, warnings = exported(t, policytest.Finance(), format)
		wantRemarks(t, warnings, "cannot enforce…accountant, auditor")
	}
	_, warnings := exported(t, policytest.Finance(), "postgres")
	wantRemarks(t, warnings, "cannot enforce…accountant, auditor", "no privilege for “approve”…budget")
	for _, format := range []string{"yaml", "json", "xlsx", "casbin", "cedar", "postgres"} {
		_, warnings := exported(t, longChain(12), format)
		wantRemarks(t, warnings)
	}
}
