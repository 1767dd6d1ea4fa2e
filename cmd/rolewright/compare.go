package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/rbac"
)

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare INPUT... (--role NAME | --user NAME) (--role NAME | --user NAME)",
		Short: "Set the access of two roles, users or groups side by side",
		Long: `Set the access of two roles, users or groups side by side, as sorted CSV: in,object,right.

The first column is "first", "second" or "both". Swapping the first for the second loses the rows of the first,
and gains those of the second. Wildcards are compared by what they cover. Exits with 1 if the two differ.`,
		Example: `  rolewright compare finance.yaml --role accountant --role auditor
  rolewright compare finance.yaml --user boris --role chief-accountant`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out := addInputFlags(cmd), addCSVFlags(cmd)
	var parties []rbac.Party
	cmd.Flags().Func("role", "the `name` of a role", func(name string) error {
		parties = append(parties, rbac.Party{Role: rbac.CleanName(name)})
		return nil
	})
	cmd.Flags().Func("user", "the `name` of a user or a group", func(name string) error {
		parties = append(parties, rbac.Party{User: rbac.CleanName(name)})
		return nil
	})
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if len(parties) != 2 {
			return errors.New("name two to compare, each with --role or --user")
		}
		evaluator, err := in.evaluator(paths...)
		if err != nil {
			return err
		}
		c, err := evaluator.Compare(parties[0], parties[1])
		if err != nil {
			return err
		}
		err = out.writeCSV([]string{"in", "object", "right"}, func(write func(...string)) {
			list := func(in string, accesses []rbac.Access) {
				slices.SortFunc(accesses, func(a, b rbac.Access) int {
					return cmp.Or(strings.Compare(a.Object, b.Object), strings.Compare(a.Right, b.Right))
				})
				for _, a := range accesses {
					write(in, a.Object, a.Right)
				}
			}
			list("first", c.OnlyFirst)
			list("second", c.OnlySecond)
			list("both", c.Both)
		})
		if err == nil && len(c.OnlyFirst)+len(c.OnlySecond) > 0 {
			return exitNo
		}
		return err
	}
	return cmd
}
