package api

import (
	"bytes"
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

	packed := bytes.HasPrefix(body, []byte("\x1f\x8b")) || bytes.Contains(body[:min(len(body), heavyBytes)], []byte("PK\x03\x04"))
	if packed || len(body) > heavyBytes {
		err = s.takeHeavyTurn(r)
	}
	return body, err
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
}

func (u *upload) Read(into []byte) (int, error) {
	earned := time.Duration(u.uploaded/leastRate) * time.Second
	_ = u.control.SetReadDeadline(u.began.Add(min(earned, time.Since(u.began)) + u.server.ClientTimeout))
	n, err := u.body.Read(into)
	if u.uploaded+int64(n) > u.server.Limits.Bytes {
		return 0, u.tooLarge
	}
	if !u.server.uploading.TryAcquire(int64(n)) {
		return 0, refuse(http.StatusServiceUnavailable, "busy", "this node is receiving too many large requests at once").retryIn(5)
	}
	u.uploaded += int64(n)
	return n, err
}

// heavyBytes is the size from which a document takes long enough to decode that only a few are handled at once.
const heavyBytes = 256 << 10

func (s *server) takeHeavyTurn(r *http.Request) error {
	e := exchangeOf(r)
	if e.hasTurn {
		return nil
	}
	err := s.heavy.Acquire(r.Context(), 1)
	e.hasTurn = err == nil
	return err
}

// releaseDocuments gives back the request's room and turn. That comes before any waiting, on a job or on the client.
func (e *exchange) releaseDocuments() {
	e.server.uploading.Release(e.uploaded)
	if e.hasTurn {
		e.server.heavy.Release(1)
	}
	e.uploaded, e.hasTurn = 0, false
}
