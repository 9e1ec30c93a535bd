package api

import (
	"errors"
	"net/http"
	"strings"

	"github.com/lastleg/lastleg/internal/jobstore"
)

func (s *server) createJob(w http.ResponseWriter, r *http.Request) error {
	if err := s.securePlace(r); err != nil {
		return err
	}
	in, err := s.readPosted(r)
	if err != nil {
		return err
	}
	submission, err := admitTask.run(s, r, in)
	if err != nil {
		return err
	}
	job, err := s.submit(w, r, submission)
	if err != nil {
		return err
	}
	return s.answerSubmission(w, r, job)
}

const maxIdempotencyKey = 255

func idempotencyKey(r *http.Request) (string, error) {
	values := r.Header.Values("Idempotency-Key")
	if len(values) == 0 {
		return "", nil
	}
	key := values[0]
	unprintable := func(c rune) bool { return c < ' ' || c > '~' }
	if len(values) > 1 || key == "" || len(key) > maxIdempotencyKey || strings.ContainsFunc(key, unprintable) {
		return "", badParameter("Idempotency-Key must come once, and hold 1 to %d printable ASCII characters", maxIdempotencyKey)
	}
	return key, nil
}

// submit queues an admitted problem for the request's caller.
func (s *server) submit(w http.ResponseWriter, r *http.Request, submission jobstore.Submission) (job *jobstore.Job, err error) {
	e := exchangeOf(r)
	owner := jobstore.Owner{Key: e.caller.key, Room: e.caller.shareOf(s.MaxQueued), Share: e.caller.share}
	owner.IdempotencyKey, err = idempotencyKey(r)
	if err != nil {
		return nil, err
	}
	var replayed bool
	err = e.writing(r.Context(), func() error {
		job, replayed, err = s.jobs.Submit(r.Context(), owner, submission)
		return err
	})
	if errors.Is(err, jobstore.ErrQueueFull) {
		return nil, refuse(http.StatusTooManyRequests, "queue_full",
			"the queue is full: you may have %d jobs waiting; send this one again when some have started", owner.Room).retryIn(5)
	} else if err != nil {
		return nil, fromStore(err)
	}
	e.jobID = job.ID
	w.Header().Set("Location", "/v1/jobs/"+job.ID)
	if replayed {
		w.Header().Set("Idempotent-Replayed", "true")
	} else {
		s.log.Info("job queued", "job_id", job.ID, "variant", job.Variant, "orders", job.Orders)
	}
	return job, nil
}

// answerSubmission holds the reply for as long as the client prefers. The job is stored, so whatever goes wrong
// from here on, the client must learn its id.
func (s *server) answerSubmission(w http.ResponseWriter, r *http.Request, job *jobstore.Job) error {
	exchangeOf(r).letGo()
	status := http.StatusAccepted
	if wait, asked := s.preferredWait(w, r); asked {
		job = s.await(r, job, wait)
		if job.Status.Finished() {
			status = http.StatusOK
		}
	}
	if err := s.sendJob(w, r, status, job); err != nil {
		return sendJSON(w, http.StatusAccepted, replyOf(job))
	}
	return nil
}
