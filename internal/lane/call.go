package lane

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lastleg/lastleg/internal/child"
)

// kindReply marks a process's last message of a call. Any other is a question.
const kindReply = "reply"

// leavingGrace lets a call that is nearly done finish after its client has left, which saves starting a process.
const leavingGrace = 100 * time.Millisecond

// errPipe means that the process could not be talked to, and so has died.
var errPipe = errors.New("the pipe is broken")

// supervise runs a call within its limits. After an error the process is gone.
func (l *Lane) supervise(ctx context.Context, p *process, call Call, credit time.Duration) (child.Message, error) {
	var reply child.Message
	ended := make(chan error, 1)
	go func() {
		var err error
		reply, err = converse(p, call)
		ended <- err
	}()
	abandon := func(why error) (child.Message, error) {
		p.Close()
		<-ended //nolint:errcheck // the pipe was closed under it
		return child.Message{}, why
	}

	timeout := time.After(l.config.Timeout)
	spent := time.After(credit)
	left := ctx.Done()
	var graceOver <-chan time.Time
	for {
		select {
		case err := <-ended:
			if err == nil {
				return reply, nil
			}
			p.Close()
			return child.Message{}, explain(err, p.Death())
		case <-spent:
			p.Lower(l.config.Nice)
			p.lowered = true
		case <-left:
			left = nil
			graceOver = time.After(leavingGrace)
		case <-graceOver:
			return abandon(ctx.Err())
		case <-timeout:
			return abandon(ErrTimeout)
		}
	}
}

func converse(p *process, call Call) (child.Message, error) {
	var refusal error
	makeRoom := func(size int64) error {
		refusal = call.MakeRoom(size)
		return refusal
	}
	for next := call.Request; ; {
		if err := next.Send(p.In); err != nil {
			return child.Message{}, errPipe
		}
		message, err := child.Receive(p.Out, makeRoom)
		switch {
		case refusal != nil:
			return child.Message{}, refusal
		case err != nil:
			return child.Message{}, errPipe
		case message.Kind == kindReply:
			return message, nil
		}
		next, err = call.Answer(message)
		if err != nil {
			return child.Message{}, err
		}
	}
}

func explain(err error, death child.Death) error {
	switch {
	case !errors.Is(err, errPipe):
		return err
	case death.OutOfMemory:
		return ErrOutOfMemory
	}
	return fmt.Errorf("a child process died (%s)\n%s", death.Cause, death.Stderr)
}
