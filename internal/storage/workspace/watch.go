package workspace

import "sync"

// watchers holds, for each project, the channels of those who wait for its saves.
type watchers struct {
	mutex     sync.Mutex
	byProject map[string]map[chan struct{}]bool
}

// Watch signals after each save of a project, until stop is called. Saves that come before a signal is taken make one signal.
func (w *Workspace) Watch(id string) (saved <-chan struct{}, stop func()) {
	all, signal := &w.watchers, make(chan struct{}, 1)
	all.mutex.Lock()
	defer all.mutex.Unlock()
	if all.byProject[id] == nil {
		all.byProject[id] = map[chan struct{}]bool{}
	}
	all.byProject[id][signal] = true
	return signal, func() {
		all.mutex.Lock()
		defer all.mutex.Unlock()
		delete(all.byProject[id], signal)
		if len(all.byProject[id]) == 0 {
			delete(all.byProject, id)
		}
	}
}

func (all *watchers) tell(id string) {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	for signal := range all.byProject[id] {
		select {
		case signal <- struct{}{}:
		default:
		}
	}
}
