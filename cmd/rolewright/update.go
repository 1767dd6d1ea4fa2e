package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/policy/policyfile"
	"rolewright/internal/i18n"
)

// changesTold is how many gains and losses are named without --all.
const changesTold = 20

func newUpdateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "update PROJECT-FILE NEWER...",
		Short: "Bring a newer file into a policy, and keep what the file does not carry",
		Long: `Bring a newer file into a policy, and keep what the file does not carry.

Access comes from NEWER, to which the input flags apply. Constraints, assertions, descriptions
and the diagram stay, and so do the users, or the grants, if NEWER has none at all.
Standard error says what is kept, dropped, gained and lost.

The result is YAML, or JSON for -o FILE.json. Exits with 1 if the update breaks a rule; the result is still written.`,
		Example: `  rolewright update finance.yaml matrix.xlsx -o finance.yaml
  rolewright update cluster.yaml manifests/ --all > /dev/null`,
		Args: cobra.MinimumNArgs(2),
	}
	in, out := addInputFlags(cmd), addOutputFlag(cmd)
	fileOnly := cmd.Flags().Bool("file-only", false, "take NEWER with no users, or no grants, to mean that there are none")
	all := cmd.Flags().Bool("all", false, "name every gain and loss, not only the first")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if paths[0] == "-" && slices.Contains(paths[1:], "-") {
			return errors.New("only one of the two policies can come from standard input")
		}
		project, err := (&input{cmd: cmd, reportsOmissions: true}).evaluator(paths[0])
		if err != nil {
			return err
		}
		newer, err := in.read(paths[1:]...)
		if err != nil {
			return err
		}
		updated, err := formats.Update(project, newer, *fileOnly)
		if err != nil {
			return err
		}
		write := policyfile.WriteYAML
		if strings.EqualFold(filepath.Ext(out.path), ".json") {
			write = policyfile.WriteJSON
		}
		if err := out.write(func(w io.Writer) error { return write(w, updated.Policy()) }); err != nil {
			return err
		}
		err = buffered(cmd.ErrOrStderr(), func(w io.Writer) error {
			tellOfUpdate(cmd.Context(), w, project, updated, *all)
			return nil
		})
		if err == nil && len(updated.Broken) > 0 {
			return exitNo
		}
		return err
	}
	return cmd
}

func tellOfUpdate(ctx context.Context, w io.Writer, project *rbac.Evaluator, u *rbac.Updated, all bool) {
	tell := func(label string, texts []diag.Text) {
		for _, text := range texts {
			fmt.Fprintf(w, "%s: %s\n", label, i18n.Say(ctx, text))
		}
	}
	tell("kept", u.Kept)
	tell("changed", u.Changed)
	if !tellOfAccess(w, "user", rbac.DiffUsers(project, u.Evaluator), all) {
		tellOfAccess(w, "role", rbac.DiffRoles(project, u.Evaluator), all)
	}
	tell("not kept", u.Dropped)
	tell("still broken", u.StillBroken)
	tell("broken", u.Broken)
}

// tellOfAccess reports whether anyone gains or loses.
func tellOfAccess(w io.Writer, subject string, changes iter.Seq[rbac.Change], all bool) bool {
	counts, subjects := map[bool]int{}, map[string]bool{}
	verbs := map[bool]string{true: "gains", false: "loses"}
	for c := range changes {
		counts[c.Gained]++
		subjects[c.Subject] = true
		if all || counts[c.Gained] <= changesTold {
			fmt.Fprintf(w, "%s: %s “%s”, “%s” on “%s”\n", verbs[c.Gained], subject, c.Subject, c.Right, c.Object)
		}
	}
	if len(subjects) == 0 {
		fmt.Fprintf(w, "no %s gains or loses anything\n", subject)
		return false
	}
	fmt.Fprintf(w, "%s changed: %d gained, %d lost", counted(len(subjects), subject), counts[true], counts[false])
	if !all && max(counts[true], counts[false]) > changesTold {
		fmt.Fprint(w, " (--all names every one)")
	}
	fmt.Fprintln(w)
	return true
}
