//go:build unix

package jobstore_test

import (
	"testing"

	"github.com/riverqueue/river"

	"github.com/lastleg/lastleg/store"
)

func TestAnEndpointHearsOnlyOfItsKeysJobs(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx := t.Context()
		must(db.data.CreateKey(ctx, store.Key{Name: "north", Rate: 1, Share: 1}, false))
		must(db.data.AddWebhook(ctx, "http://127.0.0.1/all", ""))
		north := must(db.data.AddWebhook(ctx, "http://127.0.0.1/north", "north"))
		_, err := db.data.AddWebhook(ctx, "http://127.0.0.1/south", "south")
		wantError(t, "an unknown key", err, store.ErrNotFound)
		if _, err := db.data.AddWebhook(ctx, "127.0.0.1/hook", ""); err == nil {
			t.Error("an address without a scheme was accepted")
		}

		queue := must(river.NewClient(db.data.Database().RiverDriver, &river.Config{}))
		deliveriesAfter := func(key string) int {
			must(db.Stop(ctx, key, db.submit(owner(key), named("")).ID))
			return len(must(queue.JobList(ctx, river.NewJobListParams())).Jobs)
		}
		want(t, "another key's job", deliveriesAfter("south"), 1)
		want(t, "its key's job", deliveriesAfter("north"), 1+2)
		wantError(t, "remove", db.data.RemoveWebhook(ctx, north.ID), nil)
		want(t, "once removed", deliveriesAfter("north"), 3+1)
	})
}
