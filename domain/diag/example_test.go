package diag_test

import (
	"fmt"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

func ExampleFrom() {
	err := rbac.Validate(&rbac.Policy{Roles: []rbac.Role{{Name: "clerk"}, {Name: "head", Inherits: []string{"clerc"}}}})
	for _, mistake := range diag.From(err) {
		fmt.Println(mistake.Code, mistake.Path)
		fmt.Println(mistake.Text)
	}
	// Output:
	// unknown-role [roles head inherits clerc]
	// there is no role “clerc”; did you mean “clerk”?
}
