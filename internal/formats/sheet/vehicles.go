package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/model"
)

const milesPerKm = 1 / 1.609344

// fleetBuilder turns rows into vehicles, with the depots and profiles that they need.
type fleetBuilder struct {
	*reader
	// depot stands in where a row has no coordinates.
	depot            *model.Location
	depotFrom        place
	depotUsed        bool
	depotIDs         map[string]string
	takenIDs         map[string]bool
	warnedOfCapacity bool
}

// addVehicles adds every row, so that orders may refer to it, but of one with a fault only the id.
func (r *reader) addVehicles(t, simple *table) {
	b := fleetBuilder{reader: r, depotIDs: map[string]string{}, takenIDs: map[string]bool{}}
	for _, location := range r.problem.Locations {
		b.takenIDs[location.ID] = true
	}
	if simple != nil && simple != t {
		rec := r.newRecord(simple, simple.rows[0], "")
		b.depot, b.depotFrom = rec.location(), rec.place(nil)
	}
	rows := map[string]int{}
	for _, source := range t.rows {
		rec := r.newRecord(t, source, document.Element("/vehicles", len(r.problem.Vehicles)))
		if r.closed || rec.failed {
			continue
		}
		id := rec.id(rows)
		if rec.failed {
			continue
		}
		vehicle := b.vehicle(rec)
		if rec.failed {
			vehicle = model.Vehicle{}
		}
		vehicle.ID = id
		r.problem.Vehicles = append(r.problem.Vehicles, vehicle)
	}
	if b.depot != nil && !b.depotUsed {
		at := place{simple, 1, simple.placeColumn()}
		r.warn(model.CodeNoEffect, at, "is not used, because every vehicle has a start of its own")
	}
}

func (b *fleetBuilder) vehicle(rec *record) model.Vehicle {
	t := rec.table
	vehicle := model.Vehicle{
		Name:  rec.text(roleDisplayName, "/name"),
		Count: rec.integer(roleCount, "/count"), Capacity: rec.load(roleCapacity, "/capacity"), Skills: rec.skillList(),
		Shift: rec.window(t.find(roleShiftStart), t.find(roleShiftEnd), "/shift"), Costs: rec.costs(), Breaks: rec.breaks(),
		MaxStops: rec.integer(roleMaxStops, "/max_stops"), MaxDuration: rec.measure(roleMaxDuration, "/max_duration"),
		MaxDistance: rec.measure(roleMaxDistance, "/max_distance"), Profile: b.profile(rec)}
	if shift, given := rec.cell(t.find(roleShift), "/shift"); given && vehicle.Shift != (model.Window{}) {
		rec.reject(model.CodeConflict, t.find(roleShift), "the shift is also given by its start or end")
	} else if given {
		vehicle.Shift = rec.span(t.find(roleShift), shift.text)
	}
	if c := t.find(roleCapacity); c != nil && vehicle.Capacity == nil && !rec.failed && !b.warnedOfCapacity {
		b.warn(CodeAssumed, rec.place(c), "is empty, so this vehicle, like any other without a capacity, can carry any load")
		b.warnedOfCapacity = true
	}
	faults := b.failures
	if start := rec.location(); start != nil {
		vehicle.Start = b.depotID(start, rec.place(nil))
	} else if b.depot != nil {
		vehicle.Start = b.depotID(b.depot, b.depotFrom)
		b.depotUsed = true
	} else if c := t.placeColumn(); b.failures == faults && c != nil {
		rec.reject(model.CodeRequired, c, "is empty, but every vehicle needs the coordinates or the address of its start")
	}
	if end := rec.end(); end != nil {
		vehicle.End = b.depotID(end, rec.place(nil))
	} else if rec.answer(roleReturns, true) {
		vehicle.End = vehicle.Start
	}
	return vehicle
}

// depotID returns the id of the one location at this place that vehicles share.
func (b *fleetBuilder) depotID(location *model.Location, from place) string {
	var key string
	if location.AwaitsLookup() {
		key = strings.ToLower(location.Address.String())
	} else {
		key = fmt.Sprint(*cmp.Or(location.Lat, location.X), *cmp.Or(location.Lon, location.Y))
	}
	if id, known := b.depotIDs[key]; known {
		return id
	}
	id := "depot"
	for n := max(len(b.depotIDs)+1, 2); b.takenIDs[id]; n++ {
		id = fmt.Sprint("depot ", n)
	}
	b.depotIDs[key], b.takenIDs[id], location.ID = id, true, id
	b.addLocation(*location, from)
	return id
}

// profile returns the id of the profile with the row's speed, or of the default one.
func (b *fleetBuilder) profile(rec *record) string {
	profile := model.Profile{ID: "road", Provider: b.options.Provider, SpeedKmh: rec.measure(roleSpeed, "")}
	switch {
	case profile.SpeedKmh != nil && profile.Provider != "":
		rec.reject(model.CodeConflict, rec.table.find(roleSpeed), "a speed can't apply, because the provider gives the travel times")
		return ""
	case profile.SpeedKmh != nil:
		profile.ID = fmt.Sprintf("%.10g km/h", *profile.SpeedKmh)
	case profile.Provider == "" && rec.table.find(roleSpeed) == nil:
		return ""
	}
	if profiles := b.problem.Profiles; len(profiles) <= b.limits.Profiles && !slices.ContainsFunc(profiles, func(p model.Profile) bool { return p.ID == profile.ID }) {
		if profile.SpeedKmh != nil {
			b.origins[document.Element("/profiles", len(profiles))] = rec.place(rec.table.find(roleSpeed))
		}
		b.problem.Profiles = append(b.problem.Profiles, profile)
	}
	return profile.ID
}

func (rec *record) costs() *model.Costs {
	fixed, perHour := rec.amount(roleFixedCost, "/costs/fixed"), rec.amount(roleCostPerHour, "/costs/per_hour")
	perKm, perMile := rec.amount(roleCostPerKm, "/costs/per_km"), rec.amount(roleCostPerMile, "/costs/per_km")
	if perKm != nil && perMile != nil {
		rec.reject(model.CodeConflict, rec.table.find(roleCostPerMile), "give a cost per km or per mile, not both")
	}
	if cmp.Or(fixed, perHour, perKm, perMile) == nil {
		return nil
	}
	return &model.Costs{Fixed: orZero(fixed), PerHour: orZero(perHour), PerKm: orZero(perKm) + orZero(perMile)*milesPerKm}
}

// breaks reads the row's one break. Without a latest start it is owed on every route.
func (rec *record) breaks() []model.Break {
	t := rec.table
	seconds := rec.measure(roleBreakDuration, "/breaks/0/duration")
	window := rec.window(t.find(roleBreakOpens), t.find(roleBreakCloses), "/breaks/0/window")
	if seconds == nil && window != (model.Window{}) && !rec.failed {
		advice := `give it in a column "break (minutes)"`
		if t.fromOptions {
			advice = "give it in minutes"
		}
		rec.reject(model.CodeRequired, t.find(roleBreakDuration), "the break has a window but no duration: %s", advice)
	}
	if orZero(seconds) == 0 {
		return nil
	}
	return []model.Break{{ID: "break", Duration: *seconds, Window: window, Always: window.End == nil}}
}
