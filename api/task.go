package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/lastleg/lastleg/internal/child"
	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/internal/lane"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/model"
)

// task is work whose time or memory depends on what a user sent, and so runs in one of the lane's processes. In and
// Out travel as child.Message describes: as JSON, but for the documents in them.
type task[In, Out any] struct{ name string }

// outcome is a task's reply.
type outcome[Out any] struct {
	Value   Out
	Refusal *sentRefusal
}

// sentRefusal is a refusal on its way between processes.
type sentRefusal struct {
	Status, RetryAfter int
	Faults, Warnings   []model.Fault
	Addresses          []geocode.Result
	Cause              string
}

// tasks holds each task's work by its name, for the lane's processes.
var tasks = map[string]func(*workbench, child.Message) child.Message{}

// newTask declares a task. Its result must be a variable of the package, so that every process knows of it.
// The work's context never ends: when the client leaves, the process is killed.
func newTask[In, Out any](name string, work func(*workbench, context.Context, In) (Out, error)) task[In, Out] {
	attempt := func(b *workbench, request child.Message) (reply child.Message, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		var in In
		if err := request.Decode(&in); err != nil {
			return reply, err
		}
		out, err := work(b, context.Background(), in)
		if err != nil {
			return reply, err
		}
		return child.NewMessage(name, outcome[Out]{Value: out})
	}
	tasks[name] = func(b *workbench, request child.Message) child.Message {
		reply, err := attempt(b, request)
		if err != nil {
			reply, _ = child.NewMessage(name, outcome[Out]{Refusal: toSend(refusalOf(err))}) // holds only plain values
		}
		return reply
	}
	return task[In, Out]{name}
}

func toSend(e *refusal) *sentRefusal {
	sent := &sentRefusal{Status: e.status, RetryAfter: e.retryAfter, Faults: e.faults, Warnings: e.warnings}
	sent.Addresses = e.addresses
	if e.cause != nil {
		sent.Cause = e.cause.Error()
	}
	return sent
}

func (sent *sentRefusal) received() *refusal {
	e := &refusal{status: sent.Status, retryAfter: sent.RetryAfter, faults: sent.Faults, warnings: sent.Warnings}
	e.addresses = sent.Addresses
	if sent.Cause != "" {
		e.cause = errors.New(sent.Cause)
	}
	return e
}

// run does the task for a request's caller, and within its share. The work's error comes back as its refusal.
func (t task[In, Out]) run(s *server, r *http.Request, in In) (out Out, err error) {
	request, err := child.NewMessage(t.name, in)
	if err != nil {
		return out, err
	}
	e := exchangeOf(r)
	reply, err := s.lane.Do(r.Context(), lane.Call{
		Tenant: lane.Tenant{
			Name: e.caller.key, Alone: e.caller.alone(),
			Processes: e.caller.shareOf(s.CheckWorkers), Line: e.caller.shareOf(s.MaxWaiters),
		},
		Request:  request,
		MakeRoom: e.holdForReply,
		Answer:   func(asked child.Message) (child.Message, error) { return answers[asked.Kind](s, r, asked) },
	})
	if err != nil {
		return out, s.fromLane(e.caller, err)
	}
	var result outcome[Out]
	if err := reply.Decode(&result); err != nil {
		return out, err
	}
	if result.Refusal != nil {
		return out, result.Refusal.received()
	}
	return result.Value, nil
}

func (s *server) fromLane(who caller, err error) error {
	switch {
	case errors.Is(err, lane.ErrLineFull):
		return who.overShare("%d requests waiting to be read or checked", who.shareOf(s.MaxWaiters))
	case errors.Is(err, lane.ErrTimeout):
		return refuse(http.StatusUnprocessableEntity, jobs.CodeTimeout,
			"the request wasn't done after %v (the server's --check-timeout)", s.CheckTimeout)
	case errors.Is(err, lane.ErrOutOfMemory):
		return refuse(http.StatusUnprocessableEntity, jobs.CodeOutOfMemory,
			"the request needs more than %d MiB of memory (the server's --check-memory)", s.CheckMemory>>20)
	}
	return err
}

// question is something that a task can learn only from the server, such as what the database holds for its caller.
type question[In, Out any] struct{ name string }

// answers holds each question's answer by its name, for the server.
var answers = map[string]func(*server, *http.Request, child.Message) (child.Message, error){}

// newQuestion declares a question, as newTask does a task. An error of the answer's ends the task, and is its error.
func newQuestion[In, Out any](name string, answer func(*server, *http.Request, In) (Out, error)) question[In, Out] {
	answers[name] = func(s *server, r *http.Request, asked child.Message) (child.Message, error) {
		var in In
		if err := asked.Decode(&in); err != nil {
			return child.Message{}, err
		}
		out, err := answer(s, r, in)
		if err != nil {
			return child.Message{}, err
		}
		return child.NewMessage(name, out)
	}
	return question[In, Out]{name}
}

// ask is for a task's work.
func (q question[In, Out]) ask(b *workbench, in In) (out Out, err error) {
	asked, err := child.NewMessage(q.name, in)
	if err != nil {
		return out, err
	}
	answer, err := b.parent.Ask(asked)
	if err != nil {
		return out, err
	}
	err = answer.Decode(&out)
	return out, err
}
