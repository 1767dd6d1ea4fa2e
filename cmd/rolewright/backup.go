package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"rolewright/handlers/serve"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

func newBackupCommand() *cobra.Command {
	var database string
	command := &cobra.Command{
		Use:   "backup FILE",
		Short: "Copy the database to a new file, also while the server runs",
		Long: "Copy the database to a new file, also while the server runs.\n" +
			"The copy is a whole database: to restore it, serve it with --db.\n" +
			"Every revision is read back from the copy. If any is damaged, it is named, the copy\n" +
			"is called FILE.damaged instead, and the exit code is 1.",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			made, err := store.Backup(cmd.Context(), database, args[0], workspace.CheckText)
			if err != nil {
				return err
			}
			if len(made.Damage) > 0 {
				reportDamage(cmd.ErrOrStderr(), database, made)
				return exitNo
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "Copied %s to %s\n", database, args[0])
			return nil
		},
	}
	serve.DatabaseFlag(command.Flags(), &database)
	return command
}

func reportDamage(w io.Writer, database string, made store.Copy) {
	fmt.Fprintf(w, "%s is damaged:\n", database)
	for _, d := range made.Damage {
		project := fmt.Sprintf("project %s %q", d.Project.ID, d.Project.Name)
		if d.Owner != "" {
			project += fmt.Sprintf(" of %q", d.Owner)
		}
		place := fmt.Sprintf("%s, revision %d: ", project, d.From)
		if d.Project.ID == "" {
			place = ""
		} else if d.To > d.From {
			place = fmt.Sprintf("%s, revisions %d to %d: ", project, d.From, d.To)
		}
		fmt.Fprintf(w, "  %s%s\n", place, d.Cause)
	}
	fmt.Fprintf(w, "There is no sound backup. All that the database still holds is in %s, which can be served.\n"+
		"Keep your earlier backups: they may have these revisions whole.\n"+
		"For sound backups again, duplicate each damaged project, and delete the original for good.\n"+
		"A duplicate has neither the history nor the links.\n", made.Path)
}
