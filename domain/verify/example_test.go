package verify_test

import (
	"context"
	"fmt"
	"log"

	"rolewright/domain/derive"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/domain/verify"
)

func ExampleModel() {
	policy, err := rbac.NewEvaluator(&rbac.Policy{
		Objects: []rbac.Object{{Name: "till"}},
		Roles:   []rbac.Role{{Name: "cashier", Grants: []rbac.Grant{{Object: "till", Rights: []string{"open"}}}}, {Name: "guest"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	d, err := derive.FromEvaluator(policy, derive.Options{})
	if err != nil {
		log.Fatal(err)
	}
	damaged, err := d.Model().Apply(oohru.Operator{Op: oohru.Enter, Right: "open", Row: "k_guest", Target: "o_till", Member: "data"})
	if err != nil {
		log.Fatal(err)
	}
	for _, model := range []*oohru.Model{d.Model(), damaged} {
		switch verdict, err := verify.Model(context.Background(), policy, model); {
		case err != nil:
			log.Fatal(err)
		case verdict.Verified():
			fmt.Println("verified")
		default:
			fmt.Println(verdict.Counterexample.Text)
		}
	}
	// Output:
	// verified
	// the policy does not give {guest} “open” on “till”, but the model's cell o_till.M[k_guest, data] holds it
}
