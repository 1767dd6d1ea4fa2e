package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"rolewright/domain/derive"
)

func newAccessCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "access INPUT...",
		Short: "List everything that each user may do",
		Long: `List everything that each user may do, read from the derived matrices, as sorted
CSV: user,object,right.

Of what wildcards cover, it has the objects and rights that the policy lists: ask about any other with can or who.`,
		Example: `  rolewright access finance.yaml
  rolewright access finance.yaml --roles -o roles.csv`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out := addInputFlags(cmd), addCSVFlags(cmd)
	byRole := cmd.Flags().Bool("roles", false, "list what each role holds: role,object,right")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		evaluator, err := in.evaluator(paths...)
		if err != nil {
			return err
		}
		derivation, err := derive.FromEvaluator(evaluator, derive.Options{})
		if err != nil {
			return err
		}
		subject, access := "user", derivation.UserAccess()
		if *byRole {
			subject, access = "role", derivation.RoleAccess()
		} else if policy := evaluator.Policy(); len(policy.Subjects()) == 0 && len(policy.Roles) > 0 {
			fmt.Fprintln(cmd.ErrOrStderr(), "warning: the policy has no users; --roles lists what its roles hold")
		}
		return out.writeCSV([]string{subject, "object", "right"}, func(write func(...string)) {
			for name, a := range access {
				write(name, a.Object, a.Right)
			}
		})
	}
	return cmd
}
