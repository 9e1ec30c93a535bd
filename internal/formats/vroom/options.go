package vroom

import (
	"encoding/json"
	"math"

	"github.com/lastleg/lastleg/model"
)

// flags are the command line's, which vroom-express takes in the request.
type flags struct {
	Geometry  flag `json:"g"`
	Plan      flag `json:"c"`
	TimeLimit flag `json:"l"`
	Threads   flag `json:"t"`
	// Exploration has no counterpart: the search uses the time that it has.
	Exploration flag `json:"x"`
}

// flag is any JSON value, since vroom-express refuses none.
type flag struct{ value any }

func (f *flag) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &f.value) }

// settleOptions reads the request's options as vroom-express does, and warns where that may surprise.
func (t *translator) settleOptions() {
	t.PlanMode = t.isOn("c", t.Options.Plan, t.options.Plan)
	options := &t.Problem.Options
	options.Geometry = t.isOn("g", t.Options.Geometry, t.options.Geometry)
	// vroom-express passes on whatever a client asks for, so a wish past a limit is cut to it and not refused.
	if seconds := t.number("l", t.Options.TimeLimit); seconds > 0 {
		options.TimeLimit = new(min(max(seconds, 0.001), t.limits.TimeLimit.Seconds()))
	}
	if threads := t.number("t", t.Options.Threads); threads > 0 {
		options.Threads = new(int(min(math.Ceil(threads), float64(t.limits.Threads))))
	}
	t.number("x", t.Options.Exploration)
}

// isOn follows JavaScript, in which all is true but false, 0 and "".
func (t *translator) isOn(key string, f flag, outside bool) bool {
	if f.value == nil || outside && !t.options.Overridable {
		return outside
	}
	if f.value == false || f.value == 0.0 || f.value == "" {
		return false
	}
	if _, isNumber := f.value.(float64); !isNumber && f.value != true && f.value != "true" {
		t.warn(model.CodeWrongType, "/options/"+key, "is not true or false, and counts as true, as in vroom-express")
	}
	return true
}

// number returns 0 for anything else.
func (t *translator) number(key string, f flag) float64 {
	number, isNumber := f.value.(float64)
	if f.value != nil && !isNumber {
		t.warn(model.CodeNoEffect, "/options/"+key, "is not a number, and is ignored as vroom-express ignores it")
	} else if number < 0 {
		t.Add(model.CodeOutOfRange, "/options/"+key, "must not be negative")
	}
	return number
}
