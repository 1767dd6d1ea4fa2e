package workspace

import (
	"slices"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

const (
	cachedProjects = 1000
	// cachedRevisions lets a diff or an undo find its revisions beside the newest.
	cachedRevisions = 3
	// cachedText bounds the text of all snapshots. With its memos, one takes some tens of times its text.
	cachedText = 24 << 20
)

// cache holds the last used snapshots of the last used projects.
type cache struct {
	mutex sync.Mutex
	// projects holds each project's snapshots, the last used at the end.
	projects *simplelru.LRU[string, []*Snapshot]
	text     int
}

func newCache() *cache {
	c := &cache{}
	// The only error is for a size below 1.
	c.projects, _ = simplelru.NewLRU(cachedProjects, func(_ string, dropped []*Snapshot) {
		for _, s := range dropped {
			c.text -= s.Size()
		}
	})
	return c
}

func (c *cache) get(id string, revision int) *Snapshot {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	kept, _ := c.projects.Get(id)
	for i, s := range kept {
		if s.Revision == revision {
			copy(kept[i:], kept[i+1:])
			kept[len(kept)-1] = s
			return s
		}
	}
	return nil
}

// add always keeps s, even if that alone is past the bound.
func (c *cache) add(s *Snapshot) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	kept, _ := c.projects.Get(s.ID)
	kept = append(kept, s)
	c.text += s.Size()
	for len(kept) > cachedRevisions || len(kept) > 1 && c.text > cachedText {
		c.text -= kept[0].Size()
		kept = slices.Delete(kept, 0, 1)
	}
	c.projects.Add(s.ID, kept)
	if c.text > cachedText {
		c.shrink(s.ID)
	}
}

// shrink drops large projects before small ones, so that one huge upload does not empty the cache for a class.
func (c *cache) shrink(keep string) {
	isLarge := func(s *Snapshot) bool { return s.Size() >= largeText }
	small := 0
	for _, id := range slices.Backward(c.projects.Keys()) {
		if kept, _ := c.projects.Peek(id); !slices.ContainsFunc(kept, isLarge) {
			for _, s := range kept {
				small += s.Size()
			}
			if small > cachedText/2 {
				c.projects.Remove(id)
			}
		}
	}
	for _, id := range c.projects.Keys() {
		if kept, _ := c.projects.Peek(id); c.text > cachedText && id != keep && slices.ContainsFunc(kept, isLarge) {
			c.projects.Remove(id)
		}
	}
}
