package store

import (
	"context"
	"strconv"

	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riversqlite"
)

// announcer tells River of new work in SQLite through memory. River's own listener polls a table every 50 ms, for the
// sake of other processes, and here there are none. Were an announcement lost, River's slower poll would find the work.
type announcer struct {
	*riversqlite.Driver
	queues chan string
}

// announcementRoom is enough for a burst. When it is full, River has fetches to make in any case.
const announcementRoom = 16

// announce does nothing on PostgreSQL, where the announcer is nil and River uses NOTIFY.
func (a *announcer) announce(queue string) {
	if a == nil {
		return
	}
	select {
	case a.queues <- queue:
	default:
	}
}

func (a *announcer) GetListener(params *riverdriver.GetListenenerParams) riverdriver.Listener {
	return memoryListener{a.Driver.GetListener(params), a.queues}
}

type memoryListener struct {
	riverdriver.Listener
	queues <-chan string
}

func (l memoryListener) WaitForNotification(ctx context.Context) (*riverdriver.Notification, error) {
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case queue := <-l.queues:
		return &riverdriver.Notification{Topic: "river_insert", Payload: `{"queue":` + strconv.Quote(queue) + `}`}, nil
	}
}
