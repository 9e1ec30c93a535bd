package jobs

import (
	"slices"

	"github.com/lastleg/lastleg/internal/jobstore"
)

// A node's workers are divided among the keys that have jobs running on it or waiting, by their shares. What a key
// doesn't use is lent to the others, and taken back as soon as it has a job. A job takes a worker for each thread.

// seat is the workers that one running job holds.
type seat struct {
	jobstore.Waiting
	workers int
	// recall closes when the job must go back to the queue. From then on its workers count as free.
	recall   chan struct{}
	recalled bool
}

// choice is a job to start, and the running ones that must make way for it.
type choice struct {
	jobstore.Waiting
	workers int
	recalls []*seat
}

// allotment is the state of a node's workers at one moment.
type allotment struct {
	// seats are those that haven't been recalled, from the oldest.
	seats     []*seat
	free      int
	used, due map[string]int
}

func newAllotment(workers int, seats []*seat, waiting []jobstore.Waiting) allotment {
	a := allotment{free: workers, used: map[string]int{}, due: map[string]int{}}
	shares := map[string]int{}
	for _, s := range seats {
		if !s.recalled {
			a.seats = append(a.seats, s)
			a.free -= s.workers
			a.used[s.Key] += s.workers
			shares[s.Key] = s.Share
		}
	}
	for _, w := range waiting {
		shares[w.Key] = w.Share
	}
	total := 0.0
	for _, share := range shares {
		total += float64(share)
	}
	for key, share := range shares {
		a.due[key] = max(1, int(float64(workers)*float64(share)/total))
	}
	return a
}

// choose picks from each key's next job, which are in the order of their turns. Keys that stay within their due come
// first, and the first such job is waited for, so that one with many threads isn't passed for ever.
func choose(workers int, seats []*seat, waiting []jobstore.Waiting) (chosen choice, found bool) {
	a := newAllotment(workers, seats, waiting)
	for _, job := range waiting {
		needed := min(job.Threads, a.due[job.Key])
		if a.used[job.Key]+needed <= a.due[job.Key] {
			recalls, enough := a.recallsFor(needed)
			return choice{job, needed, recalls}, enough
		}
	}
	for _, job := range waiting {
		if needed := min(job.Threads, a.due[job.Key]); needed <= a.free {
			return choice{Waiting: job, workers: needed}, true
		}
	}
	return choice{}, false
}

// recallsFor frees workers from the keys that hold more than their due. It takes their newest jobs, which have the
// least to lose, and so each key's oldest job always gets to its end.
func (a allotment) recallsFor(needed int) (recalls []*seat, enough bool) {
	for _, s := range slices.Backward(a.seats) {
		if a.free < needed && a.used[s.Key] > a.due[s.Key] {
			recalls = append(recalls, s)
			a.used[s.Key] -= s.workers
			a.free += s.workers
		}
	}
	return recalls, a.free >= needed
}
