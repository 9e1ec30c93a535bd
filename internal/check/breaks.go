package check

import "github.com/lastleg/lastleg/model"

func breakOf(vehicle *model.Vehicle, id string) *model.Break {
	for i := range vehicle.Breaks {
		if vehicle.Breaks[i].ID == id {
			return &vehicle.Breaks[i]
		}
	}
	return nil
}

func breakWindows(rule *model.Break) []model.Window {
	if len(rule.Windows) > 0 {
		return rule.Windows
	}
	return []model.Window{rule.Window}
}

func (w *walker) takeBreak(stop *model.Stop, where pointer) {
	rule := breakOf(w.vehicle, stop.ID)
	if rule == nil {
		w.fail(codeUnknownID, where.field("id"), "vehicle %q has no break %q", w.vehicle.ID, stop.ID)
		return
	}
	switch open, closes, opensNext := openAt(breakWindows(rule), stop.Start); {
	case open:
	case stop.Start < closes:
		w.mistimed(codeBreak, where.field("start"), "%s starts at %v, before a window opens at %v",
			describe(stop), moment(stop.Start), moment(opensNext))
	default:
		w.mistimed(codeBreak, where.field("start"), "%s starts at %v, after its last window closes at %v",
			describe(stop), moment(stop.Start), moment(closes))
	}
	if stop.Start < w.freeAt-slack {
		w.mistimed(codeBreak, where.field("start"), "%s starts at %v, but the driver is busy until %v",
			describe(stop), moment(stop.Start), moment(w.freeAt))
	}
	w.fitsTimes(stop, rule.Duration, where)
	w.pausing += rule.Duration
	w.paused += rule.Duration
	w.tookBreak = true
	w.freeAt = stop.Start + rule.Duration
}

// breaksOwed checks that no break is taken twice, and that each one owed is taken.
func (r *routeCase) breaksOwed() {
	taken := map[string]bool{}
	for i := range r.Stops {
		if stop := &r.Stops[i]; stop.Type == model.StopBreak {
			if taken[stop.ID] {
				r.fail(codeBreak, r.stopsAt.item(i), "%s is taken a second time", describe(stop))
			}
			taken[stop.ID] = true
		}
	}
	shiftStart, _ := r.shift()
	finishes := r.Stops[len(r.Stops)-1].Departure
	for i := range r.vehicle.Breaks {
		rule := &r.vehicle.Breaks[i]
		switch _, closes, _ := openAt(breakWindows(rule), 0); {
		case taken[rule.ID]:
		case rule.Always:
			r.fail(codeBreak, r.stopsAt, "break %q is always owed and is not taken", rule.ID)
		case shiftStart <= closes && closes < finishes-slack:
			r.mistimed(codeBreak, r.stopsAt, "break %q is due by %v and is not taken, though the route finishes at %v",
				rule.ID, moment(closes), moment(finishes))
		}
	}
}
