package lane

import (
	"context"
	"math"
	"slices"
	"time"
)

// A tenant's calls run at the server's own priority while it has credit. It may use mostCredit at a stretch, and
// earns it back at creditRate.
const (
	mostCredit = time.Second
	creditRate = 0.25
)

// tenant is the lane's account of one. There are as many as there have been API keys.
type tenant struct {
	Tenant
	running int
	line    []*turn
	// lastTurn is the lane's count of turns when this tenant last had one.
	lastTurn int64
	// credit is as it stood at reckoned.
	credit   time.Duration
	reckoned time.Time
}

// turn is one call's right to a process.
type turn struct {
	tenant *tenant
	// granted closes when the other fields are set.
	granted chan struct{}
	began   time.Time
	credit  time.Duration
}

func (l *Lane) awaitTurn(ctx context.Context, who Tenant) (*turn, error) {
	turn, err := l.joinLine(who)
	if err != nil {
		return nil, err
	}
	select {
	case <-turn.granted:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		l.endTurn(turn)
		return nil, ctx.Err()
	}
	return turn, nil
}

func (l *Lane) joinLine(who Tenant) (*turn, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	t := l.tenants[who.Name]
	if t == nil {
		t = &tenant{credit: mostCredit, reckoned: time.Now()}
		l.tenants[who.Name] = t
	}
	t.Tenant = who
	if len(t.line) >= who.Line {
		return nil, ErrLineFull
	}
	turn := &turn{tenant: t, granted: make(chan struct{})}
	t.line = append(t.line, turn)
	l.grantTurns()
	return turn, nil
}

// endTurn ends a turn that has run, or takes one that hasn't out of the line.
func (l *Lane) endTurn(ending *turn) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	t := ending.tenant
	if i := slices.Index(t.line, ending); i >= 0 {
		t.line = slices.Delete(t.line, i, i+1)
		return
	}
	t.running--
	l.running--
	t.reckon(time.Since(ending.began))
	l.grantTurns()
}

// grantTurns goes round the tenants that are below their shares, beginning with the one that has gone longest without.
func (l *Lane) grantTurns() {
	for l.running < l.config.Processes {
		var next *tenant
		for _, t := range l.tenants {
			if len(t.line) > 0 && t.running < t.Processes && (next == nil || t.lastTurn < next.lastTurn) {
				next = t
			}
		}
		if next == nil {
			return
		}
		l.running++
		l.turns++
		next.grant(l.turns)
	}
}

func (t *tenant) grant(number int64) {
	turn := t.line[0]
	t.line = slices.Delete(t.line, 0, 1)
	t.running++
	t.lastTurn = number
	t.reckon(0)
	turn.began = time.Now()
	turn.credit = t.credit
	if t.Alone {
		turn.credit = math.MaxInt64
	}
	close(turn.granted)
}

// reckon adds what has been earned and takes off what has been used. Debt is bounded too, so that it is soon forgiven.
func (t *tenant) reckon(used time.Duration) {
	earned := time.Duration(creditRate * float64(time.Since(t.reckoned)))
	t.credit = max(-mostCredit, min(mostCredit, t.credit+earned)-used)
	t.reckoned = time.Now()
}
