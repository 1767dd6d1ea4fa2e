package main

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/policy/policyfile"
)

func newCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check INPUT...",
		Short: "List a policy's findings and check its assertions",
		Long: `List a policy's findings and check its assertions.

Exits with 1 on an error finding or a failed assertion. Warnings alone exit with 0.`,
		Example: `  rolewright check finance.yaml
  rolewright check finance.yaml --json | jq '.findings[].code'`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out := addInputFlags(cmd), addOutputFlag(cmd)
	in.reportsOmissions = true
	asJSON := cmd.Flags().Bool("json", false, "print the result as JSON")
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		evaluator, position, err := readWithPlaces(in, paths)
		if err != nil {
			return err
		}
		result := review(evaluator, position)
		err = out.write(func(w io.Writer) error {
			if *asJSON {
				return result.writeJSON(w)
			}
			return result.writeText(w)
		})
		if err == nil && !result.OK {
			return exitNo
		}
		return err
	}
	return cmd
}

// readWithPlaces also tells where a path is in the input. Only a policy file has such places.
func readWithPlaces(in *input, paths []string) (*rbac.Evaluator, func([]string) diag.Position, error) {
	result, err := in.read(paths...)
	if err != nil {
		return nil, nil, err
	}
	if result.PolicyFile == nil {
		return result.Evaluator, func([]string) diag.Position { return diag.Position{} }, nil
	}
	warn(in.cmd, formats.NoGrants(result.Policy, result.PolicyFile.Line(0)))
	places, err := policyfile.FindPlaces(*result.PolicyFile)
	return result.Evaluator, places.Position, err
}

// checkResult is the output of check --json.
type checkResult struct {
	OK           bool                 `json:"ok"`
	Errors       int                  `json:"errors"`
	Warnings     int                  `json:"warnings"`
	Findings     []checkedFinding     `json:"findings"`
	Assertions   []checkedAssertion   `json:"assertions"`
	Requirements []checkedRequirement `json:"requirements,omitempty"`
	outcomes     []rbac.Outcome
}

type checkedFinding struct {
	Severity rbac.Severity `json:"severity"`
	Code     string        `json:"code"`
	Message  string        `json:"message"`
	diag.Position
	Path  []string    `json:"path"`
	Roles []string    `json:"roles,omitempty"`
	Fix   *checkedFix `json:"fix,omitempty"`
}

type checkedFix struct {
	Label string      `json:"label"`
	Edits []rbac.Edit `json:"edits"`
}

type checkedAssertion struct {
	rbac.Assertion
	Holds bool `json:"holds"`
}

type checkedRequirement struct {
	rbac.Requirement
	Holds bool `json:"holds"`
}

func review(e *rbac.Evaluator, position func([]string) diag.Position) checkResult {
	result := checkResult{Findings: []checkedFinding{}, Assertions: []checkedAssertion{}, outcomes: e.Outcomes()}
	for _, f := range e.Findings() {
		finding := checkedFinding{Severity: f.Severity, Code: f.Code, Message: f.Text.String(), Position: position(f.Path), Path: f.Path, Roles: f.Roles}
		if f.Fix != nil {
			finding.Fix = &checkedFix{f.Fix.Label.String(), f.Fix.Edits}
		}
		result.Findings = append(result.Findings, finding)
		if f.Severity == rbac.Error {
			result.Errors++
		} else {
			result.Warnings++
		}
	}
	for i, a := range e.Policy().Assertions {
		result.Assertions = append(result.Assertions, checkedAssertion{a, result.outcomes[i].Holds})
	}
	for i, r := range e.Policy().Requirements {
		result.Requirements = append(result.Requirements, checkedRequirement{r, result.outcomes[len(result.Assertions)+i].Holds})
	}
	result.OK = result.Errors == 0
	return result
}

func (r checkResult) writeJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

func (r checkResult) writeText(w io.Writer) error {
	for _, f := range r.Findings {
		if place := f.String(); place != "" {
			fmt.Fprintf(w, "%s: ", place)
		}
		fmt.Fprintf(w, "%s: %s [%s]\n", f.Severity, f.Message, f.Code)
	}
	summary := "no findings"
	if len(r.Findings) > 0 {
		summary = counted(r.Errors, "error") + ", " + counted(r.Warnings, "warning")
	}
	if len(r.outcomes) > 0 {
		held := 0
		for _, a := range r.outcomes {
			if a.Holds {
				held++
			}
		}
		summary += fmt.Sprintf("; %d of %d assertions hold", held, len(r.outcomes))
	}
	_, err := fmt.Fprintln(w, summary)
	return err
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
