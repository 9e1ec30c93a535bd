package api

import (
	"context"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
)

// readJob reads a key's job in the caller's turn. The job may be shared, and mustn't be changed.
func (s *server) readJob(ctx context.Context, e *exchange, key, id string) (*jobstore.Job, error) {
	shared, leave := s.rereads.join(key + "/" + id)
	defer leave()
	return shared.latest(ctx, func() (job *jobstore.Job, err error) {
		err = e.reading(ctx, func() error {
			job, err = s.jobs.Job(ctx, key, id)
			return err
		})
		return job, err
	})
}

// rereads lets requests that ask for one job at the same time share a read. A change wakes all that wait for the job,
// and hundreds of queries at once would hold up every other caller.
type rereads struct {
	mutex sync.Mutex
	byJob map[string]*reread
}

// reread is the last look at one job.
type reread struct {
	followers int
	// turn is held by the one who looks, and guards job and began.
	turn  chan struct{}
	job   *jobstore.Job
	began time.Time
}

// join returns a job's reread, and a function to call when done with it.
func (r *rereads) join(id string) (shared *reread, leave func()) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.byJob == nil {
		r.byJob = map[string]*reread{}
	}
	if r.byJob[id] == nil {
		r.byJob[id] = &reread{turn: make(chan struct{}, 1)}
	}
	shared = r.byJob[id]
	shared.followers++
	return shared, func() {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		shared.followers--
		if shared.followers == 0 {
			delete(r.byJob, id)
		}
	}
}

// latest returns the job as of a read that began after this call did.
func (r *reread) latest(ctx context.Context, read func() (*jobstore.Job, error)) (*jobstore.Job, error) {
	asked := time.Now()
	select {
	case r.turn <- struct{}{}:
		defer func() { <-r.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if r.began.After(asked) {
		return r.job, nil
	}
	began := time.Now()
	job, err := read()
	if err != nil {
		return nil, err
	}
	r.job = job
	r.began = began
	return job, nil
}
