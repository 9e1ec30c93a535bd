package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
)

// warningsPerCode keeps one mistake that is made on every order from burying the other warnings.
const warningsPerCode = 20

// Validate returns the problem's warnings, and Faults if it is invalid.
func (p *Problem) Validate(limits Limits) (warnings []Fault, err error) {
	return newValidator(p, "", limits).validate(p)
}

// validator checks the rules between a problem's fields. Its pointers begin with root.
type validator struct {
	*document.Report
	problem *Problem
	root    string
	limits  Limits

	warnings []Fault
	warned   map[string]int

	// firstClock and firstTimestamp are where each way of writing a time first appears.
	firstClock, firstTimestamp string
	coordinates                coordinates
	fleet                      []placedVehicle
	locations, profiles        *registry
	vehicles, jobs             *registry
}

func newValidator(problem *Problem, root string, limits Limits) *validator {
	limits = limits.OrDefaults()
	return &validator{Report: &document.Report{Most: limits.Faults}, problem: problem, root: root, limits: limits, warned: map[string]int{}}
}

// validate checks every field of the document, which is or holds the problem, and then the rules between them.
func (v *validator) validate(whole any) ([]Fault, error) {
	options := v.limits.documentOptions("")
	options.OnCustom = func(value any, pointer func() string) {
		if t, isTime := value.(*Time); isTime {
			v.checkTime(t, pointer)
		}
	}
	document.Check(whole, options, v.Report)
	for _, check := range []func(){
		v.checkLocations, v.checkProfiles, v.checkFleet, v.checkJobs, v.checkInitialRoutes, v.checkOptions,
		v.checkMetadata, v.checkOneVariant, v.checkCrowd, v.checkOccasionalDrivers, v.checkRoads, v.checkParking,
		v.checkLoadNames, v.warnOfCosts, v.warnOfFarLocations,
	} {
		if v.Closed() || v.problem == nil {
			return nil, faultsOf(v.Report)
		}
		check()
	}
	for _, code := range slices.Sorted(maps.Keys(v.warned)) {
		if more := v.warned[code] - warningsPerCode; more > 0 {
			v.warnings = append(v.warnings, Fault{code, v.root, fmt.Sprintf("%d more %s warnings are not listed", more, code)})
		}
	}
	return v.warnings, faultsOf(v.Report)
}

// at returns a pointer into the problem.
func (v *validator) at(format string, args ...any) string {
	return v.root + fmt.Sprintf(format, args...)
}

func (v *validator) warn(code, pointer, format string, args ...any) {
	if !v.Intact(pointer) {
		return
	}
	if v.warned[code]++; v.warned[code] <= warningsPerCode {
		v.warnings = append(v.warnings, Fault{code, pointer, fmt.Sprintf(format, args...)})
	}
}

func (v *validator) checkTime(t *Time, pointer func() string) {
	switch {
	case math.Abs(t.Seconds) > MaxNumber || math.IsNaN(t.Seconds):
		v.Reject(CodeOutOfRange, pointer(), "must be within %s of 0, but is %s: times are seconds, not milliseconds, and an open end is left out",
			document.Number(MaxNumber), document.Number(t.Seconds))
	case t.IsClock() && v.firstTimestamp != "":
		v.Reject(CodeConflict, pointer(), "is a clock time, but %s is a timestamp: use one kind throughout", v.firstTimestamp)
	case t.IsTimestamp() && v.firstClock != "":
		v.Reject(CodeConflict, pointer(), "is a timestamp, but %s is a clock time: use one kind throughout", v.firstClock)
	case t.IsClock() && v.firstClock == "":
		v.firstClock = pointer()
	case t.IsTimestamp() && v.firstTimestamp == "":
		v.firstTimestamp = pointer()
	}
}

func (v *validator) checkWindow(w Window, pointer string) {
	if start, end := w.Bounds(); start > end && v.Intact(pointer) {
		advice := ""
		if w.End.IsClock() {
			advice = `; past midnight the hours count on, as in "26:00"`
		}
		v.Add(CodeConflict, pointer, "ends at %s, before it starts at %s%s", w.End, w.Start, advice)
	}
}

func (v *validator) checkWindows(windows []Window, pointer string) {
	for i, w := range windows {
		if start, end := w.Bounds(); start > end {
			v.checkWindow(w, document.Element(pointer+"/windows", i))
		}
	}
}

func (v *validator) checkOptions() {
	options := v.problem.Options
	if most := v.limits.TimeLimit.Seconds(); valueOr(options.TimeLimit, 0) > most {
		v.Add(CodeOutOfRange, v.at("/options/time_limit"), "is %s seconds, over the limit of %s", document.Number(*options.TimeLimit), document.Number(most))
	}
	if valueOr(options.Threads, 0) > v.limits.Threads {
		v.Add(CodeOutOfRange, v.at("/options/threads"), "is %d, over the limit of %d", *options.Threads, v.limits.Threads)
	}
}

// Metadata comes with every job of a listing, so it is kept small.
const (
	mostMetadataEntries = 64
	mostMetadataBytes   = 16 << 10
)

func (v *validator) checkMetadata() {
	pointer := v.at("/metadata")
	size := 0
	for _, name := range slices.Sorted(maps.Keys(v.problem.Metadata)) {
		size += len(name) + len(v.problem.Metadata[name])
		if name == "" || strings.Contains(name, "=") {
			v.Add(CodeInvalidValue, document.Member(pointer, name),
				"a label's name can't be empty or hold =, because a search is written name=value")
		}
	}
	if entries := len(v.problem.Metadata); entries > mostMetadataEntries {
		v.Add(CodeTooLarge, pointer, "has %d entries, over the limit of %d", entries, mostMetadataEntries)
	}
	if size > mostMetadataBytes {
		v.Add(CodeTooLarge, pointer, "has %d bytes, over the limit of %d", size, mostMetadataBytes)
	}
}
