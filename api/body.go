package api

import (
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/lastleg/lastleg/model"
)

// readBody returns the request's body, whatever its Content-Type says. The readers of documents undo gzip.
func (s *server) readBody(r *http.Request) ([]byte, error) {
	switch coding := strings.ToLower(r.Header.Get("Content-Encoding")); coding {
	case "", "identity", "gzip", "x-gzip":
	default:
		return nil, refuse(http.StatusUnsupportedMediaType, "unsupported_encoding", "the body is in %q: send it plain or in gzip", coding)
	}
	tooLarge := refuse(http.StatusRequestEntityTooLarge, model.CodeTooLarge, "the body is over the limit of %d bytes", s.Limits.Bytes)
	if r.ContentLength > s.Limits.Bytes {
		return nil, tooLarge
	}
	e := exchangeOf(r)
	if err := e.couldHold(max(0, r.ContentLength)); err != nil {
		return nil, err
	}
	body, err := io.ReadAll(&upload{exchange: e, body: r.Body, began: time.Now(), tooLarge: tooLarge})
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return nil, refuse(http.StatusRequestTimeout, "slow_client", "the body stopped arriving, or came at under %d bytes a second", leastRate)
	} else if known, ok := errors.AsType[*refusal](err); ok {
		return nil, known
	} else if err != nil {
		return nil, refuse(http.StatusBadRequest, model.CodeUnreadable, "the body didn't arrive whole: %v", err)
	}
	// The deadline would otherwise end the request while it waits for its job.
	_ = e.control.SetReadDeadline(time.Time{})
	return body, nil
}

// leastRate, in bytes a second, is what a body must average once the first time-out has passed.
const leastRate = 4 << 10

// upload reads a body within the limits of size and time. It takes room as bytes arrive, so a length that is only
// announced costs nothing.
type upload struct {
	*exchange
	body     io.Reader
	began    time.Time
	tooLarge error
	uploaded int64
}

func (u *upload) Read(into []byte) (int, error) {
	earned := time.Duration(u.uploaded/leastRate) * time.Second
	_ = u.control.SetReadDeadline(u.began.Add(min(earned, time.Since(u.began)) + u.server.ClientTimeout))
	n, err := u.body.Read(into)
	if u.uploaded+int64(n) > u.server.Limits.Bytes {
		return 0, u.tooLarge
	}
	if err := u.hold(int64(n)); err != nil {
		return 0, err
	}
	u.uploaded += int64(n)
	return n, err
}
