package rendezvous

import "github.com/lastleg/lastleg/solver/internal/segment"

// refresh evaluates a route and, unless it is broken, readies it for estimating insertions.
func (e *evaluator) refresh(r *route) {
	e.evaluate(r)
	if r.violations&infeasible == 0 {
		e.backward(r)
	}
}

// backward finds the tail of every event of an evaluated route.
func (e *evaluator) backward(r *route) {
	v := r.van
	next := len(r.sorties) - 1
	after := tail{latest: v.Latest, due: infinity}
	awaited := int32(0)
	for i := r.last(); i >= 0; i-- {
		st := &r.stops[i]
		st.fromDeparture = after
		after = after.before(v.Service[st.node])
		if e.timeRules[st.node].timed {
			after = e.bind(after, st.node, r.at(st.starts))
		}
		for ; next >= 0 && r.sorties[next].launch == i; next-- {
			s := &r.sorties[next]
			if s.recover == i {
				s.fromMeeting = r.fromMeeting(i, s.next)
			} else if s.idle > 0 {
				awaited--
			}
			e.flyBackward(r, s)
			after = after.and(s.fromReady)
		}
		for k := st.landing; k != none; k = r.sorties[k].nextLanding {
			s := &r.sorties[k]
			s.fromMeeting = r.fromMeeting(i, s.next)
			after = after.and(s.fromMeeting)
			if s.idle > 0 {
				awaited++
			}
		}
		st.fromArrival = after
		st.awaited = awaited
		after = after.before(st.leg)
	}
}

// fromMeeting returns the tail of meeting an assistant at a stop, given its next sortie or none.
func (r *route) fromMeeting(at, next int32) tail {
	aboard := r.stops[at].fromDeparture
	if next != none && r.sorties[next].launch == at {
		aboard = aboard.and(r.sorties[next].fromReady)
	}
	return aboard.before(r.van.crew.RecoveryTime)
}

func (e *evaluator) flyBackward(r *route, s *sortie) {
	after := s.fromMeeting.before(s.lastLeg)
	calls := r.callsOf(s)
	for k := len(calls) - 1; k >= 0; k-- {
		c := &calls[k]
		after = after.before(c.service)
		if e.timeRules[c.node].timed {
			after = e.bind(after, c.node, r.at(c.starts))
		}
		c.fromArrival = after
		after = after.before(c.leg)
	}
	s.fromReady = after.and(r.stops[s.launch].fromDeparture).before(r.van.crew.LaunchTime)
}

// bind adds an order's terms to the tail of its start.
func (d *sortieInstance) bind(after tail, order int32, starts float64) tail {
	t := &d.timeRules[order]
	after.latest = segment.Min(after.latest, t.close)
	if t.lateRate > 0 {
		switch due := segment.Max(t.due, starts); {
		case due < after.due-d.in.Slack:
			after.due = due
			after.lateRate = t.lateRate
		case due <= after.due+d.in.Slack:
			after.lateRate += t.lateRate
		}
	}
	return after
}
