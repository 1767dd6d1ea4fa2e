package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"rolewright/domain/derive"
	"rolewright/internal/simulation/scenario"
)

func newRunCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run MODEL SCRIPT",
		Short: "Run a scenario on a model, or on a policy's model, and print each step",
		Long: `Run a scenario on a model, or on a policy's model, and print each test and operator.

A script has one statement a line:

  ShareRead(author, guest, draft)        a command of the model
  Enter(read, guest, draft.data)         one operator
  try guest read draft.data              an access

and, for a policy:

  start boris as accountant              also create, end, close
  switch boris to employee
  try boris write ledger
  add read on ledger to employee         also remove … from …

A line may end with "expect refused", "expect allowed" or "expect denied". Exits with 1
if a statement is refused without expecting it, or any expectation fails.`,
		Example: `  rolewright run finance.yaml payday.scenario
  echo 'start boris' | rolewright run finance.yaml -`,
		Args: cobra.MinimumNArgs(2),
	}
	in, out := addInputFlags(cmd), addOutputFlag(cmd)
	full := cmd.Flags().Bool("full", false, "give a flat policy a class for every set of roles")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		last := len(paths) - 1
		if paths[0] == "-" && paths[last] == "-" {
			return errors.New("only one of the model and the script can come from standard input")
		}
		sim, err := readSimulator(in, paths[:last], *full)
		if err != nil {
			return err
		}
		script, err := readScript(cmd, paths[last])
		if err != nil {
			return err
		}
		var unmet int
		var mistake error
		// The steps before a mistake are written too: they show the state that it was made in.
		err = out.write(func(w io.Writer) error {
			unmet, mistake = sim.Transcript(cmd.Context(), w, script)
			return nil
		})
		if err != nil || mistake != nil {
			return errors.Join(err, mistake)
		}
		if unmet > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "%d of %s did not end as expected\n", unmet, counted(len(script.Statements), "statement"))
			return exitNo
		}
		return nil
	}
	return cmd
}

func readSimulator(in *input, paths []string, full bool) (*scenario.Simulator, error) {
	in.options.KeepModel = true
	result, err := in.read(paths...)
	if err != nil {
		return nil, err
	}
	if result.Model != nil {
		return scenario.ForModel(result.Model), nil
	}
	evaluator := result.Evaluator
	derivation, err := derive.FromEvaluator(evaluator, derive.Options{Full: full})
	if err != nil {
		return nil, err
	}
	return scenario.ForPolicy(evaluator, derivation), nil
}

func readScript(cmd *cobra.Command, path string) (*scenario.Script, error) {
	text, err := readText(cmd, path)
	if err != nil {
		return nil, err
	}
	script, err := scenario.Parse(text.Name, string(text.Data))
	if err == nil && len(script.Statements) == 0 {
		// An empty file must not pass for a scenario that met its expectations.
		return nil, fmt.Errorf("%s: the script has no statements", text.Name)
	}
	return script, err
}
