package api

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/redact"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

// refusal is an error that knows its reply.
type refusal struct {
	status int
	faults model.Faults
	// warnings may explain the faults: how a spreadsheet's columns were understood, say.
	warnings []model.Fault
	// addresses has the candidates for each fault, where those are about addresses.
	addresses []geocode.Result
	// retryAfter is in seconds.
	retryAfter int
	// cause goes to the log and not to the client.
	cause error
}

func (e *refusal) Error() string { return e.faults.Error() }

func refuse(status int, code, format string, args ...any) *refusal {
	return &refusal{status: status, faults: model.Faults{{Code: code, Message: redact.Text(fmt.Sprintf(format, args...))}}}
}

func (e *refusal) retryIn(seconds int) *refusal {
	e.retryAfter = seconds
	return e
}

func (e *refusal) because(cause error) *refusal {
	e.cause = cause
	return e
}

func badParameter(format string, args ...any) *refusal {
	return refuse(http.StatusBadRequest, "invalid_parameter", format, args...)
}

var (
	errClosing = refuse(http.StatusServiceUnavailable, "shutting_down", "this node is shutting down").retryIn(1)
	// errNoSuchJob is also the answer for another key's job.
	errNoSuchJob = refuse(http.StatusNotFound, "not_found", "there is no job with this id")
)

// fromStore gives an error of the store its reply.
func fromStore(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, jobstore.ErrNotFound):
		return errNoSuchJob
	case errors.Is(err, jobstore.ErrBadCursor):
		return badParameter("%v", err)
	case errors.Is(err, jobstore.ErrKeyReused):
		return refuse(http.StatusUnprocessableEntity, "idempotency_key_reused",
			"this Idempotency-Key came before with another problem; use a new one for each job")
	case errors.Is(err, database.ErrFull):
		return refuse(http.StatusServiceUnavailable, "storage_full",
			"the server's disk is full, so it stores nothing new; results can still be read, and deleting jobs makes room",
		).retryIn(30).because(err)
	}
	return refuse(http.StatusServiceUnavailable, "database_unavailable", "the server can't use its database just now").retryIn(1).because(err)
}

// refusalOf sorts any error by who is to blame.
func refusalOf(err error) *refusal {
	if known, ok := errors.AsType[*refusal](err); ok {
		return known
	}
	if errors.As(err, new(*provider.Error)) {
		return refuse(http.StatusBadGateway, jobs.CodeTravelFailed, "%v", err).because(err)
	}
	faults, ok := errors.AsType[model.Faults](err)
	switch {
	case !ok:
		return refuse(http.StatusInternalServerError, "internal", "the server failed; its log has the cause").because(err)
	case errors.Is(faults, model.ErrTooLarge):
		return &refusal{status: http.StatusRequestEntityTooLarge, faults: faults}
	case errors.Is(faults, model.ErrUnreadable):
		return &refusal{status: http.StatusBadRequest, faults: faults}
	}
	return &refusal{status: http.StatusUnprocessableEntity, faults: faults, addresses: doubtfulAddresses(err)}
}

func doubtfulAddresses(err error) []geocode.Result {
	if failure, ok := errors.AsType[*provider.AddressError](err); ok {
		return failure.Results
	}
	return nil
}

func withWarnings(err error, warnings []model.Fault) *refusal {
	explained := *refusalOf(err)
	explained.warnings = warnings
	return &explained
}

// detail is the one line that sums the faults up.
func (e *refusal) detail() string {
	if more := len(e.faults) - 1; more > 0 {
		return fmt.Sprintf("%s (and %d more)", e.faults[0], more)
	}
	return e.faults[0].String()
}

// errorDocument follows RFC 9457.
type errorDocument struct {
	Type      string           `json:"type"`
	Title     string           `json:"title"`
	Status    int              `json:"status"`
	Detail    string           `json:"detail"`
	Errors    []model.Fault    `json:"errors"`
	Warnings  []model.Fault    `json:"warnings,omitempty"`
	Addresses []geocode.Result `json:"addresses,omitempty"`
}

// statusClientGone is nginx's code for a request that its client abandoned. Only the log and the metrics see it.
const statusClientGone = 499

func (s *server) sendError(w http.ResponseWriter, r *http.Request, err error) {
	e := refusalOf(err)
	if r.Context().Err() != nil && e.status >= http.StatusInternalServerError {
		w.WriteHeader(statusClientGone)
		return
	}
	exchangeOf(r).failure = e
	if e.retryAfter > 0 {
		w.Header().Set("Retry-After", strconv.Itoa(e.retryAfter))
	}
	if exchangeOf(r).vroom {
		status, failure := asVROOM(e)
		_ = sendJSON(w, status, failure) // holds only a string and a number
		return
	}
	body, _ := json.Marshal(errorDocument{ // holds only strings and a number
		Type: "about:blank", Title: http.StatusText(e.status), Status: e.status, Detail: e.detail(),
		Errors: e.faults, Warnings: e.warnings, Addresses: e.addresses,
	})
	send(w, e.status, "application/problem+json", body, []byte("\n"))
}
