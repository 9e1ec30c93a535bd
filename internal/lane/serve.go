package lane

import (
	"io"
	"runtime/debug"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/child"
)

// Parent is the lane, as one of its processes sees it.
type Parent struct {
	// Setup is that of the lane's Config.
	Setup child.Message

	mutex sync.Mutex // lets one question be open at a time
	in    <-chan child.Message
	out   io.Writer
}

// Ask puts a question to the Answer of the call that is being served.
func (p *Parent) Ask(question child.Message) (child.Message, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if err := question.Send(p.out); err != nil {
		return child.Message{}, err
	}
	return <-p.in, nil
}

// Handler serves one call. The kind of its reply is not kept.
type Handler func(request child.Message) child.Message

// restAfter is how long a process is idle before it gives its memory back.
const restAfter = 2 * time.Second

// Serve is the whole life of one of a lane's processes. It serves calls with the handler that prepare returns.
func Serve(prepare func(*Parent) (Handler, error)) error {
	parent := &Parent{}
	parent.in, parent.out = child.Connect()
	var hello greeting
	if err := (<-parent.in).Decode(&hello); err != nil {
		return err
	}
	child.KeepWithin(hello.Memory)
	parent.Setup = <-parent.in
	handle, err := prepare(parent)
	if err != nil {
		return err
	}
	var rest <-chan time.Time
	for {
		select {
		case <-rest:
			debug.FreeOSMemory()
		case request := <-parent.in:
			reply := handle(request)
			reply.Kind = kindReply
			if err := reply.Send(parent.out); err != nil {
				return err
			}
			rest = time.After(restAfter)
		}
	}
}
