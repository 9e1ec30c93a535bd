// Package vroom lets clients of VROOM use Lastleg: it turns VROOM's request into a problem, and a solution into
// VROOM's reply. It follows the API of VROOM 1.15, by Julien Coupey, and the options of vroom-express.
//
// In plan mode nothing is searched. The request's own steps get the timetable with the least lead time and delay,
// and the reply lists the rules that they break.
package vroom

import (
	"errors"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/internal/origin"
	"github.com/lastleg/lastleg/model"
)

// mostIgnoredKeys bounds the warnings about unknown keys.
const mostIgnoredKeys = 20

// Options are what VROOM's command line decides. Plan and Geometry may also be set by the request's own options.
type Options struct {
	// Plan is VROOM's -c, and Geometry its -g.
	Plan, Geometry bool
	// Overridable lets the request switch those off, as with vroom-express's settings.
	Overridable bool
	// Estimate lets a profile without matrices travel in straight lines. Otherwise it gets the provider of its name.
	Estimate bool
}

// Request is a translated request.
type Request struct {
	Problem *model.Problem
	// Warnings point into the request.
	Warnings []model.Fault
	// PlanMode means that there is nothing to solve: Reply needs only the travel times.
	PlanMode bool

	input
	// calls are all the tasks: the jobs, then each shipment's pickup and delivery.
	calls []*call
	// routes are each vehicle's own steps.
	routes [][]leg
	// dimensions is the length of every amount.
	dimensions int
	// reportsDistances is set if the request asks for geometry, or gives, prices or limits distances.
	reportsDistances bool
	origins          origin.Map[string]
}

// Detect reports whether a JSON document is VROOM's request and not a problem.
func Detect(data []byte) bool {
	found := false
	for key := range document.Keys(data) {
		if key == "locations" || key == "orders" || key == "profiles" {
			return false
		}
		found = found || slices.Contains([]string{"jobs", "shipments", "matrices", "matrix"}, key)
	}
	return found
}

// translator is a request being read.
type translator struct {
	*Request
	*document.Report
	options Options
	limits  model.Limits
}

// Read decodes and translates a request. The error is model.Faults, with pointers into the request.
func Read(data []byte, options Options, limits model.Limits) (*Request, error) {
	limits = limits.OrDefaults()
	t := translator{&Request{Problem: &model.Problem{}, origins: origin.Map[string]{}}, &document.Report{Most: limits.Faults}, options, limits}
	t.decode(data)
	// Each stage reports all of its faults, and the next would only repeat them.
	for _, stage := range []func(){t.checkRequest, t.translate, t.validate} {
		if !t.Closed() {
			stage()
		}
		if len(t.Faults) > 0 {
			faults := make(model.Faults, len(t.Faults))
			for i, fault := range t.Faults {
				faults[i] = model.Fault(fault)
			}
			return nil, faults
		}
	}
	return t.Request, nil
}

func (t *translator) decode(data []byte) {
	ignored := map[string]bool{}
	options := document.Bounds(t.limits, model.MaxNumber)
	options.OnUnknown = func(pointer, nearest string) {
		key := pointer[strings.LastIndexByte(pointer, '/'):]
		if ignored[key] || len(ignored) == mostIgnoredKeys {
			return
		}
		ignored[key] = true
		message := "this key is unknown, and is ignored as VROOM ignores it"
		if nearest != "" {
			message += `; did you mean "` + nearest + `"?`
		}
		t.warn(model.CodeUnknownField, pointer, message)
	}
	if data = document.Unzip(data, t.limits.Bytes, t.Report); !t.Closed() {
		document.Decode(document.UTF8(data), &t.input, options, t.Report)
		document.Check(&t.input, options, t.Report)
	}
}

func (t *translator) warn(code, pointer, message string) {
	t.Warnings = append(t.Warnings, model.Fault{Code: code, Pointer: pointer, Message: message})
}

func (t *translator) validate() {
	warnings, err := t.Problem.Validate(t.limits)
	var faults model.Faults
	errors.As(t.Blame(err), &faults)
	for _, fault := range faults {
		t.Add(fault.Code, fault.Pointer, "%s", fault.Message)
	}
	for _, warning := range warnings {
		// Straight-line distances beside a matrix of durations are neither priced nor reported.
		if warning.Code != model.CodeEstimatedTravel || t.options.Estimate {
			t.Warnings = append(t.Warnings, t.inRequest(warning))
		}
	}
}

var fieldNames = strings.NewReplacer(
	"/orders/", "/jobs/", "/windows", "/time_windows", "/shift", "/time_window", "/load", "/amount", "_by_type", "_per_type",
	"/max_stops", "/max_tasks", "/max_driving", "/max_travel_time", "/per_driving_hour", "/per_hour", "/per_service_hour", "/per_task_hour")

func (r *Request) inRequest(fault model.Fault) model.Fault {
	if source, _, found := r.origins.Find(fault.Pointer); found {
		fault.Pointer = source
	} else {
		fault.Pointer = fieldNames.Replace(fault.Pointer)
	}
	return fault
}

// Blame redirects the pointers of faults in the problem, such as a solver's or a provider's, into the request.
// It returns any other error as it is.
func (r *Request) Blame(err error) error {
	var faults model.Faults
	if !errors.As(err, &faults) {
		return err
	}
	return model.Faults(r.InRequest(faults))
}

// InRequest redirects the pointers of faults or warnings in the problem into the request.
func (r *Request) InRequest(faults []model.Fault) []model.Fault {
	faults = slices.Clone(faults)
	for i := range faults {
		faults[i] = r.inRequest(faults[i])
	}
	return faults
}
