package api

import (
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
)

func TestFollowersShareAReadButNeverOneThatBeganBeforeTheyAsked(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var all rereads
		var followers sync.WaitGroup
		var reads []*jobstore.Job
		read := func() (*jobstore.Job, error) {
			reads = append(reads, &jobstore.Job{})
			time.Sleep(time.Second)
			return reads[len(reads)-1], nil
		}
		seen := make([]*jobstore.Job, 100)
		for i := range seen {
			followers.Go(func() {
				shared, leave := all.join("job")
				defer leave()
				seen[i], _ = shared.latest(t.Context(), read)
			})
			time.Sleep(time.Millisecond)
		}
		followers.Wait()
		if len(reads) != 2 || len(all.byJob) > 0 {
			t.Fatalf("%d reads, and %d jobs still followed", len(reads), len(all.byJob))
		}
		for i, job := range seen {
			if job != reads[min(i, 1)] {
				t.Errorf("follower %d got the wrong read", i)
			}
		}
	})
}
