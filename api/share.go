package api

import (
	"context"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"
)

// Each of a node's limits is divided among the live API keys by their shares, so what one key does can't leave another
// without. A server that has no keys has one caller, whose share is the whole.

func (c caller) alone() bool { return c.share >= c.allShares }

func (c caller) fraction() float64 { return float64(c.share) / float64(c.allShares) }

// shareOf returns the caller's part of a number of things, which is at least one.
func (c caller) shareOf(whole int) int { return max(1, int(float64(whole)*c.fraction())) }

// overShare refuses a caller that has all that it may. Without keys nobody is to blame, and the node is just busy.
func (c caller) overShare(format string, args ...any) *refusal {
	what := fmt.Sprintf(format, args...)
	if c.key == "" {
		return refuse(http.StatusServiceUnavailable, "busy", "this node is at its limit of %s", what).retryIn(5)
	}
	return refuse(http.StatusTooManyRequests, "over_share", "this key is at its share of %s", what).retryIn(1)
}

// account is what one caller holds on this node.
type account struct {
	// reads and writes keep some of the database's connections free for other keys.
	reads, writes *semaphore.Weighted
	// rechecks bounds the unprompted reads of all its held requests together.
	rechecks *rate.Limiter
	// refusals bounds those that it gets at once.
	refusals *rate.Limiter

	// The rest is guarded by the ledger's mutex.
	waiters int
	memory  int64
	// oversized says that it has a request which is larger than its whole share of memory.
	oversized bool
}

const (
	connectionsPerKey = 2
	// rechecksASecond is for all callers together.
	rechecksASecond = 1000
	// Past promptRefusals a second, each 429 to a key is held back for refusalDelay.
	promptRefusals = 20
	refusalDelay   = time.Second
)

// ledger holds the accounts. There are as many as there have been keys.
type ledger struct {
	mutex    sync.Mutex
	accounts map[string]*account
	// oversized is the memory of all oversized requests.
	oversized int64
}

func (l *ledger) accountOf(who caller) *account {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	a := l.accounts[who.key]
	if a == nil {
		a = &account{
			reads: semaphore.NewWeighted(connectionsPerKey), writes: semaphore.NewWeighted(connectionsPerKey),
			rechecks: rate.NewLimiter(rechecksASecond, rechecksASecond/10),
			refusals: rate.NewLimiter(promptRefusals, promptRefusals),
		}
		l.accounts[who.key] = a
	}
	if allowed := rate.Limit(who.shareOf(rechecksASecond)); allowed != a.rechecks.Limit() {
		a.rechecks.SetLimit(allowed)
	}
	return a
}

// holdings are what one request has taken from its caller's account.
type holdings struct {
	waiting   bool
	memory    int64
	oversized bool
}

// takePlace lets the request be held open from now on.
func (e *exchange) takePlace() error {
	e.server.ledger.mutex.Lock()
	defer e.server.ledger.mutex.Unlock()
	if e.held.waiting {
		return nil
	}
	if places := e.caller.shareOf(e.server.MaxWaiters); e.account.waiters >= places {
		return e.caller.overShare("%d requests held open", places)
	}
	e.account.waiters++
	e.held.waiting = true
	return nil
}

// hold counts more bytes of memory against the caller, until the request ends or lets go of them.
func (e *exchange) hold(size int64) error {
	e.server.ledger.mutex.Lock()
	defer e.server.ledger.mutex.Unlock()
	oversized, err := e.roomFor(size)
	if err == nil {
		e.setMemory(e.held.memory+size, oversized)
	}
	return err
}

// couldHold reports whether hold would succeed just now.
func (e *exchange) couldHold(size int64) error {
	e.server.ledger.mutex.Lock()
	defer e.server.ledger.mutex.Unlock()
	_, err := e.roomFor(size)
	return err
}

// smallReply is the size that a connection costs in any case. It isn't counted, so that uploads don't shut polls out.
const smallReply = 64 << 10

func (e *exchange) holdForReply(size int64) error {
	if size <= smallReply {
		return nil
	}
	return e.hold(size)
}

// roomFor says where the request would fit with more bytes. So that no key is barred from the largest body, each may
// have one request that is larger than its share. Those are counted apart, in the room of one largest body.
func (e *exchange) roomFor(more int64) (oversized bool, err error) {
	ledger := &e.server.ledger
	share := int64(float64(e.server.MaxUploading) * e.caller.fraction())
	size := e.held.memory + more
	var fits bool
	switch {
	case e.held.oversized:
		fits = ledger.oversized == e.held.memory || ledger.oversized+more <= e.server.Limits.Bytes
	case size > share:
		fits = !e.account.oversized && (ledger.oversized == 0 || ledger.oversized+size <= e.server.Limits.Bytes)
	default:
		fits = e.account.memory+more <= share
	}
	if !fits {
		return false, e.caller.overShare("%s of requests and replies in memory", humanize.IBytes(uint64(share)))
	}
	return e.held.oversized || size > share, nil
}

func (e *exchange) setMemory(size int64, oversized bool) {
	if e.held.oversized {
		e.server.ledger.oversized -= e.held.memory
		e.account.oversized = false
	} else {
		e.account.memory -= e.held.memory
	}
	e.held.memory = size
	e.held.oversized = oversized
	if oversized {
		e.server.ledger.oversized += size
		e.account.oversized = true
	} else {
		e.account.memory += size
	}
}

// letGo gives back the request's memory, once it has no more use for what it has read.
func (e *exchange) letGo() {
	e.server.ledger.mutex.Lock()
	defer e.server.ledger.mutex.Unlock()
	e.setMemory(0, false)
}

// paceRefusal slows down a key that ignores Retry-After, whose refusals alone could otherwise fill the processor.
func (e *exchange) paceRefusal(ctx context.Context) {
	if e.account == nil || e.caller.key == "" || e.account.refusals.Allow() {
		return
	}
	e.letGo()
	select {
	case <-ctx.Done():
	case <-time.After(refusalDelay):
	}
}

// settle gives back all that the request holds.
func (e *exchange) settle() {
	if e.account == nil {
		return
	}
	e.letGo()
	e.server.ledger.mutex.Lock()
	defer e.server.ledger.mutex.Unlock()
	if e.held.waiting {
		e.account.waiters--
	}
}

// reading runs a use of the database that may be slow or frequent, in the caller's turn. writing is the same for a write.
func (e *exchange) reading(ctx context.Context, use func() error) error {
	return e.inTurn(ctx, e.account.reads, use)
}

func (e *exchange) writing(ctx context.Context, use func() error) error {
	return e.inTurn(ctx, e.account.writes, use)
}

func (e *exchange) inTurn(ctx context.Context, turns *semaphore.Weighted, use func() error) error {
	if e.caller.alone() {
		return use()
	}
	if err := turns.Acquire(ctx, 1); err != nil {
		return err
	}
	defer turns.Release(1)
	return use()
}
