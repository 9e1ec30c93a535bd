package crowd

import (
	"reflect"
	"slices"
	"sort"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// maxPayingRoutes returns the last rank at which some route costs less than it would in a van of the company's own
// (equation 15 of the paper), or nil where no such bound holds.
//
// A route's saving is its fixed saving plus its distance times the saving a metre. So a rank can pay only if one of
// those two is positive, and with a backup factor of 1 or more, once either stops being positive it stays so.
func maxPayingRoutes(p *model.Problem) *int {
	t := termsOf(p)
	if t.factor < 1 || !t.vansCanTakeOver(p) {
		return nil
	}
	pays := func(fallback float64) bool {
		return t.blend(fallback, t.pay.Fixed, t.hire.Fixed) < t.hire.Fixed*(1-1e-15) ||
			t.blend(fallback, t.pay.PerKm, t.hire.PerKm) < t.hire.PerKm*(1-1e-15)
	}
	most := maxDrivers(p.Crowd.Supply)
	if t.factor == 1 && pays(0) {
		return &most // Falling back costs nothing, so any chance of a driver pays, also one too small for a float64.
	}
	chances := fallbackChances(p.Crowd.Supply, most)
	return new(sort.Search(most, func(i int) bool { return !pays(chances[i]) }))
}

// vansCanTakeOver reports whether any number of crowd routes could be driven by the backup's kind of van in the first
// place, and both are priced by routes and distance alone.
func (t *terms) vansCanTakeOver(p *model.Problem) bool {
	plain := func(c model.Costs) bool { return c == model.Costs{Fixed: c.Fixed, PerKm: c.PerKm} }
	lockedToCar := func(route model.InitialRoute) bool { return route.Vehicle == t.car.ID && route.Locked > 0 }
	for job := range jobsOf(p) {
		if instance.Allows(job, t.car) && !instance.Allows(job, t.van) {
			return false
		}
	}
	return t.van.Units() >= jobCount(p) && plain(t.pay) && plain(t.hire) && !hasCostMatrix(p, t.car) &&
		travelAlike(p, t.car, t.van) && asFree(t.van, t.car) && !slices.ContainsFunc(p.InitialRoutes, lockedToCar)
}

func travelAlike(p *model.Problem, a, b *model.Vehicle) bool {
	return a.Start == b.Start && a.End == b.End && profileOf(p, a) == profileOf(p, b) &&
		instance.Or(a.SpeedFactor, 1) == instance.Or(b.SpeedFactor, 1) &&
		(a.Type == b.Type || !feature.Uses(p, feature.ServiceByType, feature.Setup))
}

// asFree reports whether v may keep any timetable that other may.
func asFree(v, other *model.Vehicle) bool {
	begins := func(v *model.Vehicle) float64 { return instance.Or(v.Shift.Start, model.Time{}).Seconds }
	_, ends := v.Shift.Bounds()
	_, otherEnds := other.Shift.Bounds()
	atLeast := func(limit, other *float64) bool { return instance.Limit(limit) >= instance.Limit(other) }
	lacksReload := func(location string) bool {
		return !slices.Contains(v.ReloadLocations, location) || v.ReloadService > other.ReloadService
	}
	sameBreaks := reflect.DeepEqual(v.Breaks, other.Breaks) && begins(v) == begins(other)
	return begins(v) <= begins(other) && ends >= otherEnds && (len(v.Breaks) == 0 || sameBreaks) &&
		atLeast(
			v.MaxDuration,
			other.MaxDuration,
		) && atLeast(v.MaxDistance, other.MaxDistance) && atLeast(v.MaxDriving, other.MaxDriving) &&
		(v.MaxStops == nil || other.MaxStops != nil && *v.MaxStops >= *other.MaxStops) &&
		!slices.ContainsFunc(other.ReloadLocations, lacksReload)
}

func jobCount(p *model.Problem) int { return len(p.Orders) + len(p.Shipments) }

func jobsOf(p *model.Problem) func(yield func(*model.Job) bool) {
	return func(yield func(*model.Job) bool) {
		for i := range p.Orders {
			if !yield(&p.Orders[i].Job) {
				return
			}
		}
		for i := range p.Shipments {
			if !yield(&p.Shipments[i].Job) {
				return
			}
		}
	}
}
