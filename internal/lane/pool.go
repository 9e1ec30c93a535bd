package lane

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/lastleg/lastleg/internal/child"
)

// process is one of the lane's. A priority can't be raised again, so a lowered one serves only tenants without credit.
type process struct {
	*child.Process
	lowered   bool
	idleSince time.Time
}

// idleLife is how long a process is kept without work, unless it is the last.
const idleLife = time.Minute

// greeting is a process's first message from the lane. The second is the setup.
type greeting struct{ Memory int64 }

func (l *Lane) start() (*process, error) {
	started, err := child.Start(child.Options{Argument: Argument, Memory: l.config.Memory})
	if err != nil {
		return nil, err
	}
	err = errors.Join(child.Send(started.In, "greeting", greeting{l.config.Memory}), l.config.Setup.Send(started.In))
	if err != nil {
		started.Close()
		return nil, err
	}
	return &process{Process: started}, nil
}

func (p *process) exited() bool {
	select {
	case <-p.Exited:
		return true
	default:
		return false
	}
}

// take returns the idle process of that priority which was used last, or else a new one.
func (l *Lane) take(lowered bool) (*process, error) {
	l.mutex.Lock()
	l.dropIdle((*process).exited)
	for i, p := range slices.Backward(l.idle) {
		if p.lowered == lowered {
			l.idle = slices.Delete(l.idle, i, i+1)
			l.mutex.Unlock()
			return p, nil
		}
	}
	l.trim()
	l.mutex.Unlock()
	return l.start()
}

func (l *Lane) keep(p *process) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	p.idleSince = time.Now()
	l.idle = append(l.idle, p)
	if l.closed || len(l.idle) > l.config.Processes {
		l.dropIdle(func(other *process) bool { return other == p })
	}
}

// trim makes room for one more process. It gives a lowered one up first.
func (l *Lane) trim() {
	if len(l.idle) == 0 || l.running+len(l.idle) <= l.config.Processes {
		return
	}
	spare := l.idle[max(0, slices.IndexFunc(l.idle, func(p *process) bool { return p.lowered }))]
	l.dropIdle(func(p *process) bool { return p == spare })
}

func (l *Lane) dropIdle(unwanted func(*process) bool) {
	l.idle = slices.DeleteFunc(l.idle, func(p *process) bool {
		if !unwanted(p) {
			return false
		}
		go p.Close()
		return true
	})
}

// warmUp sees to it that a process is ready for the next call, if there is room for one.
func (l *Lane) warmUp() {
	l.mutex.Lock()
	ready := slices.ContainsFunc(l.idle, func(p *process) bool { return !p.lowered && !p.exited() })
	needed := !ready && !l.closed && l.running+len(l.idle) < l.config.Processes
	l.mutex.Unlock()
	if !needed {
		return
	}
	if p, err := l.start(); err == nil { // otherwise the next call will report why
		l.keep(p)
	}
}

func (l *Lane) retireIdle(ctx context.Context) {
	ticker := time.NewTicker(idleLife / 4)
	defer ticker.Stop()
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-ticker.C:
		}
		l.mutex.Lock()
		l.closed = ctx.Err() != nil
		var last *process
		for _, p := range l.idle {
			if !p.lowered {
				last = p
			}
		}
		l.dropIdle(func(p *process) bool { return l.closed || p != last && time.Since(p.idleSince) > idleLife })
		l.mutex.Unlock()
		l.warmUp()
	}
}
