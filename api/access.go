package api

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"github.com/lastleg/lastleg/store"
)

// errUnprotected is New's refusal to serve other machines without API keys.
var errUnprotected = errors.New("an address other than loopback needs an API key (run: server keys create NAME) " +
	"or --allow-unauthenticated")

// caller is who a request comes from. Without API keys everybody is the one with no key.
type caller struct {
	key string
	// share is its weight, and allShares the sum of all live keys'.
	share, allShares int
	secret           string
}

func (s *server) authenticate(w http.ResponseWriter, r *http.Request) error {
	secret := presentedSecret(r)
	key, shares := s.keys.find(secret)
	if key == nil && secret != "" && s.keys.lookAgain(r.Context(), s.store) {
		key, shares = s.keys.find(secret)
	}
	e := exchangeOf(r)
	switch {
	case key != nil:
		e.caller = caller{key: key.Name, share: key.Share, allShares: shares, secret: secret}
	case !s.keys.inUse():
		e.caller = caller{share: 1, allShares: 1}
	default:
		w.Header().Set("WWW-Authenticate", `Bearer realm="lastleg"`)
		if secret == "" {
			return refuse(http.StatusUnauthorized, "unauthorized", "this server needs an API key: send it as Authorization: Bearer KEY")
		}
		return refuse(http.StatusUnauthorized, "unauthorized", "the API key is unknown, or has been revoked")
	}
	e.account = s.ledger.accountOf(e.caller)
	if key != nil && !key.limiter.Allow() {
		return refuse(http.StatusTooManyRequests, "rate_limited", "this key may make %d requests a second", key.Rate).retryIn(1)
	}
	return nil
}

// stillAllowed reports whether the key of a request that has been held open still stands.
func (s *server) stillAllowed(who caller) bool {
	key, _ := s.keys.find(who.secret)
	return key != nil || !s.keys.inUse()
}

// presentedSecret also takes the key from a URL's user information, for clients in which only the URL can be set.
func presentedSecret(r *http.Request) string {
	if user, password, ok := r.BasicAuth(); ok && password != "" {
		return password
	} else if ok {
		return user
	}
	if scheme, secret, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(secret)
	}
	return r.Header.Get("X-API-Key")
}

// keyring is this node's copy of the API keys. It goes on serving while the database is away.
type keyring struct {
	keys    atomic.Pointer[[]limitedKey]
	loading sync.Mutex
	// lastLook is when an unknown secret last caused a load, in Unix nanoseconds.
	lastLook atomic.Int64
}

type limitedKey struct {
	store.Key
	limiter *rate.Limiter
}

// burstSeconds is how many seconds' worth of requests a key may make at once.
const burstSeconds = 2

func (k *keyring) load(ctx context.Context, db *store.Store) error {
	k.loading.Lock()
	defer k.loading.Unlock()
	ctx, cancel := context.WithTimeout(ctx, readyTimeout)
	defer cancel()
	stored, err := db.Keys(ctx)
	if err != nil {
		return err
	}
	before := map[string]limitedKey{}
	if old := k.keys.Load(); old != nil {
		for _, key := range *old {
			before[key.Name] = key
		}
	}
	keys := make([]limitedKey, len(stored))
	for i, key := range stored {
		keys[i] = limitedKey{key, before[key.Name].limiter}
		if before[key.Name].Rate != key.Rate {
			keys[i].limiter = rate.NewLimiter(rate.Limit(key.Rate), burstSeconds*key.Rate)
		}
	}
	k.keys.Store(&keys)
	return nil
}

func (k *keyring) keepFresh(ctx context.Context, db *store.Store, interval time.Duration) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			_ = k.load(ctx, db) // the old keys stand, and /readyz reports the database
		}
	}
}

// lookInterval keeps a stream of wrong keys away from the database.
const lookInterval = 100 * time.Millisecond

// lookAgain loads the keys out of turn, so that a new one works at once. It reports whether it did.
func (k *keyring) lookAgain(ctx context.Context, db *store.Store) bool {
	last, now := k.lastLook.Load(), time.Now().UnixNano()
	return time.Duration(now-last).Abs() >= lookInterval && k.lastLook.CompareAndSwap(last, now) && k.load(ctx, db) == nil
}

// inUse reports whether a key was ever made. Revoking the last one doesn't open the server to everybody.
func (k *keyring) inUse() bool { return len(*k.keys.Load()) > 0 }

// find returns the key that a secret opens, and the sum of all live keys' shares. It tries every key, so its time
// says nothing about which one matched.
func (k *keyring) find(secret string) (found *limitedKey, shares int) {
	keys, now := *k.keys.Load(), time.Now()
	for i := range keys {
		if secret != "" && keys[i].Opens(secret, now) {
			found = &keys[i]
		}
		if !keys[i].Revoked() {
			shares += keys[i].Share
		}
	}
	return found, shares
}
