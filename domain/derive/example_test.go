package derive_test

import (
	"fmt"
	"log"

	"rolewright/domain/derive"
	"rolewright/domain/rbac"
)

func library() *rbac.Policy {
	return &rbac.Policy{
		Objects: []rbac.Object{{Name: "catalogue"}},
		Roles: []rbac.Role{
			{Name: "reader", Grants: []rbac.Grant{{Object: "catalogue", Rights: []string{"read"}}}},
			{Name: "librarian", Inherits: []string{"reader"}, Grants: []rbac.Grant{{Object: "catalogue", Rights: []string{"write"}}}},
		},
		Users: []rbac.User{{Name: "kim", Roles: []string{"librarian"}}, {Name: "lee", Roles: []string{"reader"}}},
	}
}

// What a role inherits is in its class's own cells.
func Example() {
	d, err := derive.New(library(), derive.Options{})
	if err != nil {
		log.Fatal(err)
	}
	catalogue, _, _ := d.Resource("catalogue")
	for cell := range d.Model().Cells(catalogue) {
		fmt.Println(cell.Row, cell.Member, cell.Rights)
	}
	// Output:
	// k_reader data [read]
	// k_librarian data [read write]
}

// Derive once, and ask from any number of goroutines.
func ExampleDerivation_Allows() {
	d, err := derive.New(library(), derive.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Allows("kim", "read", "catalogue"))
	fmt.Println(d.Allows("lee", "write", "catalogue"))
	fmt.Println(d.Allows("nobody", "read", "catalogue"))
	// Output:
	// true
	// false
	// false
}

// A right is taken from parents first: the other order would break the hierarchy invariant.
func ExampleDerivation_Script() {
	before := library()
	d, err := derive.New(before, derive.Options{})
	if err != nil {
		log.Fatal(err)
	}
	after, err := rbac.Apply(before, rbac.Edit{Op: rbac.OpGrant, Name: "reader", Object: "catalogue", Right: "read", On: false})
	if err != nil {
		log.Fatal(err)
	}
	script, err := d.Script(before, after)
	if err != nil {
		log.Fatal(err)
	}
	for _, call := range script {
		fmt.Println(call.Command, call.Args)
	}
	// Output:
	// DeletePermission_read [k_reader o_catalogue]
	// DeletePermission_read [k_librarian o_catalogue]
}
