package jobs

import (
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/child"
	"github.com/lastleg/lastleg/internal/jobstore"
)

// process is a running solver. It keeps only the latest of what the solver reports, so a slow database never holds up
// the search.
type process struct {
	*child.Process
	// stop asks for the best plan now.
	stop func()
	// solving says when the time limit starts to run, and when it stops. Each happens at most once.
	solving chan bool
	// ended closes when the solver has gone and all that it said is read.
	ended chan struct{}
	// verdict may be read once ended is closed.
	verdict *verdict

	mutex   sync.Mutex // guards pending
	pending jobstore.Update
}

func startProcess(work order, nice int, headStart time.Duration) (*process, error) {
	started, err := child.Start(child.Options{Argument: ChildArgument, Nice: nice, HeadStart: headStart, Memory: work.Memory})
	if err != nil {
		return nil, err
	}
	p := &process{Process: started, solving: make(chan bool, 2), ended: make(chan struct{})}
	go func() {
		defer close(p.ended)
		if err := p.listen(); errors.Is(err, io.EOF) {
			<-p.Exited // so that it isn't killed before it has said why it is dying
		}
		p.Close()
	}()

	stopping := make(chan struct{})
	p.stop = sync.OnceFunc(func() { close(stopping) })
	go func() {
		// A write fails only if the solver has gone, which its exit will tell.
		_ = child.Send(p.In, kindOrder, work)
		work = order{}
		select {
		case <-stopping:
			_ = child.Send(p.In, kindStop, nil)
		case <-p.ended:
		}
	}()
	return p, nil
}

// listen reads the solver's reports up to its verdict.
func (p *process) listen() error {
	for {
		message, err := child.Receive(p.Out, nil)
		if err != nil {
			return err
		}
		switch message.Kind {
		case kindSolving, kindFetching:
			p.solving <- message.Kind == kindSolving
		case kindNews:
			var news jobstore.Update
			if err := message.Decode(&news); err != nil {
				return err
			}
			p.keep(news)
		case kindVerdict:
			return message.Decode(&p.verdict)
		default:
			return fmt.Errorf("unknown message %q", message.Kind)
		}
	}
}

func (p *process) keep(news jobstore.Update) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.pending.Merge(news)
}

// news returns what the solver has reported since the last call.
func (p *process) news() jobstore.Update {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	news := p.pending
	p.pending = jobstore.Update{}
	return news
}

// failureOfDeath explains an exit without a verdict.
func failureOfDeath(death child.Death, memory int64) *jobstore.Failure {
	if death.OutOfMemory {
		return &jobstore.Failure{
			Code:    CodeOutOfMemory,
			Message: fmt.Sprintf("the solver ran out of memory (the server's --solver-memory is %d MiB)", memory>>20),
		}
	}
	return &jobstore.Failure{Code: codeSolverCrashed, Message: "the solver died: " + death.Cause}
}
