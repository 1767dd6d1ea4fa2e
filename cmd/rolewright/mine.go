package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"rolewright/domain/diag"
	"rolewright/domain/mining"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/i18n"
)

func newMineCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "mine INPUT...",
		Short: "Find a few good roles that give everyone the same access",
		Long: `Find a few good roles that give everyone the same access, and write the policy.

The goal "size" makes the sum of roles, links, grants and assignments smallest, and "roles"
the number of roles. A summary, the rules that could not carry over, and the exceptions
go to standard error.`,
		Example: `  rolewright mine access.csv -o policy.yaml
  rolewright mine access.csv --goal roles --cover 90
  rolewright mine finance.yaml --keep accountant --keep auditor`,
		Args: cobra.MinimumNArgs(1),
	}
	in, out, flags := addInputFlags(cmd), addOutputFlag(cmd), cmd.Flags()
	in.reportsOmissions = true
	names, goals := formats.PolicyOutputs().Names(), []string{string(mining.SmallestSize), string(mining.FewestRoles)}
	goal := flags.String("goal", goals[0], "`what` to make smallest: size or roles")
	cover := flags.Float64("cover", 100, "the `percent` of all access that shared roles explain; the rest goes to personal roles")
	keep := flags.StringArray("keep", nil, "a `role` that stays, with its rights and members; may be repeated")
	to := flags.String("to", "yaml", "the `format` to write: "+strings.Join(names, ", "))
	language := flags.String("lang", string(i18n.English), "the `language` of the summary and of the names of personal roles: en or ru")
	shown := flags.Uint("exceptions", 10, "the `number` of exceptions of each kind to list")
	_ = cmd.RegisterFlagCompletionFunc("goal", cobra.FixedCompletions(goals, cobra.ShellCompDirectiveNoFileComp))
	_ = cmd.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		target, err := formats.PolicyOutputs().Find(*to)
		if err != nil {
			return err
		}
		if err := out.checkFor(target); err != nil {
			return err
		}
		lang, err := languageNamed(*language)
		if err != nil {
			return err
		}
		if !(*cover > 0 && *cover <= 100) {
			return errors.New("--cover is a percent above 0 and at most 100")
		}
		ctx := i18n.With(cmd.Context(), lang)
		evaluator, err := in.evaluator(paths...)
		if err != nil {
			return err
		}
		result, err := mining.Search(ctx, evaluator, mining.Options{Goal: mining.Goal(*goal), Keep: *keep})
		if err != nil {
			return err
		}
		proposal, err := result.Propose(ctx, mining.Choice{Cover: *cover, PersonalWord: translate(ctx, diag.Textf("personal"))})
		if err != nil {
			return err
		}
		mined, err := rbac.NewEvaluator(proposal.Policy)
		if err != nil {
			return err
		}
		if err := exportPolicy(cmd, out, target, mined); err != nil {
			return err
		}
		return miningReport{ctx, cmd.ErrOrStderr(), int(min(*shown, math.MaxInt32))}.print(result, proposal)
	}
	return cmd
}

// miningReport tells a person what mining did.
type miningReport struct {
	ctx   context.Context
	w     io.Writer
	shown int
}

// translate leaves the translations unread for English, since reading them takes longer than mining a small list.
func translate(ctx context.Context, text diag.Text) string {
	if i18n.Of(ctx) == i18n.English {
		return text.String()
	}
	return i18n.Say(ctx, text)
}

func (r miningReport) say(text diag.Text) { fmt.Fprintln(r.w, translate(r.ctx, text)) }

func (r miningReport) print(result *mining.Result, p *mining.Proposal) error {
	r.say(diag.Textf("roles: %d → %d, links: %d → %d, grants: %d → %d, assignments: %d → %d, size: %d → %d",
		p.Before.Roles, p.After.Roles, p.Before.Links, p.After.Links, p.Before.Grants, p.After.Grants,
		p.Before.Assignments, p.After.Assignments, p.Before.Size(), p.After.Size()))
	if p.Fewest() {
		r.say(diag.Textf("nobody gains or loses anything, and the number of roles is the fewest possible"))
	} else {
		r.say(diag.Textf("nobody gains or loses anything; the lower bound on the number of roles is %d", p.LowerBound))
	}
	for _, note := range p.Notes {
		r.say(diag.Textf("note: %s", note))
	}
	for _, dropped := range p.Dropped {
		r.say(diag.Textf("warning: %s", dropped))
	}
	if len(p.Dropped) > 0 {
		r.say(diag.Textf("note: %s", diag.Textf("to carry a rule over, name its roles with --keep")))
	}
	var personal []diag.Text
	for _, role := range p.Roles {
		if role.Origin == mining.Personal {
			accesses := make([]string, len(role.Own))
			for i, access := range role.Own {
				accesses[i] = access.Right + ":" + access.Object
			}
			personal = append(personal, diag.Textf("“%s” gives %s to %s", role.Name, diag.Names(accesses), diag.Names(role.Members)))
		}
	}
	r.list(diag.Textf("shared roles (%d) explain %.1f%% of all access; the exceptions are in personal roles (%d):",
		len(p.Roles)-len(personal), math.Floor(p.Cover*10)/10, len(personal)), personal)

	exceptions, err := result.Exceptions(r.ctx)
	if refusal := diag.From(err); refusal != nil {
		r.say(diag.Textf("warning: %s", diag.Textf("users are not compared with similar ones: %s", refusal[0].Text)))
	} else if err != nil {
		return err
	}
	unusual := map[bool][]diag.Text{}
	for _, x := range exceptions {
		unusual[x.Lacks] = append(unusual[x.Lacks], x.Text())
	}
	r.list(diag.Textf("access that hardly any similar user has:"), unusual[false])
	r.list(diag.Textf("access that nearly all similar users have:"), unusual[true])
	return nil
}

func (r miningReport) list(heading diag.Text, items []diag.Text) {
	if len(items) == 0 {
		return
	}
	r.say(heading)
	for _, item := range items[:min(len(items), r.shown)] {
		fmt.Fprintln(r.w, " ", translate(r.ctx, item))
	}
	if len(items) > r.shown {
		fmt.Fprintf(r.w, "  … (+%d)\n", len(items)-r.shown)
	}
}
