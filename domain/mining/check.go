package mining

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"rolewright/domain/rbac"
)

// checkSameAccess asks the ordinary evaluator what the own roles of each user and group give, before and after.
// All that anyone can do is the sum of these, and groups and wildcards are not touched. The roles that stay must hold what they did.
func checkSameAccess(ctx context.Context, old *rbac.Evaluator, mined *rbac.Policy, renamed map[string]string) error {
	before, after := subjectsOf(old.Policy()), subjectsOf(mined)
	var askedBefore, askedAfter []rbac.User
	asked := map[string]bool{}
	for i := 0; i < len(before) && ctx.Err() == nil; i++ {
		if key := strings.Join(before[i].Roles, "\t") + "\n" + strings.Join(after[i].Roles, "\t"); !asked[key] {
			asked[key], askedBefore, askedAfter = true, append(askedBefore, before[i]), append(askedAfter, after[i])
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	was, err := probe(old, old.Policy(), askedBefore)
	if err != nil {
		return err
	}
	is, err := probe(old, mined, askedAfter)
	if err != nil {
		return err
	}
	for _, subject := range askedBefore {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !slices.Equal(was.Allowed(subject.Name), is.Allowed(subject.Name)) {
			return fmt.Errorf("mining would change the access of %q", subject.Name)
		}
	}
	for from, to := range renamed {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !slices.Equal(was.Holds(from), is.Holds(to)) {
			return fmt.Errorf("mining would change what the role %q holds", from)
		}
	}
	return nil
}

// probe is the roles of a policy with only some users, and with each name standing for itself alone.
func probe(old *rbac.Evaluator, p *rbac.Policy, users []rbac.User) (*rbac.Evaluator, error) {
	q := &rbac.Policy{Rights: old.Rights(), Objects: p.Objects, Permissions: p.Permissions, Roles: p.Roles, Constraints: p.Constraints}
	// Users and groups together may be more than a policy's users may be.
	q.Users = users[:min(len(users), rbac.MaxUsers)]
	for _, user := range users[len(q.Users):] {
		q.Groups = append(q.Groups, rbac.Group{Name: user.Name, Roles: user.Roles})
	}
	e, err := rbac.NewEvaluator(q)
	if err != nil {
		return nil, fmt.Errorf("the mined policy cannot be checked: %s", err.Error())
	}
	return e, nil
}
