package reason

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/rule"
)

// word puts an obstacle into words. largest says that its vehicle has the greatest capacity of all.
func (x *explainer) word(o obstacle, largest bool) model.Reason {
	say := func(code, format string, values ...any) model.Reason {
		return model.Reason{Code: code, Message: fmt.Sprintf(format, values...)}
	}
	name, needed, allowed := strconv.Quote(o.vehicle.Spec.ID), rule.Number(o.Needed), rule.Number(o.Allowed)
	if o.refused != nil && !instance.Allows(o.refused.Spec, o.vehicle.Spec) {
		return say(Pinned, "it is pinned to %s", list(o.refused.Spec.Vehicles))
	} else if o.refused != nil {
		return say(
			Skills,
			"needs the skill %s, which %s lacks",
			list(instance.MissingSkills(o.refused.Spec, o.vehicle.Spec)),
			name,
		)
	}
	switch o.Rule {
	case route.Capacity:
		if largest {
			name = "the largest vehicle"
		}
		return say(Capacity, "needs %s %s; %s carries %s", needed, x.in.Loads.Names[o.At], name, allowed)
	case route.NoWay:
		return say(Unreachable, "%s has no way from %q to %q", name, x.in.LocationID(o.from), x.in.LocationID(o.to))
	case route.Listed:
		return o.Which.Explain(name, o.Usage)
	case route.Window:
		return say(TimeWindow, "%s reaches %q at %s at the earliest; the last window there closes at %s",
			name, x.in.LocationID(o.to), x.clock(o.Needed), x.clock(o.Allowed))
	case route.ShiftEnd:
		return say(
			TimeWindow,
			"%s would finish at %s at the earliest; its shift ends at %s",
			name,
			x.clock(o.Needed),
			x.clock(o.Allowed),
		)
	case route.MaxDuration:
		return say(MaxDuration, "needs a route of %s s; %s works at most %s s", needed, name, allowed)
	case route.Breaks:
		var breaks []string
		for _, owed := range o.vehicle.Breaks {
			breaks = append(breaks, fmt.Sprintf("%q (%s s)", owed.Spec.ID, rule.Number(owed.Spec.Duration)))
		}
		return say(Breaks, "%s has the time for it only without the break %s", name, strings.Join(breaks, " or "))
	default:
		return say(NoRoom, "%s has no valid route with it", name)
	}
}

// noTaker explains a job that no vehicle is allowed to serve.
func (x *explainer) noTaker(job *instance.Job) model.Reason {
	missing, allowed := slices.Clone(job.Spec.Skills), false
	for i := range x.in.Vehicles {
		if v := &x.in.Vehicles[i]; v.Count > 0 && instance.Allows(job.Spec, v.Spec) {
			allowed = true
			missing = slices.DeleteFunc(missing, func(skill string) bool { return slices.Contains(v.Spec.Skills, skill) })
		}
	}
	among := "no vehicle"
	if len(job.Spec.Vehicles) > 0 {
		among = "none of its vehicles (" + list(job.Spec.Vehicles) + ")"
	}
	switch {
	case !allowed:
		return model.Reason{Code: NoVehicle, Message: among + " has a unit to send"}
	case len(missing) > 0:
		return model.Reason{Code: Skills, Message: fmt.Sprintf("needs the skill %s, which %s has", list(missing), among)}
	}
	return model.Reason{
		Code:    Skills,
		Message: fmt.Sprintf("needs the skills %s, and %s has them all", list(job.Spec.Skills), among),
	}
}

// needs describes a job's loads and window, as the end of a sentence.
func (x *explainer) needs(job *instance.Job) string {
	var parts []string
	loads, node := &x.in.Loads, &x.in.Nodes[job.First]
	for kind, name := range loads.Names {
		at := int(job.First)*loads.Dimensions + kind
		if amount := max(loads.Drop[at], loads.Gain[at], loads.Carry[at]); amount > 0 {
			parts = append(parts, rule.Number(amount)+" "+name)
		}
	}
	if !math.IsInf(node.Close, 1) {
		parts = append(parts, "a start by "+x.clock(node.Close))
	}
	if len(parts) == 0 {
		return ""
	}
	return " (it needs " + strings.Join(parts, ", ") + ")"
}

func list(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return strings.Join(quoted, ", ")
}

// clockOf returns a function that writes a point in time the way the problem does.
func clockOf(problem *model.Problem) func(seconds float64) string {
	sample := sampleTime(problem)
	if stamp, err := time.Parse(time.RFC3339, sample); err == nil {
		return func(seconds float64) string {
			return time.Unix(int64(math.Ceil(seconds)), 0).In(stamp.Location()).Format(time.RFC3339)
		}
	}
	return func(seconds float64) string {
		if sample == "" || seconds < 0 {
			return rule.Number(seconds)
		}
		whole := int64(math.Ceil(seconds))
		return fmt.Sprintf("%02d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	}
}

// sampleTime returns the text of one of the problem's points in time, or "" if they are all numbers.
func sampleTime(problem *model.Problem) string {
	var windows []model.Window
	for _, v := range problem.AllVehicles() {
		windows = append(windows, v.Shift)
	}
	for i := range problem.Orders[:min(100, len(problem.Orders))] {
		windows = append(windows, problem.Orders[i].Windows...)
	}
	for i := range problem.Shipments[:min(100, len(problem.Shipments))] {
		windows = append(append(windows, problem.Shipments[i].Pickup.Windows...), problem.Shipments[i].Delivery.Windows...)
	}
	for _, window := range windows {
		for _, end := range [2]*model.Time{window.Start, window.End} {
			if end != nil && end.Text != "" {
				return end.Text
			}
		}
	}
	return ""
}
