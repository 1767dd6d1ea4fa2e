package store

import (
	"context"
	"sync"

	"rolewright/domain/diag"
)

// CodeQuota is the code of a refusal of what would pass an account's quota.
const CodeQuota = "quota"

// Usage counts an account's projects, those in the trash too, and the bytes that they take with their history.
// As a quota, 0 stands for no bound.
type Usage struct {
	Projects int
	Bytes    int64
}

// bytesOfRow is what a row takes beside its text, with its indexes.
const bytesOfRow = 200

// quotas keeps for each account a sum that is never below its usage, since to count reads every revision's record.
type quotas struct {
	mutex sync.Mutex
	limit Usage
	used  map[int64]Usage
}

// SetQuota bounds each account. Call it before the first use.
func (s *Store) SetQuota(quota Usage) { s.quotas.limit, s.quotas.used = quota, map[int64]Usage{} }

// Quota is what SetQuota was given.
func (s *Store) Quota() Usage { return s.quotas.limit }

// Usage counts what an account holds. Records that are too damaged to count are not held against it.
func (s *Store) Usage(ctx context.Context, owner int64) (Usage, error) {
	usage, err := one(ctx, s, func(u *Usage) []any { return []any{&u.Projects, &u.Bytes} }, `SELECT count(*), coalesce(sum(
		(SELECT coalesce(sum(length(data) + octet_length(name) + ?2), 0) FROM revisions WHERE project_id = p.id) +
		(SELECT coalesce(sum(octet_length(script) + octet_length(name) + ?2), 0) FROM scenarios WHERE project_id = p.id)
	), 0) FROM projects p WHERE owner_id = ?1`, owner, bytesOfRow)
	if isCorrupt(err) {
		return one(ctx, s, func(u *Usage) []any { return []any{&u.Projects} }, `SELECT count(*) FROM projects WHERE owner_id = ?`, owner)
	}
	return usage, err
}

// charge adds to an account's usage, or refuses what would pass the quota. A project with no owner has none.
func (s *Store) charge(ctx context.Context, owner int64, more Usage) error {
	q := &s.quotas
	if owner == 0 || q.limit == (Usage{}) {
		return nil
	}
	q.mutex.Lock()
	used, known := q.used[owner]
	q.mutex.Unlock()
	// Something may have been deleted since, so only a fresh count can refuse.
	stale := !known || q.refusal(used, more) != nil
	if stale {
		var err error
		used, err = s.Usage(ctx, owner)
		if err != nil {
			return err
		}
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if !stale {
		used = q.used[owner]
	}
	err := q.refusal(used, more)
	if err == nil {
		used = Usage{used.Projects + more.Projects, used.Bytes + more.Bytes}
	}
	q.used[owner] = used
	return err
}

func (q *quotas) refusal(used, more Usage) error {
	switch {
	case q.limit.Projects > 0 && more.Projects > 0 && used.Projects+more.Projects > q.limit.Projects:
		return diag.New(CodeQuota, "this account has all the projects that it may have (%d, with those in the trash): delete one for good to make room", q.limit.Projects)
	case q.limit.Bytes > 0 && more.Bytes > q.limit.Bytes:
		return diag.New(CodeQuota, "this alone is larger than an account’s quota of %d MiB: the server’s operator can raise it with --max-disk", q.limit.Bytes>>20)
	case q.limit.Bytes > 0 && used.Bytes+more.Bytes > q.limit.Bytes:
		return diag.New(CodeQuota, "the account that owns this project would pass its quota of %d MiB, which counts history and the trash: deleting one of its projects for good makes room", q.limit.Bytes>>20)
	}
	return nil
}

// chargeProject is charge for one more row of a project.
func (s *Store) chargeProject(ctx context.Context, id string, bytes int) error {
	if s.quotas.limit.Bytes == 0 {
		return nil
	}
	owner, err := one(ctx, s, func(owner *int64) []any { return []any{owner} }, `SELECT coalesce(owner_id, 0) FROM projects WHERE id = ?`, id)
	if err != nil {
		return err
	}
	return s.charge(ctx, owner, Usage{Bytes: int64(bytes + bytesOfRow)})
}
