package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

func newWhoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "who INPUT... --right RIGHT --object OBJECT",
		Short: "List everyone who may do something, and by which route",
		Long: `List everyone who may use a right on an object, as sorted CSV: user,route,scope.

The route leads through groups and roles to the role that has the grant. The scope is the object,
or the part of it on which they may, such as one namespace.`,
		Example: `  rolewright who finance.yaml --right write --object ledger
  rolewright who cluster/ --right get --object secrets`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out := addInputFlags(cmd), addCSVFlags(cmd)
	right := cmd.Flags().String("right", "", "the `right`, such as read or get")
	object := cmd.Flags().String("object", "", "the `object`")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		access := rbac.Access{Object: rbac.CleanName(*object), Right: rbac.CleanName(*right)}
		if access.Object == "" || access.Right == "" {
			return errors.New("say what is asked with both --right and --object")
		}
		evaluator, err := in.evaluator(paths...)
		if err != nil {
			return err
		}
		holders := evaluator.Holders(access)
		slices.SortStableFunc(holders, func(a, b rbac.Holder) int { return strings.Compare(a.User, b.User) })
		err = out.writeCSV([]string{"user", "route", "scope"}, func(write func(...string)) {
			for _, h := range holders {
				write(h.User, strings.Join(slices.Concat(h.Decision.Groups, h.Decision.Path), " → "), h.Scope)
			}
		})
		warn(cmd, evaluator.Doubts(rbac.Question{Object: access.Object, Right: access.Right}))
		if err != nil || len(holders) > 0 {
			return err
		}
		fmt.Fprintln(cmd.ErrOrStderr(), "nobody can")
		if roles, _ := evaluator.WhoCan(access); len(roles) > 0 {
			fmt.Fprintln(cmd.ErrOrStderr(), "these roles hold it:", diag.Printable(diag.Names(roles)))
		}
		return nil
	}
	return cmd
}
