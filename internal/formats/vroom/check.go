package vroom

import (
	"slices"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/model"
)

// call is a task with what its job or shipment says about it.
type call struct {
	*task
	*terms
	kind    string
	pointer string
	// jobID is the id of its order or shipment in the problem.
	jobID string
	// loaded is what comes aboard here, and unloaded what leaves.
	loaded, unloaded amounts
	// partner is the other end of a shipment.
	partner *call
}

// leg is one step of a route, with the task or break that it names.
type leg struct {
	wish
	call *call
	rest *rest
}

type taskKey struct {
	kind string
	id   uint64
}

// checkRequest checks the rules between the request's fields, and resolves its ids.
func (t *translator) checkRequest() {
	if len(t.Jobs)+len(t.Shipments) == 0 && t.Intact("/jobs", "/shipments") {
		t.Add(model.CodeRequired, "/jobs", "there is no task: give jobs or shipments")
	}
	if len(t.Vehicles) > 0 {
		t.dimensions = len(t.Vehicles[0].Capacity)
	}
	byID := t.listCalls()
	t.settleOptions()
	planned := map[*call]string{}
	for i := range t.Vehicles {
		v, pointer := &t.Vehicles[i], document.Element("/vehicles", i)
		t.checkVehicle(v, pointer)
		t.routes = append(t.routes, t.resolveSteps(v, pointer, byID, planned))
	}
	t.checkPlaces()
}

func (t *translator) listCalls() map[taskKey]*call {
	for i := range t.Jobs {
		j, pointer := &t.Jobs[i], document.Element("/jobs", i)
		c := &call{task: &j.task, terms: &j.terms, kind: stepJob, pointer: pointer, jobID: decimal(valueOr(j.ID, 0)), loaded: j.Pickup, unloaded: j.Delivery}
		t.checkAmounts(j.Delivery, pointer+"/delivery")
		t.checkAmounts(j.Pickup, pointer+"/pickup")
		if j.Delivery == nil && j.Pickup == nil {
			c.unloaded = j.Amount
			t.checkAmounts(j.Amount, pointer+"/amount")
		}
		t.calls = append(t.calls, c)
	}
	for i := range t.Shipments {
		s, pointer := &t.Shipments[i], document.Element("/shipments", i)
		id := decimal(valueOr(s.Pickup.ID, 0)) + "-" + decimal(valueOr(s.Delivery.ID, 0))
		pickup := &call{task: &s.Pickup, terms: &s.terms, kind: stepPickup, pointer: pointer + "/pickup", jobID: id, loaded: s.Amount}
		delivery := &call{task: &s.Delivery, terms: &s.terms, kind: stepDelivery, pointer: pointer + "/delivery", jobID: id, unloaded: s.Amount, partner: pickup}
		pickup.partner = delivery
		t.checkAmounts(s.Amount, pointer+"/amount")
		t.calls = append(t.calls, pickup, delivery)
	}
	byID := map[taskKey]*call{}
	for _, c := range t.calls {
		t.checkWindows(c.TimeWindows, c.pointer)
		if c.ID == nil {
			continue
		}
		if first := byID[taskKey{c.kind, *c.ID}]; first != nil {
			t.Add(model.CodeRepeatedID, c.pointer+"/id", "the %s id %d is already that of %s", c.kind, *c.ID, first.pointer)
		} else {
			byID[taskKey{c.kind, *c.ID}] = c
		}
	}
	return byID
}

func (t *translator) checkAmounts(given amounts, pointer string) {
	if given != nil && len(given) != t.dimensions && len(t.Vehicles) > 0 && !t.Spoilt("/vehicles/0/capacity") {
		t.Add(model.CodeConflict, pointer, "has %d amounts, but the first vehicle's capacity has %d", len(given), t.dimensions)
	}
}

func (t *translator) checkWindow(w window, pointer string) {
	if w[0] > w[1] && t.Intact(pointer) {
		t.Add(model.CodeConflict, pointer, "ends at %s, before it starts at %s", document.Number(w[1]), document.Number(w[0]))
	}
}

func (t *translator) checkWindows(windows []window, owner string) {
	for i, w := range windows {
		t.checkWindow(w, document.Element(owner+"/time_windows", i))
	}
}

func (t *translator) checkVehicle(v *vehicle, pointer string) {
	t.checkAmounts(v.Capacity, pointer+"/capacity")
	t.checkWindow(valueOr(v.TimeWindow, window{}), pointer+"/time_window")
	for i, b := range v.Breaks {
		at := document.Element(pointer+"/breaks", i)
		t.checkWindows(b.TimeWindows, at)
		t.checkAmounts(b.MaxLoad, at+"/max_load")
		if b.ID != nil && v.findBreak(*b.ID) != &v.Breaks[i] {
			t.Add(model.CodeRepeatedID, at+"/id", "this vehicle already has a break with the id %d", *b.ID)
		}
	}
	if t.matricesOf(v.profile()).Costs == nil {
		return
	}
	if valueOr(v.Costs.PerHour, defaultPerHour) != defaultPerHour {
		t.Add(model.CodeConflict, pointer+"/costs/per_hour", "can't be used with a matrix of costs, which replaces it")
	}
	if v.Costs.PerKm > 0 {
		t.warn(model.CodeNoEffect, pointer+"/costs/per_km", "the matrix of costs replaces it")
	}
}

func (v *vehicle) findBreak(id uint64) *rest {
	if i := slices.IndexFunc(v.Breaks, func(b rest) bool { return b.ID != nil && *b.ID == id }); i >= 0 {
		return &v.Breaks[i]
	}
	return nil
}

// resolveSteps returns the vehicle's steps, always between a start and an end.
func (t *translator) resolveSteps(v *vehicle, owner string, byID map[taskKey]*call, planned map[*call]string) []leg {
	route, end := []leg{{wish: wish{Type: stepStart}}}, leg{wish: wish{Type: stepEnd}}
	rested := map[*rest]bool{}
	for i, w := range v.Steps {
		pointer, step := document.Element(owner+"/steps", i), leg{wish: w}
		switch {
		case !t.Intact(pointer):
		case w.Type == stepStart && i == 0:
			route[0] = step
		case w.Type == stepEnd && i == len(v.Steps)-1:
			end = step
		case w.Type == stepStart || w.Type == stepEnd:
			t.Add(model.CodeConflict, pointer, "a start can only be the first step, and an end the last")
		case w.ID == nil:
			t.Add(model.CodeRequired, pointer+"/id", "is required")
		case w.Type == stepBreak:
			if step.rest = v.findBreak(*w.ID); step.rest == nil && t.Intact(owner+"/breaks") {
				t.Add(model.CodeUnknownID, pointer+"/id", "this vehicle has no break with the id %d", *w.ID)
			} else if step.rest != nil && rested[step.rest] {
				t.Add(model.CodeConflict, pointer, "break %d is already listed", *w.ID)
			}
			route, rested[step.rest] = append(route, step), true
		default:
			if step.call = byID[taskKey{w.Type, *w.ID}]; step.call == nil && t.Intact("/jobs", "/shipments") {
				t.Add(model.CodeUnknownID, pointer+"/id", "no %s has the id %d", w.Type, *w.ID)
			} else if first, repeated := planned[step.call]; repeated && step.call != nil {
				t.Add(model.CodeConflict, pointer, "%s %d is already listed at %s", w.Type, *w.ID, first)
			}
			route, planned[step.call] = append(route, step), pointer
		}
	}
	return append(route, end)
}
