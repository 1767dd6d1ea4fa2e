package policyio_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/policyio"
)

func ExampleLoad() {
	policy, _, err := policyio.Load(context.Background(), policyio.Options{}, "testdata/grants.csv", "testdata/staff.csv")
	if err != nil {
		log.Fatal(err)
	}
	evaluator, err := rbac.NewEvaluator(policy)
	if err != nil {
		log.Fatal(err)
	}
	decision := evaluator.Decide(rbac.Question{User: "anna", Right: "write", Object: "ledger"})
	fmt.Println(decision.Allowed)
	fmt.Println(decision.Text)
	// Output:
	// true
	// “accountant” is granted “write” on “ledger”; the path is anna → accountant
}

func ExampleRead() {
	file := policyio.File{Name: "team.yaml", Data: []byte("roles:\n  clerk: {}\n  boss: {inherits: [clerc]}\n")}
	_, _, err := policyio.Read(context.Background(), policyio.Options{}, file)
	for _, mistake := range diag.From(err) {
		fmt.Println(mistake.Position.Line, mistake.Code, mistake.Text)
	}
	// Output:
	// 3 unknown-role there is no role “clerc”; did you mean “clerk”?
}

func ExampleGuessLayout() {
	file := policyio.File{Name: "shop.csv", Data: []byte("Permission,Clerk,Manager\nrefund,F,T\n")}
	layout, questions, err := policyio.GuessLayout(context.Background(), policyio.Options{}, file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(questions[0].Text)
	layout = strings.NewReplacer("T: unknown", "T: yes", "F: unknown", "F: no").Replace(layout)
	policy, _, err := policyio.Read(context.Background(), policyio.Options{Layout: layout}, file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(policy.Roles[0].Grants, policy.Roles[1].Grants)
	// Output:
	// most cells are not understood, such as “F”: say what they mean, or they grant nothing
	// [] [{refund [use]}]
}
