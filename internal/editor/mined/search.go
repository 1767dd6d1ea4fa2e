// Package mined works out the view "Find roles": the search for a query's options, and what it proposes.
package mined

import (
	"context"
	"net/url"
	"slices"
	"sync/atomic"

	lru "github.com/hashicorp/golang-lru/v2"

	"rolewright/domain/diag"
	"rolewright/domain/mining"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/workspace"
)

// searchesKept lets one go back and forth between the goals, or try keeping a role, without waiting again.
const searchesKept = 4

// Estimates of memory: for each byte of the policy, each access that a user or a role may hold, and each that a proposal lists.
const leastPerByte, workPerReach, bytesOfAccess = 15, 40, 64

// search is a finished one. Only its last proposal changes.
type search struct {
	*mining.Result
	exceptions []mining.Exception
	// uncompared says why there are no exceptions, if they could not be looked for.
	uncompared diag.List
	weight     int
	last       atomic.Pointer[proposal]
}

var searches = workspace.NewMemo(func(context.Context, *workspace.Snapshot) (*lru.Cache[string, *search], error) {
	return lru.New[string, *search](searchesKept)
}).Weighed(func(kept *lru.Cache[string, *search]) (bytes int) {
	for _, s := range kept.Values() {
		bytes += s.weight
		if last := s.last.Load(); last != nil {
			bytes += last.weight
		}
	}
	return bytes
})

// Options reads what the query asks of a search. The roles that rules name are kept unless it says otherwise,
// since a separation of duty is worth more than a shorter policy.
func Options(s *screen.Screen) mining.Options {
	options := mining.Options{Goal: goalOf(s.Query)}
	options.Keep, _ = Fixed(s)
	if !s.Query.On("unruled") {
		options.Keep = append(options.Keep, Ruled(s.Policy)...)
	}
	options.Keep = slices.Compact(slices.Sorted(slices.Values(options.Keep)))
	return options
}

func goalOf(q screen.Query) mining.Goal {
	if q.Get("goal") == string(mining.FewestRoles) {
		return mining.FewestRoles
	}
	return mining.SmallestSize
}

// Fixed lists the roles that the query names to keep. A part of a name will do if only one role has it.
func Fixed(s *screen.Screen) (roles, unknown []string) {
	for _, typed := range s.Query["fix"] {
		switch found := s.Complete(rbac.PartRole, typed, 2); {
		case len(found) == 0 || len(found) > 1 && found[0] != rbac.CleanName(typed):
			unknown = append(unknown, typed)
		case !slices.Contains(roles, found[0]):
			roles = append(roles, found[0])
		}
	}
	return roles, unknown
}

// Ruled lists the roles that some rule names.
func Ruled(p *rbac.Policy) []string {
	roles := slices.Concat(p.Sessions...)
	for _, c := range p.Constraints {
		roles = append(roles, c.Roles...)
	}
	for _, r := range p.Requirements {
		roles = append(roles, r.Roles...)
	}
	for _, a := range p.Assertions {
		if a.Role != "" {
			roles = append(roles, a.Role)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(roles)))
}

// Question is the part of the query on which the search depends.
func Question(s *screen.Screen) string {
	fixed, _ := Fixed(s)
	return url.Values{"goal": {string(goalOf(s.Query))}, "fix": slices.Sorted(slices.Values(fixed)), "unruled": {s.Query.Get("unruled")}}.Encode()
}

// Search waits for its turn and mines the policy, unless that has been done. progress may be nil.
func Search(ctx context.Context, s *screen.Screen, progress func(done float64)) error {
	_, err := searchFor(ctx, s, progress)
	return err
}

func known(ctx context.Context, s *screen.Screen) (*search, error) {
	kept, err := searches.Get(ctx, s.Snapshot)
	if err != nil {
		return nil, err
	}
	found, _ := kept.Get(Question(s))
	return found, nil
}

type miningPurpose struct{}

func claim(ctx context.Context, s *screen.Screen) error {
	return capacity.Claim(ctx, miningPurpose{}, capacity.Need{Least: leastPerByte * s.Size(), Most: workPerReach * s.Reach()})
}

func searchFor(ctx context.Context, s *screen.Screen, progress func(done float64)) (*search, error) {
	if found, err := known(ctx, s); found != nil || err != nil {
		return found, err
	}
	if err := capacity.Enter(ctx, capacity.Search); err != nil {
		return nil, err
	}
	if err := claim(ctx, s); err != nil {
		return nil, err
	}
	options := Options(s)
	options.Progress = progress
	if progress != nil {
		progress(0)
	}
	result, err := mining.Search(ctx, s.Evaluator, options)
	if err != nil {
		return nil, err
	}
	found := &search{Result: result}
	found.exceptions, err = result.Exceptions(ctx)
	found.uncompared = diag.From(err)
	if err != nil && found.uncompared == nil {
		return nil, err
	}
	// The matrix takes a few bits for each cell.
	found.weight = 2*s.Size() + s.Reach()/2 + 2*bytesOfAccess*len(found.exceptions)
	kept, err := searches.Get(ctx, s.Snapshot)
	if err == nil {
		kept.Add(Question(s), found)
	}
	return found, err
}
