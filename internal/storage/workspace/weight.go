package workspace

import (
	"context"

	"rolewright/domain/rbac"
	"rolewright/internal/storage/capacity"
)

// Estimates of memory, in bytes for each byte of a project's text. scripts/load -memory measures what they must cover.
const (
	// keptPerByte is for the text, the policy and its evaluator, and for memos that grow only as the text does.
	keptPerByte = 7
	// workPerByte is for reading the text, or for an edit, a view or a comparison.
	workPerByte = 11
	leastKept   = 32 << 10
)

const (
	// heavyText and heavyReach are the sizes from which a project is heavy.
	heavyText  = 256 << 10
	heavyReach = 1_000_000
	// A view or an edit may list access, but each stops at a limit of its own.
	workPerReach, mostReachWork = 16, 96 << 20
)

// Heavy reports whether work on the snapshot may take long. A small file can mean a great deal.
func (s *Snapshot) Heavy() bool { return s.reach >= heavyReach }

// Reach is a crude measure of the access that the policy gives. It stops at a few million, which any large text is taken to have.
func (s *Snapshot) Reach() int { return s.reach }

// measure sets the reach of a snapshot that has its content and its text.
func (s *Snapshot) measure() {
	switch {
	case s.Size() >= heavyText:
		s.reach = mostReachWork / workPerReach
	case s.Policy != nil:
		s.reach = min(reachOf(s.Policy), mostReachWork/workPerReach)
	}
}

// reachOf is a crude bound on the pairs of a holder and a thing that is held, or a rule that applies.
func reachOf(p *rbac.Policy) int {
	things := len(p.Roles) + len(p.Groups) + len(p.Assertions) + len(p.Requirements)
	count := func(grants []rbac.Grant) {
		for _, grant := range grants {
			things += len(grant.Rights)
		}
	}
	for _, role := range p.Roles {
		count(role.Grants)
	}
	for _, permission := range p.Permissions {
		count(permission.Grants)
	}
	for _, constraint := range p.Constraints {
		things += len(constraint.Roles)
	}
	if p.Wildcards.CoverAccess() {
		things += len(p.Objects) * len(p.Rights)
	}
	return things * (len(p.Roles) + len(p.Users) + len(p.Groups) + len(p.Sessions) + len(p.Permissions))
}

// weight estimates what the snapshot and its memos hold now.
func (s *Snapshot) weight() int {
	weight := leastKept + keptPerByte*s.Size()
	for _, cell := range s.memos.Range {
		weight += cell.(weigher).weight()
	}
	return weight
}

// claimToRead comes before a revision's text is read.
func claimToRead(ctx context.Context, id string, number, size int) error {
	size = min(size, maxText) // a damaged record may say anything
	if size >= heavyText {
		if err := capacity.Enter(ctx, capacity.Heavy); err != nil {
			return err
		}
	}
	// The text, its tree and the policy are all held at one moment.
	if err := capacity.Claim(ctx, capacity.Scratch, capacity.About(workPerByte*size)); err != nil {
		return err
	}
	return capacity.Claim(ctx, revisionKey{id, number}, capacity.UpTo(keptPerByte*size))
}

// use takes the place and the memory for any view or edit of a snapshot.
func (w *Workspace) use(ctx context.Context, s *Snapshot) error {
	if !capacity.IsVisit(ctx) {
		return nil
	}
	if s.Heavy() {
		if err := capacity.Enter(ctx, capacity.Heavy); err != nil {
			return err
		}
	}
	capacity.AtEnd(ctx, func() { w.cache.reweigh(s) })
	// The visit answers for the snapshot too, since the cache may drop it while it is in use.
	if err := capacity.Claim(ctx, revisionKey{s.ID, s.Revision}, capacity.UpTo(s.weight())); err != nil {
		return err
	}
	s.holders.Add(1)
	capacity.AtEnd(ctx, func() { s.holders.Add(-1) })
	work := workPerByte * s.Size()
	if s.Heavy() {
		work += workPerReach * s.reach
	}
	return capacity.Claim(ctx, capacity.Scratch, capacity.UpTo(work))
}

// EnterLong comes before work that goes through the whole of a snapshot, which then holds up nobody's views and edits.
func (s *Snapshot) EnterLong(ctx context.Context) error {
	if !s.Heavy() {
		return nil
	}
	return capacity.Enter(ctx, capacity.Long)
}

// leastText is less than the size of a policy's text, and is found without writing that.
func leastText(p *rbac.Policy) (size int) {
	names := func(list []string) {
		for _, name := range list {
			size += len(name) + len(`"",`)
		}
	}
	grants := func(list []rbac.Grant) {
		for _, grant := range list {
			size += len(grant.Object)
			names(grant.Rights)
		}
	}
	for i := range p.Roles {
		grants(p.Roles[i].Grants)
		names(p.Roles[i].Inherits)
		names(p.Roles[i].Permissions)
	}
	for i := range p.Permissions {
		grants(p.Permissions[i].Grants)
	}
	for i := range p.Users {
		names(p.Users[i].Roles)
	}
	for i := range p.Groups {
		names(p.Groups[i].Roles)
		names(p.Groups[i].Members)
	}
	return size
}
