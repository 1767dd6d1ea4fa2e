package workspace

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/storage/capacity"
)

func sized(id any, revision, size int) *Snapshot {
	s := &Snapshot{ID: fmt.Sprint(id), Revision: revision, text: [][]byte{make([]byte, size)}}
	s.measure()
	return s
}

func TestHugeProjectsDoNotPushSmallOnesOutOfTheCache(t *testing.T) {
	const bound = 3 * keptPerByte * heavyText
	c := newCache(bound)
	c.add(sized("small", 1, 5))
	for i := range 10 {
		c.add(sized(i/2, i, heavyText))
		if c.weight > bound || c.get("small", 1) == nil || c.get(fmt.Sprint(i/2), i) == nil {
			t.Fatalf("after %d huge snapshots the cache holds %d bytes", i+1, c.weight)
		}
	}
	c.add(sized("past the bound", 1, 4*heavyText))
	if c.get("past the bound", 1) == nil || c.get("small", 1) == nil {
		t.Error("the project in use, or the small one, is not kept")
	}
	if c.Shrink(0); c.weight != 0 || c.lightWeight != 0 || len(c.projects) != 0 {
		t.Errorf("left: %d bytes of %v", c.weight, c.projects)
	}
}

func TestOldRevisionsGoBeforeOtherProjects(t *testing.T) {
	c := newCache(3 * (keptPerByte*heavyText + leastKept))
	c.add(sized("idle", 1, heavyText))
	for revision := range 5 {
		c.add(sized("edited", revision, heavyText))
	}
	if c.get("idle", 1) == nil || c.get("edited", 4) == nil || c.get("edited", 2) != nil {
		t.Errorf("kept: %v", c.projects)
	}
}

func TestTheCacheWeighsAProjectByWhatItsMemosHold(t *testing.T) {
	w, _, _ := newProject(t, Content{})
	held := capacity.CacheShare(capacity.DefaultBudget) / 10
	swelling := NewMemo(func(context.Context, *Snapshot) (int, error) { return held, nil }).Weighed(func(bytes int) int { return bytes })
	for range 30 {
		created, err := w.Create(t.Context(), 0, Content{Source: "tiny"}, diag.Text{})
		must(t, err)
		ctx, end := w.capacity.Begin(t.Context(), "", created.ID)
		s, err := w.Open(ctx, created.ID)
		must(t, err)
		_, err = swelling.Get(ctx, s)
		must(t, err)
		end()
	}
	if kept := len(w.cache.projects); kept == 0 || kept > 10 {
		t.Errorf("%d projects are kept", kept)
	}
}

func TestASmallFileThatMeansMuchIsHeavy(t *testing.T) {
	for size, want := range map[int]bool{100: false, 1200: true} {
		p := &rbac.Policy{Roles: []rbac.Role{{Name: "base"}}}
		for i := range size {
			name := fmt.Sprint(i)
			p.Objects, p.Roles = append(p.Objects, rbac.Object{Name: name}), append(p.Roles, rbac.Role{Name: name, Inherits: []string{"base"}})
			p.Roles[0].Grants = append(p.Roles[0].Grants, rbac.Grant{Object: name, Rights: strings.Fields("read write")})
		}
		if _, s, _ := newProject(t, Content{Policy: p}); s.Heavy() != want || s.Size() >= heavyText {
			t.Errorf("%d roles in %d bytes: heavy is %v", size, s.Size(), s.Heavy())
		}
	}
}

func TestWorkOnAHugeProjectDoesNotPushItOutOfTheCache(t *testing.T) {
	w := NewWithin(nil, capacity.LeastBudget)
	idle, huge := sized("idle", 1, heavyText), sized("huge", 1, 6<<20)
	w.cache.add(huge)
	ctx, end := w.capacity.Begin(t.Context(), "", huge.ID)
	must(t, w.use(ctx, huge))
	kept := w.cache.get(huge.ID, 1) != nil
	end()
	w.cache.add(idle)
	if w.cache.Shrink(0); !kept || len(w.cache.projects) > 0 {
		t.Errorf("kept in use: %v; left when idle: %v", kept, w.cache.projects)
	}
}
