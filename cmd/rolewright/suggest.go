package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

func newSuggestCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "suggest INPUT... --need RIGHT:OBJECT...",
		Short: "Find the roles that give some access with the least beyond it",
		Long: `Find the roles, or small sets of roles, that give every need and break no constraint.

Prints CSV, the best first: roles,excess,wildcard. The excess counts the listed accesses beyond the needs.
A wildcard gives more than can be counted, so such roles come last. The best single role is always listed.
A need may also be written OBJECT.RIGHT, as in storage.buckets.get. Exits with 1 if nothing gives every need.`,
		Example: `  rolewright suggest finance.yaml --need read:ledger --need read:budget
  rolewright suggest gcp-roles.csv --need storage.buckets.get,storage.objects.list --max-roles 1`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out := addInputFlags(cmd), addCSVFlags(cmd)
	texts := cmd.Flags().StringArray("need", nil, "an access that is needed, as `RIGHT:OBJECT`, or several with commas")
	file := cmd.Flags().String("needs", "", "a `file` with a need on each line")
	maxRoles := cmd.Flags().Int("max-roles", 0, fmt.Sprintf("the most roles in a set (default %d, or more if it takes more)", rbac.SmallSet))
	top := cmd.Flags().Int("top", 10, "how many answers to list")
	asJSON := cmd.Flags().Bool("json", false, "print the result as JSON, with all that each answer gives beyond the needs")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		const most = 1000
		if *maxRoles < 0 || *top < 1 || *top > most {
			return fmt.Errorf("--max-roles cannot be negative, and --top is from 1 to %d", most)
		}
		paths, further := pathsAndNeeds(args, len(*texts) > 0)
		if *file != "" {
			list, err := readText(cmd, *file)
			if err != nil {
				return err
			}
			further = append(further, string(list.Data))
		}
		evaluator, err := in.evaluator(paths...)
		if err != nil {
			return err
		}
		needs, mistakes := evaluator.ParseNeeds(slices.Concat(*texts, further)...)
		if len(mistakes) > 0 {
			return mistakes
		} else if len(needs) == 0 {
			return errors.New("say what is needed with --need RIGHT:OBJECT")
		}
		found, err := evaluator.Suggest(needs, *maxRoles, *top)
		if err != nil {
			return err
		}
		covers := completeCovers(found)
		if *asJSON {
			err = out.write(func(w io.Writer) error { return writeSuggestion(w, evaluator, needs, found) })
		} else {
			err = out.writeCSV([]string{"roles", "excess", "wildcard"}, func(write func(...string)) {
				for _, c := range covers {
					write(strings.Join(c.Roles, " + "), strconv.Itoa(c.Excess), strconv.FormatBool(c.Open))
				}
			})
		}
		explainSuggestion(cmd, evaluator, needs, found)
		if err == nil && len(covers) == 0 {
			return exitNo
		}
		return err
	}
	return cmd
}

// pathsAndNeeds lets several needs follow one --need: such an argument has a colon, and is no file.
func pathsAndNeeds(args []string, mayHaveNeeds bool) (paths, needs []string) {
	for _, arg := range args {
		if _, err := os.Stat(arg); err != nil && mayHaveNeeds && len(args) > 1 && strings.Contains(arg, ":") {
			needs = append(needs, arg)
		} else {
			paths = append(paths, arg)
		}
	}
	return paths, needs
}

// completeCovers lists the best covers and the best single role, if they leave no need unmet.
func completeCovers(found rbac.Suggestion) []rbac.Cover {
	if len(found.Unmet) > 0 {
		return nil
	}
	if len(found.Single) > 0 && !slices.ContainsFunc(found.Covers, func(c rbac.Cover) bool { return len(c.Roles) == 1 }) {
		return append(found.Covers, found.Single[0])
	}
	return found.Covers
}

func explainSuggestion(cmd *cobra.Command, e *rbac.Evaluator, needs []rbac.Access, found rbac.Suggestion) {
	for _, need := range needs {
		warn(cmd, e.Doubts(rbac.Question{Object: need.Object, Right: need.Right}))
	}
	if found.Bounded {
		warn(cmd, diag.List{diag.New("bounded", "the search stopped at its limit, so a better set may exist")})
	}
	for _, need := range found.Unmet {
		fmt.Fprintf(cmd.ErrOrStderr(), "no usable role gives “%s” on “%s”\n", diag.Printable(need.Right), diag.Printable(need.Object))
	}
	if len(found.Unmet) == 0 && len(found.Covers) == 0 {
		fmt.Fprintln(cmd.ErrOrStderr(), "each need has a role, but no set was found that keeps to the constraints and to --max-roles")
	}
}

func writeSuggestion(w io.Writer, e *rbac.Evaluator, needs []rbac.Access, found rbac.Suggestion) error {
	type answer struct {
		Roles    []string      `json:"roles"`
		Excess   int           `json:"excess"`
		Wildcard bool          `json:"wildcard"`
		Beyond   []rbac.Access `json:"beyond"`
	}
	answers := []answer{}
	for _, c := range completeCovers(found) {
		answers = append(answers, answer{c.Roles, c.Excess, c.Open, e.Beyond(needs, c.Roles...)})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(map[string]any{"needs": needs, "unmet": append([]rbac.Access{}, found.Unmet...), "bounded": found.Bounded, "answers": answers})
}
