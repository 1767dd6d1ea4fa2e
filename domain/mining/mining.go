// Package mining finds a few good roles that give everyone exactly the access that they have.
//
// Search does the long work once. Its Result then proposes a policy for any share of the access that
// shared roles should explain. Work is bounded by steps, so equal input gives an equal result.
//
// Each user and each group is left with just what its own roles gave it, with wildcards as they are written.
// So the answers are the same for names that the policy does not list, and for a user in any further groups.
package mining

import (
	"context"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/mining/internal/hierarchy"
	"rolewright/domain/rbac"
)

// MaxCells limits the accesses that all the roles of a policy hold, inherited ones included,
// and again those of its users and groups, where all who have the same roles count once.
const MaxCells = 10_000_000

// Goal is what a search makes smallest. The zero value means SmallestSize.
type Goal string

// The goals.
const (
	SmallestSize Goal = "size"
	FewestRoles  Goal = "roles"
)

// Options steer a search. The zero value is ready for use.
type Options struct {
	Goal Goal
	// Keep names roles that stay, each with its name, its description, all that it holds, and everyone who is authorised for it.
	Keep []string
	// Progress, if set, is told the share of the search that is done, from 0 to 1, in the goroutine of Search.
	Progress func(done float64)
}

// Result is a finished search. It never changes, and is safe for concurrent use.
type Result struct {
	*table
	problem hierarchy.Problem
	plan    hierarchy.Plan
	goal    Goal
	bound   int
	// ranked are the plan's roles that curve counts, those that explain the most first.
	ranked []int32
	curve  []Point
	// labels are those of the plan's roles, by the key of their columns.
	labels map[string]label
}

// Search mines the policy of e. A policy in which nobody is assigned a role keeps all its roles, and the parts that they share are mined.
// The error is that of ctx, or else a diagnostic.
func Search(ctx context.Context, e *rbac.Evaluator, options Options) (*Result, error) {
	if !slices.Contains([]Goal{"", SmallestSize, FewestRoles}, options.Goal) {
		return nil, diag.New("bad-goal", "“%s” is not a goal: use size or roles", string(options.Goal))
	}
	t, err := readTable(ctx, e, options.Keep)
	if err != nil {
		return nil, err
	}
	r := &Result{table: t, problem: t.problem(options.Goal), goal: options.Goal}
	progress := &progress{tell: options.Progress}
	r.search(ctx, progress)
	r.rank(unbounded(ctx))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.labels = r.label(r.plan)
	progress.at(1)
	return r, nil
}
