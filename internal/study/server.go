package study

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/lastleg/lastleg/client"
	"github.com/lastleg/lastleg/model"
)

// ErrServer marks an error for which the server, or the way to it, is to blame.
var ErrServer = errors.New("the server failed")

const (
	pollPreference = "wait=30"
	requestTimeout = 10 * time.Minute
	cleanupTimeout = 5 * time.Second
	mostRetries    = 3
)

// Server is a Planner that posts jobs to a Lastleg server.
type Server struct {
	api      *client.Client
	keepJobs bool
	// pause is the wait before a first retry.
	pause time.Duration
}

// NewServer returns the server at an address. The key may be empty.
func NewServer(address, key string, keepJobs bool) (*Server, error) {
	if parsed, err := url.Parse(address); err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return nil, fmt.Errorf("%q is not an address such as http://127.0.0.1:8080", address)
	}
	options := []client.ClientOption{client.WithHTTPClient(&http.Client{Timeout: requestTimeout})}
	if key != "" {
		options = append(options, client.WithKey(key))
	}
	api, err := client.NewClient(address, options...)
	return &Server{api: api, keepJobs: keepJobs, pause: 500 * time.Millisecond}, err
}

// Admit asks the server, since its limits, methods and providers decide.
func (s *Server) Admit(ctx context.Context, problem *model.Problem) error {
	var body bytes.Buffer
	if err := problem.WriteJSON(&body); err != nil {
		return err
	}
	var verdict struct{ Errors model.Faults }
	err := s.call(ctx, &verdict, func() (*http.Response, error) {
		return s.api.ValidateProblemWithBody(ctx, "application/json", bytes.NewReader(body.Bytes()))
	})
	if err == nil && len(verdict.Errors) > 0 {
		return verdict.Errors
	}
	return err
}

// Solve posts a job and waits for it. It deletes a job that is no longer wanted.
func (s *Server) Solve(ctx context.Context, problem *model.Problem) (*model.Solution, error) {
	var body bytes.Buffer
	if err := problem.WriteJSON(&body); err != nil {
		return nil, err
	}
	var job struct {
		ID, Status string
		Error      struct{ Message string }
		Solution   *model.Solution
	}
	params := &client.CreateJobParams{IdempotencyKey: new(uuid.NewString())} // A retry then makes no second job.
	if err := s.call(ctx, &job, func() (*http.Response, error) {
		return s.api.CreateJobWithBody(ctx, params, "application/json", bytes.NewReader(body.Bytes()))
	}); err != nil {
		return nil, err
	}
	defer func() {
		if !s.keepJobs || ctx.Err() != nil {
			s.delete(ctx, job.ID)
		}
	}()
	for job.Solution == nil {
		if err := s.call(ctx, &job, func() (*http.Response, error) {
			return s.api.GetJob(ctx, job.ID, &client.GetJobParams{Prefer: new(pollPreference)})
		}); err != nil {
			return nil, err
		}
		if job.Solution == nil && job.Status != "queued" && job.Status != "running" {
			return nil, fmt.Errorf("the job ended as %s: %s", job.Status, job.Error.Message)
		}
	}
	return job.Solution, nil
}

// delete does its best: a job that stays behind harms no result.
func (s *Server) delete(ctx context.Context, id string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), cleanupTimeout)
	defer cancel()
	_ = s.call(ctx, nil, func() (*http.Response, error) { return s.api.DeleteJob(ctx, id) })
}

// call decodes a successful reply. It waits for as long as the server asks it to, and retries what may pass.
func (s *Server) call(ctx context.Context, reply any, send func() (*http.Response, error)) error {
	for retries := 0; ; {
		status, retryAfter, body, err := receive(send)
		pause := s.pause << retries
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case status == http.StatusTooManyRequests:
			pause = max(pause, retryAfter)
		case (err != nil || status >= http.StatusInternalServerError) && retries < mostRetries:
			retries++
		case err != nil:
			return fmt.Errorf("%w: %w", ErrServer, err)
		case status >= http.StatusMultipleChoices:
			return refusal(status, body)
		case reply == nil:
			return nil
		default:
			if err := json.Unmarshal(body, reply); err != nil {
				return fmt.Errorf("%w: its reply is not Lastleg's: %w", ErrServer, err)
			}
			return nil
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}

func receive(send func() (*http.Response, error)) (status int, retryAfter time.Duration, body []byte, err error) {
	response, err := send()
	if err != nil {
		return 0, 0, nil, err
	}
	defer response.Body.Close()
	seconds, _ := strconv.Atoi(response.Header.Get("Retry-After")) // Without one, the usual pause holds.
	body, err = io.ReadAll(response.Body)
	return response.StatusCode, time.Duration(seconds) * time.Second, body, err
}

func refusal(status int, body []byte) error {
	var document struct {
		Detail string
		Errors model.Faults
	}
	_ = json.Unmarshal(body, &document) // A proxy's own page leaves only the status to report.
	if len(document.Errors) > 0 && (status == http.StatusUnprocessableEntity || status == http.StatusRequestEntityTooLarge) {
		return document.Errors
	}
	return fmt.Errorf("%w: %d %s", ErrServer, status, cmp.Or(document.Detail, http.StatusText(status)))
}
