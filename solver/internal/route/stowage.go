package route

// stowage is the load along a route, kind by kind within a stop.
type stowage struct {
	// aboard is the load on leaving each stop. The peaks are its maxima within the trip, up to and from that stop.
	aboard, peakBefore, peakAfter []float64
}

// loadsAlong writes the load on leaving each stop into aboard.
func (e *Evaluator) loadsAlong(stops []int32, aboard []float64) []float64 {
	l, kinds, tasks := e.loads, e.loads.Dimensions, int32(e.Instance.Tasks)
	aboard = resize(aboard, len(stops)*kinds)
	for kind := range kinds {
		// Going backward gathers the deliveries still to be made, and going forward what has been picked up.
		pending, gained, carried := 0.0, 0.0, 0.0
		for i := len(stops) - 1; i >= 0; i-- {
			aboard[i*kinds+kind] = pending
			if pending += l.Drop[int(stops[i])*kinds+kind]; stops[i] >= tasks {
				pending = 0
			}
		}
		for i := 0; i < len(stops) && !l.OnlyFalls; i++ {
			at := int(stops[i])*kinds + kind
			if gained, carried = gained+l.Gain[at], carried+l.Carry[at]; stops[i] >= tasks {
				gained = 0
			}
			aboard[i*kinds+kind] += gained + carried
		}
	}
	return aboard
}

func (e *Evaluator) stow(s *stowage, stops []int32) {
	kinds, tasks := e.loads.Dimensions, int32(e.Instance.Tasks)
	s.aboard = e.loadsAlong(stops, s.aboard)
	s.peakBefore, s.peakAfter = append(s.peakBefore[:0], s.aboard...), append(s.peakAfter[:0], s.aboard...)
	for i, j := 1, len(stops)-1; j > 0; i, j = i+1, j-1 {
		for kind := range kinds {
			if at := i*kinds + kind; stops[i] < tasks {
				s.peakBefore[at] = max(s.peakBefore[at], s.peakBefore[at-kinds])
			}
			if at := j*kinds + kind; stops[j] < tasks {
				s.peakAfter[at-kinds] = max(s.peakAfter[at-kinds], s.peakAfter[at])
			}
		}
	}
}

// measureRise sets how far the load of a route without reloads rises above that at its start.
func (e *Evaluator) measureRise(r *Route) {
	l := e.loads
	r.rise = resize(r.rise, l.Dimensions)
	for kind := range r.rise {
		net, rise := 0.0, 0.0
		for _, stop := range r.Inner() {
			at := int(stop)*l.Dimensions + kind
			net += l.Gain[at] + l.Carry[at] - l.Drop[at]
			rise = max(rise, net)
		}
		r.rise[kind] = rise
	}
}

// hasRoomEverywhere reports whether the job is sure to fit at any place in a route that isn't flat, given that it
// may leave with it. Most do, so the load at each stop is seldom needed.
func (e *Evaluator) hasRoomEverywhere(r *Route) bool {
	if len(r.Vehicle.Reloads) > 0 {
		return false
	}
	l, at := e.loads, int(e.scan.job.First)*e.loads.Dimensions
	for kind, room := range r.Vehicle.Capacity {
		drop, gain, carry := l.Drop[at+kind], l.Gain[at+kind], l.Carry[at+kind]
		if staysFlat := r.rise[kind]+carry == 0 && gain <= drop; !staysFlat && r.Load[kind]+r.rise[kind]+max(drop, gain)+carry > room {
			return false
		}
	}
	return true
}

// stowageOf returns the stowage of the route being scanned. Only one with reloads keeps its own.
func (e *Evaluator) stowageOf(r *Route) *stowage {
	s := &e.scan
	if len(r.Vehicle.Reloads) > 0 {
		return &r.stowage
	} else if !s.stowed {
		s.stowed = true
		e.stow(&s.stowage, r.Stops)
	}
	return &s.stowage
}

// fits reports whether the load at one stop, from amounts, leaves room for more.
func (e *Evaluator) fits(v *Vehicle, amounts []float64, stop int, more []float64) bool {
	for kind, amount := range more {
		if amounts[stop*len(more)+kind]+amount > v.Capacity[kind] {
			return false
		}
	}
	return true
}

// orderFits reports whether there is room for the job's order before the stop at this index.
func (e *Evaluator) orderFits(r *Route, at int) bool {
	s := e.stowageOf(r)
	return e.fits(r.Vehicle, s.peakBefore, at-1, e.scan.drop) && e.fits(r.Vehicle, s.peakAfter, at-1, e.loads.Of(e.loads.Gain, e.scan.job.First))
}
