package derive_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"rolewright/domain/derive"
	"rolewright/domain/rbac"
	"rolewright/domain/verify"
	"rolewright/internal/formats/model/spec"
	"rolewright/internal/testkit/policytest"
)

func sure[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// told writes out the model of a derivation, and all that it answers.
func told(t *rapid.T, d *derive.Derivation) string {
	var text strings.Builder
	fmt.Fprintln(&text, spec.Write(t.Context(), &text, d.Model()), d.RoleClasses(), d.ResourceClasses())
	for user, access := range d.UserAccess() {
		fmt.Fprintln(&text, user, access)
	}
	for role, access := range d.RoleAccess() {
		fmt.Fprintln(&text, role, access, d.ClassesWith(role))
	}
	for _, q := range policytest.Questions(d.Policy()) {
		if by, allowed := d.Decide(q); allowed {
			fmt.Fprintln(&text, q, by, d.Allows(q.User, q.Right, q.Object))
		}
	}
	return text.String()
}

func TestADerivationThatIsCarriedOverEqualsAFreshOne(t *testing.T) {
	steps := 0
	rapid.Check(t, func(t *rapid.T) {
		e := sure(rbac.NewEvaluator(policytest.GenerateWide().Draw(t, "policy")))
		options := derive.Options{Full: e.Policy().Kind() == rbac.Flat && len(e.Policy().Roles) < 5 && rapid.Bool().Draw(t, "full")}
		d := sure(derive.FromEvaluator(e, options))
		// Some are read while later ones are made, and all of them at the end, so that each may be first to fill in what they share.
		var readers sync.WaitGroup
		defer readers.Wait()
		revisions := []*derive.Derivation{d}
		for range 10 {
			next, err := e.Apply(policytest.DrawEdits(t, e.Policy())...)
			if err != nil || options.Full && next.Policy().Kind() != rbac.Flat {
				continue
			}
			if old := d; rapid.IntRange(0, 3).Draw(t, "read") == 0 {
				readers.Go(func() { told(t, old) })
			}
			if _, ok := next.StepFrom(e); ok {
				steps++
			}
			d, e = sure(d.Next(e, next)), next
			revisions = append(revisions, d)
		}
		if rapid.Bool().Draw(t, "newest first") {
			slices.Reverse(revisions)
		}
		for _, d := range revisions {
			if got, want := told(t, d), told(t, sure(derive.New(d.Policy(), options))); got != want {
				t.Fatalf("got the derivation\n%s\nwant\n%s", got, want)
			}
		}
		if verdict := sure(verify.Model(t.Context(), sure(rbac.NewEvaluator(e.Policy())), d.Model())); !verdict.Verified() {
			t.Fatal(verdict.Counterexample.Text)
		}
		naive := policytest.Naive{Policy: e.Policy()}
		for _, q := range policytest.Questions(e.Policy()) {
			if _, allowed := d.Decide(q); allowed != naive.Can(q) {
				t.Fatalf("%+v is answered with %v", q, allowed)
			}
		}
	})
	if steps == 0 {
		t.Error("no derivation was carried over")
	}
}

func TestAllOfALargeGroupGainItsNewRole(t *testing.T) {
	p := policytest.Workload(30, 300)
	p.Groups = []rbac.Group{{Name: "staff", Members: slices.Collect(p.Names(rbac.PartUser))[:200]}}
	before := sure(rbac.NewEvaluator(p))
	after := sure(before.Apply(rbac.Edit{Op: rbac.OpAssign, Name: "staff", To: "group29", On: true}))
	old := sure(derive.FromEvaluator(before, derive.Options{}))
	next := sure(old.Next(before, after))
	for _, user := range p.Users[:200] {
		if has, had := next.Allows(user.Name, "read", "data2"), old.Allows(user.Name, "read", "data2"); !has || had {
			t.Fatalf("%s may read data2: %v before the assignment, and %v after it", user.Name, had, has)
		}
	}
}

func TestANewLinkFillsTheMatricesOfItsOwnRevisionAlone(t *testing.T) {
	before := sure(rbac.NewEvaluator(policytest.Workload(30, 30)))
	after := sure(before.Apply(rbac.Edit{Op: rbac.OpInherit, Name: "group0", To: "group29", On: true}))
	old := sure(derive.FromEvaluator(before, derive.Options{}))
	next := sure(old.Next(before, after))
	if has, had := next.Allows("user0", "read", "data2"), old.Allows("user0", "read", "data2"); !has || had {
		t.Errorf("user0 may read data2: %v before the link, and %v after it", had, has)
	}
}
