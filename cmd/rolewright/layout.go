package main

import (
	"github.com/spf13/cobra"

	"rolewright/internal/formats"
)

func newLayoutCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "layout INPUT...",
		Short: "Print what the columns and cells of tables are taken to mean",
		Long: `Print what the columns and cells of tables are taken to mean, as YAML.

Correct it, and give it to any command with --layout. What the guess is unsure of is marked "# ?".

  header    what each row above the data names over the marks:
            role, user, permission, object, right, titles or skip
  columns   role, user, permission, object, right or parent, and their plurals for a list
            in each cell; marks; if or unless; description; skip
  values    yes, no, a list of rights such as [read, write], or unknown

The manual's page on tables has the further keys: separator, rest, object, role, sections, nested, fill and skip.`,
		Example: `  rolewright layout matrix.xlsx -o layout.yaml
  rolewright check matrix.xlsx --layout layout.yaml`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out := addInputFlags(cmd), addOutputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		files, err := in.open(paths)
		if err != nil {
			return err
		}
		text, questions, err := formats.GuessLayout(cmd.Context(), files, in.options)
		if err != nil {
			return err
		}
		warn(cmd, questions)
		return out.print(text)
	}
	return cmd
}
