package api

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/model"
)

const (
	defaultPage = 50
	maxPage     = 1000
	// mostLabels bounds the entries of metadata in one search.
	mostLabels = 16
)

var variants = []model.Variant{
	model.VariantStandard, model.VariantCrowd, model.VariantOccasional,
	model.VariantSameStop, model.VariantRendezvous, model.VariantAutonomous,
}

var listParameters = []string{
	"status", "variant", "name", "metadata" + repeatable, "created_after", "created_before", "limit", "cursor",
}

type jobList struct {
	Jobs       []jobReply `json:"jobs"`
	NextCursor *string    `json:"next_cursor"`
}

func (s *server) listJobs(w http.ResponseWriter, r *http.Request) error {
	filter, err := filterOf(r)
	if err != nil {
		return err
	}
	var jobs []*jobstore.Job
	var next string
	err = exchangeOf(r).reading(r.Context(), func() error {
		jobs, next, err = s.jobs.List(r.Context(), filter)
		return err
	})
	if err != nil {
		return fromStore(err)
	}
	page := jobList{Jobs: make([]jobReply, len(jobs))}
	for i, job := range jobs {
		page.Jobs[i] = replyOf(job)
	}
	if next != "" {
		page.NextCursor = &next
	}
	body, err := json.Marshal(page)
	if err != nil {
		return fmt.Errorf("encode the jobs: %w", err)
	}
	if err := exchangeOf(r).holdForReply(int64(len(body))); err != nil {
		return err
	}
	send(w, http.StatusOK, jsonType, body, []byte("\n"))
	return nil
}

func filterOf(r *http.Request) (filter jobstore.Filter, err error) {
	query := r.URL.Query()
	filter = jobstore.Filter{Key: exchangeOf(r).caller.key, Name: query.Get("name"), Cursor: query.Get("cursor")}
	var faults [6]error
	filter.Status, faults[0] = choice(r, "status", jobstore.Statuses)
	filter.Variant, faults[1] = choice(r, "variant", variants)
	filter.Metadata, faults[2] = labelsOf(query["metadata"])
	filter.CreatedFrom, faults[3] = momentOf(query, "created_after")
	filter.CreatedBefore, faults[4] = momentOf(query, "created_before")
	filter.Limit, faults[5] = pageSize(query.Get("limit"))
	return filter, cmp.Or(faults[:]...)
}

func pageSize(text string) (int, error) {
	if text == "" {
		return defaultPage, nil
	}
	size, err := strconv.Atoi(text)
	if err != nil || size < 1 || size > maxPage {
		return 0, badParameter("limit can't be %q: give a whole number from 1 to %d", text, maxPage)
	}
	return size, nil
}

func labelsOf(entries []string) (map[string]string, error) {
	if len(entries) > mostLabels {
		return nil, badParameter("metadata is given %d times, over the limit of %d", len(entries), mostLabels)
	}
	labels := map[string]string{}
	for _, entry := range entries {
		if entry == "" {
			continue
		}
		name, value, whole := strings.Cut(entry, "=")
		if !whole || name == "" {
			return nil, badParameter("metadata can't be %.80q: write it as metadata=NAME=VALUE", entry)
		}
		if _, repeated := labels[name]; repeated {
			return nil, badParameter("metadata names %.80q twice, but a job must have every label that is given", name)
		}
		labels[name] = value
	}
	return labels, nil
}

// momentOf reads a timestamp, or a date as its beginning in UTC.
func momentOf(query url.Values, name string) (time.Time, error) {
	text := query.Get(name)
	if text == "" {
		return time.Time{}, nil
	}
	if day, err := time.Parse(time.DateOnly, text); err == nil {
		return day, nil
	}
	// An offset's plus sign that wasn't escaped arrives as a space.
	stamp := strings.ToUpper(text)
	if i := strings.LastIndexByte(stamp, ' '); i > len(time.DateOnly) {
		stamp = stamp[:i] + "+" + stamp[i+1:]
	}
	moment, err := time.Parse(time.RFC3339Nano, strings.Replace(stamp, " ", "T", 1))
	if err != nil {
		return moment, badParameter("%s can't be %.80q: give a date such as 2027-01-04, or a timestamp such as "+
			"2027-01-04T09:30:00Z", name, text)
	}
	return moment, nil
}
