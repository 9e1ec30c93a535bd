package api

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/lastleg/lastleg/model"
)

// handler answers a request, or returns why it can't.
type handler func(http.ResponseWriter, *http.Request) error

// handle runs the checks and then the handler, and answers the first error.
func (s *server) handle(answer handler, checks ...handler) http.HandlerFunc {
	steps := slices.Concat(checks, []handler{answer})
	return func(w http.ResponseWriter, r *http.Request) {
		for _, step := range steps {
			if err := step(w, r); err != nil {
				if refusalOf(err).status == http.StatusTooManyRequests {
					exchangeOf(r).paceRefusal(r.Context())
				}
				s.sendError(w, r, err)
				return
			}
		}
	}
}

// guard makes middleware of a check.
func (s *server) guard(check handler) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return s.handle(func(w http.ResponseWriter, r *http.Request) error {
			next.ServeHTTP(w, r)
			return nil
		}, check)
	}
}

// repeatable ends the name of a query parameter that may be given several times.
const repeatable = "..."

// takes refuses any query parameter but those named, so that none is silently ignored.
func takes(known ...string) handler {
	return func(_ http.ResponseWriter, r *http.Request) error {
		query, err := url.ParseQuery(r.URL.RawQuery)
		if err != nil {
			return badParameter("the query can't be read: %v", err)
		}
		for _, name := range slices.Sorted(maps.Keys(query)) {
			switch {
			case slices.Contains(known, name+repeatable):
			case len(known) == 0:
				return badParameter("unknown query parameter %q: this route takes none", name)
			case !slices.Contains(known, name) || strings.HasSuffix(name, repeatable):
				return badParameter("unknown query parameter %q: this route takes %s", name, strings.Join(known, ", "))
			case len(query[name]) > 1:
				return badParameter("the query parameter %q is given more than once", name)
			}
		}
		return nil
	}
}

// choice returns a query parameter that is empty or one of a list.
func choice[T ~string](r *http.Request, name string, allowed []T) (T, error) {
	value := T(r.URL.Query().Get(name))
	if value != "" && !slices.Contains(allowed, value) {
		return "", badParameter("%s can't be %q: choose from %s", name, value,
			strings.ReplaceAll(strings.Trim(fmt.Sprint(allowed), "[]"), " ", ", "))
	}
	return value, nil
}

func (s *server) otherPath(w http.ResponseWriter, r *http.Request) error {
	reading := r.Method == http.MethodGet || r.Method == http.MethodHead
	switch {
	case reading && s.Page != nil && !strings.HasPrefix(r.URL.Path, "/v1/"):
		exchangeOf(r).route = "/"
		s.Page.ServeHTTP(w, r)
	case reading && r.URL.Path == "/":
		http.Redirect(w, r, "docs", http.StatusFound)
	default:
		return refuse(http.StatusNotFound, "not_found", "there is no route %s; /docs lists them", strconv.Quote(r.URL.Path))
	}
	return nil
}

func wrongMethod(router chi.Routes, w http.ResponseWriter, r *http.Request) error {
	allowed := slices.DeleteFunc([]string{http.MethodGet, http.MethodPost, http.MethodDelete}, func(method string) bool {
		return !router.Match(chi.NewRouteContext(), method, r.URL.Path)
	})
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	return refuse(http.StatusMethodNotAllowed, "method_not_allowed", "this route doesn't take that method; the Allow header lists those it does")
}

const jsonType = "application/json"

func jsonLine(value any) ([]byte, error) {
	body, err := json.Marshal(value)
	if err != nil {
		return nil, fmt.Errorf("encode the reply: %w", err)
	}
	return append(body, '\n'), nil
}

func sendJSON(w http.ResponseWriter, status int, value any) error {
	body, err := jsonLine(value)
	if err != nil {
		return err
	}
	send(w, status, jsonType, body)
	return nil
}

// send writes a reply from its parts. If that fails the client has gone, and nobody is left to tell.
func send(w http.ResponseWriter, status int, contentType string, parts ...[]byte) {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(length))
	w.WriteHeader(status)
	for _, part := range parts {
		if _, err := w.Write(part); err != nil {
			return
		}
	}
}

// listed makes an empty list read as [] and not as null.
func listed(faults []model.Fault) []model.Fault { return append([]model.Fault{}, faults...) }
