package rbac_test

import (
	"fmt"
	"log"

	"rolewright/domain/rbac"
)

func library() *rbac.Policy {
	return &rbac.Policy{
		Objects: []rbac.Object{{Name: "catalogue"}},
		Roles: []rbac.Role{
			{Name: "reader", Grants: []rbac.Grant{{Object: "catalogue", Rights: []string{"read"}}}},
			{Name: "librarian", Inherits: []string{"reader"}, Grants: []rbac.Grant{{Object: "catalogue", Rights: []string{"read", "write"}}}},
		},
		Users: []rbac.User{{Name: "kim", Roles: []string{"librarian"}}},
	}
}

func ExampleEvaluator_Decide() {
	e, err := rbac.NewEvaluator(library())
	if err != nil {
		log.Fatal(err)
	}
	decision := e.Decide(rbac.Question{User: "kim", Right: "write", Object: "catalogue"})
	fmt.Println(decision.Allowed, decision.Text)
	// Output: true “librarian” is granted “write” on “catalogue”; the path is kim → librarian
}

func ExampleApply() {
	_, err := rbac.Apply(library(), rbac.Edit{Op: rbac.OpInherit, Name: "reader", To: "librarian", On: true})
	fmt.Println(err)

	renamed, err := rbac.Apply(library(), rbac.Edit{Op: rbac.OpRename, Part: rbac.PartRole, Name: "librarian", To: "keeper"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(renamed.Users)
	// Output:
	// “reader” cannot inherit “librarian”: that would make the cycle reader → librarian → reader
	// [{kim [keeper]}]
}

func ExampleEvaluator_Findings() {
	e, err := rbac.NewEvaluator(library())
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range e.Findings() {
		fmt.Printf("%s: %s\n%s\n", finding.Severity, finding.Text, finding.Fix.Label)
	}
	// Output:
	// warning: “librarian” is granted what it already gets from reader: (catalogue, read)
	// Remove the redundant grants
}

func ExampleDiffUsers() {
	demoted := library()
	demoted.Users[0].Roles = []string{"reader"}
	before, err := rbac.NewEvaluator(library())
	if err != nil {
		log.Fatal(err)
	}
	after, err := rbac.NewEvaluator(demoted)
	if err != nil {
		log.Fatal(err)
	}
	for change := range rbac.DiffUsers(before, after) {
		fmt.Printf("%+v\n", change)
	}
	// Output: {Subject:kim Access:{Object:catalogue Right:write} Gained:false}
}
