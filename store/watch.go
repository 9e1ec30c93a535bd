package store

import "sync"

// Watch signals when the job starts, ends, is asked to stop or is deleted, on any node. Progress is not signalled.
// Signals merge, and one may be lost with a connection, so a watcher reads the job again after each, and now and then.
func (s *Store) Watch(id string) (changed <-chan struct{}, cancel func()) {
	return s.watchers.add(id)
}

type watchers struct {
	mutex sync.Mutex
	byJob map[string]map[chan struct{}]struct{}
}

func (w *watchers) add(id string) (<-chan struct{}, func()) {
	signal := make(chan struct{}, 1)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.byJob == nil {
		w.byJob = map[string]map[chan struct{}]struct{}{}
	}
	if w.byJob[id] == nil {
		w.byJob[id] = map[chan struct{}]struct{}{}
	}
	w.byJob[id][signal] = struct{}{}
	return signal, func() {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		delete(w.byJob[id], signal)
		if len(w.byJob[id]) == 0 {
			delete(w.byJob, id)
		}
	}
}

func (w *watchers) wake(id string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	signalEach(w.byJob[id])
}

func (w *watchers) wakeAll() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, signals := range w.byJob {
		signalEach(signals)
	}
}

func signalEach(signals map[chan struct{}]struct{}) {
	for signal := range signals {
		select {
		case signal <- struct{}{}:
		default:
		}
	}
}
