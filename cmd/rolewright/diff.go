package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"rolewright/domain/rbac"
)

func newDiffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Show who gains and loses what between two policies",
		Long: `Show who gains and loses what between two policies, as CSV: change,user,object,right.

Access is compared, not text: the two files may be in different formats, and roles
that were only rearranged give no rows. Exits with 1 if anyone gains or loses anything.`,
		Example: `  rolewright diff finance.yaml finance-new.yaml
  git show HEAD:finance.yaml | rolewright diff - finance.yaml --roles`,
		Args: cobra.ExactArgs(2),
	}
	in, out := addInputFlags(cmd), addCSVFlags(cmd)
	byRole := cmd.Flags().Bool("roles", false, "compare what roles hold (the default when neither policy has users)")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if paths[0] == "-" && paths[1] == "-" {
			return errors.New("only one of the two policies can come from standard input")
		}
		old, err := in.evaluator(paths[0])
		if err != nil {
			return err
		}
		edited, err := in.evaluator(paths[1])
		if err != nil {
			return err
		}
		subject, changes := "user", rbac.DiffUsers(old, edited)
		if *byRole || len(old.Policy().Subjects())+len(edited.Policy().Subjects()) == 0 {
			subject, changes = "role", rbac.DiffRoles(old, edited)
		}
		counts, subjects := map[string]int{}, map[string]bool{}
		err = out.write(func(w io.Writer) error {
			for change := range changes {
				if len(subjects) == 0 {
					_ = out.writeRow(w, "change", subject, "object", "right")
				}
				kind := "loses"
				if change.Gained {
					kind = "gains"
				}
				counts[kind]++
				subjects[change.Subject] = true
				if err := out.writeRow(w, kind, change.Subject, change.Object, change.Right); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
		if len(subjects) == 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "no %s gains or loses anything\n", subject)
			return nil
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "%s changed: %d gained, %d lost\n", counted(len(subjects), subject), counts["gains"], counts["loses"])
		return exitNo
	}
	return cmd
}
