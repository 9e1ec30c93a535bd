package provider

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/semaphore"
)

const (
	// mostReplyBytes leaves room for the largest tile, at about 250 bytes a cell in Valhalla's long form.
	mostReplyBytes = 512 << 20
	firstPause     = 500 * time.Millisecond
	longestPause   = 30 * time.Second
)

// client sends requests to one server, a bounded number at once, and repeats those whose failure may pass.
type client struct {
	base    *url.URL
	http    *http.Client
	slots   *semaphore.Weighted
	retries int
	// pace, if set, waits for each attempt's turn.
	pace func(context.Context) error
}

func newClient(base *url.URL, s settings) *client {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost = s.concurrency
	return &client{
		base: base, slots: semaphore.NewWeighted(int64(s.concurrency)), retries: s.retries,
		http: &http.Client{
			Transport: transport, Timeout: s.timeout,
			// A redirect would lead to an address that the operator didn't configure.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}
}

// reply is a server's answer. Its status is 200 or 400, the two that routing servers use for their own.
type reply struct {
	ok   bool
	body []byte
}

// passingError is a failure that another attempt may not meet, and how long the server asks us to wait.
type passingError struct {
	error
	pause time.Duration
}

// call posts the body as JSON, or makes a GET without one. The path and the query are added to the base URL's as they
// are.
func (c *client) call(ctx context.Context, path, query string, body []byte) (reply, error) {
	address := *c.base
	address.Path, address.RawPath = strings.TrimSuffix(address.Path, "/")+path, ""
	address.RawQuery = strings.Trim(query+"&"+address.RawQuery, "&")
	for attempt := 0; ; attempt++ {
		var answer reply
		err := holding(ctx, c.slots, func() (err error) {
			answer, err = c.attempt(ctx, address.String(), body)
			return err
		})
		passing, mayPass := errors.AsType[passingError](err)
		if !mayPass {
			return answer, err
		}
		if attempt == c.retries {
			return reply{}, fmt.Errorf("%w (attempt %d of %[2]d)", passing.error, attempt+1)
		}
		backoff := firstPause << attempt
		select {
		case <-time.After(min(longestPause, max(passing.pause, backoff/2+rand.N(backoff/2)))):
		case <-ctx.Done():
			return reply{}, ctx.Err()
		}
	}
}

func (c *client) attempt(ctx context.Context, address string, body []byte) (reply, error) {
	if c.pace != nil {
		if err := c.pace(ctx); err != nil {
			return reply{}, err
		}
	}
	method := http.MethodGet
	if body != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return reply{}, withoutURL(err)
	}
	request.Header.Set("User-Agent", "lastleg")
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	response, err := c.http.Do(request)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return reply{}, withoutURL(err)
	} else if len(address) > longURL && hungUp(err) {
		return reply{}, fmt.Errorf("%w: %w", errTooBig, withoutURL(err))
	} else if err != nil {
		return reply{}, passingError{error: withoutURL(err)}
	}
	defer response.Body.Close()

	data, err := io.ReadAll(io.LimitReader(response.Body, mostReplyBytes+1))
	refusal := fmt.Errorf("it answered HTTP %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	switch status := response.StatusCode; {
	case status == http.StatusRequestEntityTooLarge || status == http.StatusRequestURITooLong || status == http.StatusRequestHeaderFieldsTooLarge:
		return reply{}, fmt.Errorf("%w: %w", errTooBig, refusal)
	case status == http.StatusRequestTimeout || status == http.StatusTooManyRequests || status >= 500 && status != http.StatusNotImplemented:
		return reply{}, passingError{refusal, retryAfter(response.Header.Get("Retry-After"))}
	case status != http.StatusOK && status != http.StatusBadRequest:
		return reply{}, fmt.Errorf("%w; check its address, kind and key", refusal)
	case err != nil:
		return reply{}, passingError{error: fmt.Errorf("its reply broke off: %w", err)}
	case len(data) > mostReplyBytes:
		return reply{}, fmt.Errorf("its reply is over the limit of %d MiB", mostReplyBytes>>20)
	}
	return reply{response.StatusCode == http.StatusOK, data}, nil
}

// longURL is the length from which a server that hangs up is taken to refuse it. OSRM does so since 26.4, with no
// reply.
const longURL = 2048

func hungUp(err error) bool {
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure.Op != "dial" && !failure.Timeout()
	}
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

// withoutURL keeps the address, which may hold a key, from those who read a job's error.
func withoutURL(err error) error {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return failure.Err
	}
	return err
}

func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 31); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if when, err := http.ParseTime(header); err == nil {
		return time.Until(when)
	}
	return 0
}
