package database

import "sync"

// Watchers passes signals of change on. A topic is any text, such as a job's id.
type Watchers struct {
	mutex   sync.Mutex
	byTopic map[string]map[chan struct{}]struct{}
}

// Watch signals when a transaction on any node signals the topic. Signals merge, and one may be lost with a
// connection, so a watcher reads again after each, and now and then.
func (w *Watchers) Watch(topic string) (changed <-chan struct{}, cancel func()) {
	signal := make(chan struct{}, 1)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.byTopic == nil {
		w.byTopic = map[string]map[chan struct{}]struct{}{}
	}
	if w.byTopic[topic] == nil {
		w.byTopic[topic] = map[chan struct{}]struct{}{}
	}
	w.byTopic[topic][signal] = struct{}{}
	return signal, func() {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		delete(w.byTopic[topic], signal)
		if len(w.byTopic[topic]) == 0 {
			delete(w.byTopic, topic)
		}
	}
}

// Wake signals this node's watchers of a topic.
func (w *Watchers) Wake(topic string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	signalEach(w.byTopic[topic])
}

// WakeAll signals all of this node's watchers.
func (w *Watchers) WakeAll() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, signals := range w.byTopic {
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
