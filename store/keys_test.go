//go:build unix

package store_test

import (
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

func TestAKeysSecrets(t *testing.T) {
	storetest.OnEach(t, func(t *testing.T, config store.Config) {
		db := open(t, config)
		ctx, now := t.Context(), time.Now()
		opens := func(secret string, at time.Time) bool {
			return must(db.Keys(ctx))[0].Opens(secret, at)
		}

		first := must(db.CreateKey(ctx, store.Key{Name: "north", Rate: 5, Share: 2}, true))
		want(t, "the secret and another", [2]bool{opens(first, now), opens(first+"x", now)}, [2]bool{true, false})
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
