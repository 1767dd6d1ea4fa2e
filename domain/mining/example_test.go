package mining_test

import (
	"context"
	"fmt"
	"log"

	"rolewright/domain/mining"
	"rolewright/domain/rbac"
)

func Example() {
	read := func(object string) rbac.Grant { return rbac.Grant{Object: object, Rights: []string{"read"}} }
	write := rbac.Grant{Object: "invoices", Rights: []string{"write"}}
	evaluator, err := rbac.NewEvaluator(&rbac.Policy{
		Objects: []rbac.Object{{Name: "invoices"}, {Name: "ledger"}},
		Roles: []rbac.Role{
			{Name: "role-1", Grants: []rbac.Grant{write}},
			{Name: "auditor", Grants: []rbac.Grant{read("ledger")}},
			{Name: "role-3", Grants: []rbac.Grant{write, read("ledger")}},
		},
		Users: []rbac.User{{Name: "ann", Roles: []string{"role-1"}}, {Name: "bob", Roles: []string{"auditor"}}, {Name: "cy", Roles: []string{"role-3"}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := mining.Search(context.Background(), evaluator, mining.Options{Goal: mining.FewestRoles})
	if err != nil {
		log.Fatal(err)
	}
	proposal, err := result.Propose(context.Background(), mining.Choice{})
	if err != nil {
		log.Fatal(err)
	}
	for _, role := range proposal.Roles {
		fmt.Println(role.Name, role.Members)
	}
	fmt.Println("fewest possible:", proposal.Fewest())
	// Output:
	// invoices: write [ann cy]
	// auditor [bob cy]
	// fewest possible: true
}
