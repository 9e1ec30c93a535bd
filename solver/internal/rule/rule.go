// Package rule holds the rules that judge a route by the order of its stops alone. Each is one file, and one entry in
// the list below. Rules that move the clock are in package schedule.
//
// A rule is asked once for each route that has changed, and once for each insertion that has reached the second stage.
// A vehicle has only the rules that apply to it, so a day pays nothing for the others.
package rule

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// all lists the rules, in the order in which a breach is looked for.
var all = []Rule{maxStops{}, maxDistance{}, maxDriving{}}

// Rule is a condition on a route's stops. It has no state of its own, so threads share it.
type Rule interface {
	// Applies reports whether any route of the vehicle could break the rule.
	Applies(in *instance.Instance, v *instance.Vehicle) bool
	// Check judges a route that isn't empty. The route keeps the Usage, for Allows.
	Check(r Route) (usage Usage, ok bool)
	// Allows judges a change to a valid route. It must allow nothing that Check would then refuse.
	Allows(r Route, usage Usage, c Change) bool
	// Explain tells a dispatcher why the vehicle of this name can't drive a route that failed Check.
	Explain(vehicle string, usage Usage) model.Reason
}

// Route is a vehicle's stops, from its start to its end.
type Route struct {
	Instance *instance.Instance
	Vehicle  *instance.Vehicle
	Stops    []int32
}

// Usage is how much a route needs of what a rule limits. It is zero for an empty route.
type Usage struct{ Needed, Allowed float64 }

// Change replaces a route's Stops[From:To] by Nodes. It leaves the start and the end alone.
type Change struct {
	From, To int
	Nodes    []int32
}

// For returns the rules that apply to a vehicle.
func For(in *instance.Instance, v *instance.Vehicle) (rules []Rule) {
	for _, r := range all {
		if r.Applies(in, v) {
			rules = append(rules, r)
		}
	}
	return rules
}
