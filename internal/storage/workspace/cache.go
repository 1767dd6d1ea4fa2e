package workspace

import (
	"container/list"
	"slices"
	"sync"
)

// cachedRevisions lets a diff or an undo find its revisions beside the newest.
const cachedRevisions = 3

// cache holds the last used snapshots, within a bound on their weight.
type cache struct {
	mutex         sync.Mutex
	bound, weight int
	// light and heavy hold *cached, the last used at the back.
	light, heavy list.List
	// projects holds each project's snapshots, the last used at the end.
	projects    map[string][]*cached
	lightWeight int
}

type cached struct {
	*Snapshot
	weighed int
	in      *list.List
	place   *list.Element
}

func newCache(bound int) *cache { return &cache{bound: bound, projects: map[string][]*cached{}} }

func (c *cache) get(id string, revision int) *Snapshot {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	kept := c.projects[id]
	for i, entry := range kept {
		if entry.Revision == revision {
			copy(kept[i:], kept[i+1:])
			kept[len(kept)-1] = entry
			entry.in.MoveToBack(entry.place)
			return entry.Snapshot
		}
	}
	return nil
}

func (c *cache) add(s *Snapshot) {
	entry, weight := &cached{Snapshot: s, in: &c.light}, s.weight()
	if s.Heavy() {
		entry.in = &c.heavy
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if kept := c.projects[s.ID]; len(kept) == cachedRevisions {
		c.drop(kept[0])
	}
	entry.place, c.projects[s.ID] = entry.in.PushBack(entry), append(c.projects[s.ID], entry)
	c.setWeight(entry, weight)
	c.keepBound()
}

// reweigh takes note of what the memos of a snapshot have come to hold.
func (c *cache) reweigh(s *Snapshot) {
	weight := s.weight()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if i := slices.IndexFunc(c.projects[s.ID], func(entry *cached) bool { return entry.Snapshot == s }); i >= 0 {
		c.setWeight(c.projects[s.ID][i], weight)
		c.keepBound()
	}
}

// keepBound spares the last used heavy snapshot, or it would be read anew for every request.
func (c *cache) keepBound() {
	c.shrink(c.bound, func(entry *cached) bool { return entry.place == c.heavy.Back() })
}

// Shrink makes room for work. It spares the heavy snapshots that visits hold, and have claimed themselves.
func (c *cache) Shrink(size int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.weight <= size {
		return
	}
	held := map[*cached]bool{}
	for place := c.heavy.Front(); place != nil; place = place.Next() {
		if entry := place.Value.(*cached); entry.holders.Load() > 0 {
			held[entry], size = true, size+entry.weighed
		}
	}
	c.shrink(size, func(entry *cached) bool { return held[entry] })
}

// shrink drops heavy snapshots before light ones, so that one huge project does not empty the cache for a class.
func (c *cache) shrink(size int, spared func(*cached) bool) {
	for c.weight > size {
		victim := c.heavyToDrop(spared)
		if c.lightWeight > size/2 {
			victim = c.light.Front().Value.(*cached)
		}
		if victim == nil {
			return
		}
		c.drop(victim)
	}
}

// heavyToDrop prefers another revision of a project to a project's only one.
func (c *cache) heavyToDrop(spared func(*cached) bool) (oldest *cached) {
	for place := c.heavy.Front(); place != nil; place = place.Next() {
		switch entry := place.Value.(*cached); {
		case spared(entry):
		case entry != c.projects[entry.ID][len(c.projects[entry.ID])-1]:
			return entry
		case oldest == nil:
			oldest = entry
		}
	}
	return oldest
}

func (c *cache) setWeight(entry *cached, weight int) {
	c.weight += weight - entry.weighed
	if entry.in == &c.light {
		c.lightWeight += weight - entry.weighed
	}
	entry.weighed = weight
}

func (c *cache) drop(entry *cached) {
	c.setWeight(entry, 0)
	entry.in.Remove(entry.place)
	c.projects[entry.ID] = slices.DeleteFunc(c.projects[entry.ID], func(other *cached) bool { return other == entry })
	if len(c.projects[entry.ID]) == 0 {
		delete(c.projects, entry.ID)
	}
}
