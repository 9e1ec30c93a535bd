//go:build unix

package store_test

import (
	"testing"
	"time"

	"github.com/lastleg/lastleg/store"
)

func TestAKeysSecrets(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx, now := t.Context(), time.Now()
		opens := func(secret string, at time.Time) bool {
			return must(db.Keys(ctx))[0].Opens(store.HashSecret(secret), at)
		}
		keyless := db.submit(submission("", ""))

		first := must(db.CreateKey(ctx, store.Key{Name: "north", Rate: 5, Share: 2}, true))
		want(t, "the secret and another", [2]bool{opens(first, now), opens(first+"x", now)}, [2]bool{true, false})
		want(t, "an adopted job", must(db.Job(ctx, "north", keyless.ID)).ID, keyless.ID)
		for _, bad := range []store.Key{{Name: "north", Rate: 1, Share: 1}, {Rate: 1, Share: 1}, {Name: "a b", Rate: 1, Share: 1}, {Name: "idle"}} {
			if _, err := db.CreateKey(ctx, bad, false); err == nil {
				t.Errorf("%+v was accepted", bad)
			}
		}

		second := must(db.RotateKey(ctx, "north", time.Hour))
		want(t, "the old secret, within and after the overlap", [2]bool{opens(first, now), opens(first, now.Add(2*time.Hour))}, [2]bool{true, false})
		wantError(t, "set", db.SetKeyLimits(ctx, "north", new(9), nil), nil)
		key := must(db.Keys(ctx))[0]
		want(t, "rate and share", [2]int{key.Rate, key.Share}, [2]int{9, 2})

		wantError(t, "revoke", db.RevokeKey(ctx, "north"), nil)
		want(t, "after revoking", opens(first, now) || opens(second, now) || opens("", now), false)
		wantError(t, "revoke another", db.RevokeKey(ctx, "south"), store.ErrNotFound)
	})
}

func TestAnEndpointHearsOnlyOfItsKeysJobs(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx := t.Context()
		must(db.CreateKey(ctx, store.Key{Name: "north", Rate: 1, Share: 1}, false))
		must(db.AddWebhook(ctx, "http://127.0.0.1/all", ""))
		north := must(db.AddWebhook(ctx, "http://127.0.0.1/north", "north"))
		_, err := db.AddWebhook(ctx, "http://127.0.0.1/south", "south")
		wantError(t, "an unknown key", err, store.ErrNotFound)
		if _, err := db.AddWebhook(ctx, "127.0.0.1/hook", ""); err == nil {
			t.Error("an address without a scheme was accepted")
		}

		deliveriesAfter := func(key string) int {
			must(db.Stop(ctx, key, db.submit(submission(key, "")).ID))
			return db.count("river_job WHERE kind = 'webhook'")
		}
		want(t, "another key's job", deliveriesAfter("south"), 1)
		want(t, "its key's job", deliveriesAfter("north"), 1+2)
		wantError(t, "remove", db.RemoveWebhook(ctx, north.ID), nil)
		want(t, "once removed", deliveriesAfter("north"), 3+1)
	})
}
