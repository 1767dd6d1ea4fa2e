package mining

import (
	"context"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/mining/internal/peers"
	"rolewright/domain/rbac"
)

// maxExceptions is more than anyone reviews.
const maxExceptions = 10_000

// Exception is an access that hardly any similar user has, or one that nearly all of them have and this one lacks.
type Exception struct {
	User string
	rbac.Access
	Lacks bool
	// Similar counts the users who share a large part of their access with this one, who is among them. Holders of them have the access.
	Similar, Holders int
}

// Text states the exception and its evidence.
func (x Exception) Text() diag.Text {
	evidence := diag.Textf("%d of %d similar users have it", x.Holders, x.Similar)
	if x.Lacks {
		return diag.Textf("“%s” lacks “%s” on “%s”: %s", x.User, x.Right, x.Object, evidence)
	}
	return diag.Textf("“%s” has “%s” on “%s”: %s", x.User, x.Right, x.Object, evidence)
}

// Exceptions lists up to 10,000, the most striking first. They depend on neither the goal nor the cover,
// and count what users have through groups too. The error is that of ctx, or says that this is past MaxCells.
func (r *Result) Exceptions(ctx context.Context) ([]Exception, error) {
	if r.rolesOnly {
		return nil, nil
	}
	users, g := r.subjects, r.grouping
	if len(r.marks) > 0 || len(r.policy.Groups) > 0 || !r.policy.Wildcards.Users.IsExact() {
		users = slices.Clone(r.policy.Users)
		for i := 0; i < len(users) && ctx.Err() == nil; i++ {
			users[i].Roles = r.e.Assigned(users[i].Name)
		}
		var err error
		g, err = r.group(ctx, users, r.matrix.Widths, r.marks)
		if err != nil {
			return nil, err
		}
	}
	var found []Exception
	names := g.namesByRow(users)
	for _, odd := range peers.Find(ctx, g.matrix) {
		for _, user := range names[odd.Row] {
			for _, access := range r.columns[odd.Column] {
				x := Exception{user, r.accesses[access], odd.Lacks, odd.Similar, odd.Holders}
				if len(found) == maxExceptions || ctx.Err() != nil {
					return found, ctx.Err()
				}
				if !r.policy.Wildcards.CoverAccess() || r.standsWithWildcards(x, names[odd.Peer][0]) {
					found = append(found, x)
				}
			}
		}
	}
	return found, ctx.Err()
}

// standsWithWildcards passes over a difference that is only in how the grants are written.
func (r *Result) standsWithWildcards(x Exception, peer string) bool {
	without := peer
	if x.Lacks {
		without = x.User
	}
	return !r.e.Allows(rbac.Question{User: without, Right: x.Right, Object: x.Object})
}
