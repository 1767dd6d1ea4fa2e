package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/derive"
	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

func newCanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "can INPUT... ((--user USER [--group GROUP]... | --role ROLE) --right RIGHT --object OBJECT | --batch FILE)",
		Short: "Say whether a user or a role may do something, and why",
		Long: `Say whether a user or a role may use a right on an object, and why.

The answer is read from the derived matrices. Exits with 0 for allow and 1 for deny.
A name that the policy lacks is denied, unless a wildcard covers it, and the reason says so.

--batch answers each row of a CSV file that has the columns user, object and right, and perhaps
group and answer. It prints user,object,right,answer, and exits with 1 if a given answer differs.`,
		Example: `  rolewright can finance.yaml --user boris --right write --object ledger
  rolewright can finance.yaml --role auditor --right call --object payroll-run
  rolewright can cluster/ --user user:ann --group group:release --right get --object secrets@dev
  rolewright can cluster/ --batch questions.csv`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out := addInputFlags(cmd), addCSVFlags(cmd)
	var typed rbac.Question
	cmd.Flags().StringVar(&typed.User, "user", "", "ask what some session of this `user` may do")
	cmd.Flags().StringVar(&typed.Role, "role", "", "ask what this `role` holds")
	cmd.Flags().StringVar(&typed.Right, "right", "", "the `right`, such as read or call")
	cmd.Flags().StringVar(&typed.Object, "object", "", "the `object`")
	groups := cmd.Flags().StringArray("group", nil, "a `group` that the user is in too; may be repeated")
	batch := cmd.Flags().String("batch", "", "answer the questions in this CSV `file`")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if cmd.Flags().Changed("batch") {
			if typed != (rbac.Question{}) || len(*groups) > 0 {
				return errors.New("with --batch, the questions come from its file alone")
			}
			return answerBatch(in, out, *batch, paths)
		}
		q := rbac.Question{
			User: rbac.CleanName(typed.User), Role: rbac.CleanName(typed.Role),
			Right: rbac.CleanName(typed.Right), Object: rbac.CleanName(typed.Object),
		}
		switch {
		case (q.User == "") == (q.Role == ""):
			return errors.New("say who is asked about with either --user or --role")
		case q.Right == "" || q.Object == "":
			return errors.New("say what is asked with both --right and --object")
		case q.Role != "" && len(*groups) > 0:
			return errors.New("--group goes with --user: a role is in no group")
		}
		evaluator, err := in.evaluator(paths...)
		if err != nil {
			return err
		}
		text, allowed, err := answer(evaluator, q, findGroups(cmd, evaluator, *groups, diag.Position{}))
		if err != nil {
			return err
		}
		err = out.print(text)
		if err == nil && !allowed {
			return exitNo
		}
		return err
	}
	return cmd
}

// answer takes the decision from the model, and its reason from the policy.
func answer(evaluator *rbac.Evaluator, q rbac.Question, groups []string) (text string, allowed bool, err error) {
	reason := evaluator.DecideIn(q, groups...)
	derivation, err := derive.FromEvaluator(evaluator, derive.Options{})
	if tooLarge := diag.From(err); len(tooLarge) > 0 {
		return answerWords[reason.Allowed] + "\n" + detail("why", reason.Text.String()) + detail("model", tooLarge[0].Text.String()), reason.Allowed, nil
	} else if err != nil {
		return "", false, err
	}
	cell, allowed := derivation.DecideIn(q, groups...)
	switch {
	case allowed != reason.Allowed:
		return "", false, fmt.Errorf("the model and the policy disagree, which is a fault of this program; by the policy, %s", reason.Text)
	case !allowed:
		text = "deny\n" + detail("why", reason.Text.String()) + detail("roles", strings.Join(reason.Path, " → "))
		if reason.Reason == rbac.NoGrant {
			for _, doubt := range evaluator.Doubts(q) {
				text += detail("note", doubt.Text.String())
			}
		}
		return text, false, nil
	}
	held := "“" + q.Right + "”"
	if !slices.Contains(evaluator.Rights(), q.Right) {
		held = "a right that covers " + held
	}
	return "allow\n" + detail("why", reason.Text.String()) + detail("cell", cell.String()+" holds "+held), true, nil
}

// findGroups warns of a group that the policy lacks, which is no mistake: it gives nothing.
func findGroups(cmd *cobra.Command, evaluator *rbac.Evaluator, typed []string, at diag.Position) (groups []string) {
	for _, name := range typed {
		group, err := evaluator.FindGroup(rbac.CleanName(name))
		if err != nil {
			warn(cmd, diag.List{diag.From(err)[0].At(at)})
			continue
		}
		groups = append(groups, group)
	}
	return groups
}
