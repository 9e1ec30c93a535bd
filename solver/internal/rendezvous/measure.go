package rendezvous

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// measures are what follows from a sortie's own places alone. They are kept until it changes.
type measures struct {
	measured, valid bool
	// busy is travel and service, of which lastLeg leads to the place of recovery.
	busy, lastLeg, distance, cost float64
	// earliest is the first launch that keeps to releases and to the longest wait before a window.
	earliest float64
}

// measure fills in a sortie's measures and its calls' legs.
func (d *sortieInstance) measure(r *route, s *sortie) {
	s.measures = d.measureCalls(r.van.crew, r.stops[s.launch].node, r.callsOf(s), r.stops[s.recover].node)
}

func (d *sortieInstance) measureCalls(crew *assistant.Crew, launch int32, calls []call, recovery int32) measures {
	m := measures{measured: true, valid: len(calls) <= crew.MaxStops, earliest: -infinity}
	from := launch
	for k := range calls {
		c := &calls[k]
		c.leg = crew.Travel.At(from, c.node)
		c.service = crew.Service[c.node]
		m.earliest = segment.Max(m.earliest, d.in.Nodes[c.node].Release)
		m.earliest = segment.Max(m.earliest, d.timeRules[c.node].open-m.busy-c.leg-float64(k+1)*crew.MaxWait)
		m.busy = m.busy + c.leg + c.service
		m.distance += crew.Distance.At(from, c.node)
		m.cost += crew.Cost.At(from, c.node) + crew.Rates.Serving()*c.service
		m.valid = m.valid && crew.Serves(c.node) && crew.Distance.At(launch, c.node) <= crew.Radius
		from = c.node
	}
	m.lastLeg = crew.Travel.At(from, recovery)
	m.busy += m.lastLeg
	m.distance += crew.Distance.At(from, recovery)
	m.cost += crew.Cost.At(from, recovery)
	m.valid = m.valid && !math.IsInf(m.busy, 1) && m.distance <= crew.Range && d.carries(crew.Capacity, calls)
	return m
}

// carries reports whether a sortie's goods fit at the launch and after each order.
func (d *sortieInstance) carries(capacity []float64, calls []call) bool {
	loads := &d.in.Loads
	for dim, room := range capacity {
		var dropped, gained, peak float64
		for k := range calls {
			at := int(calls[k].node)*loads.Dimensions + dim
			dropped += loads.Drop[at]
			gained += loads.Gain[at]
			peak = segment.Max(peak, gained-dropped)
		}
		if dropped+peak > room {
			return false
		}
	}
	return true
}

// weigh sums the route's goods, and finds whether the van is ever overloaded.
func (e *evaluator) computeLoads(r *route) {
	loads := &e.in.Loads
	r.drops = r.drops[:0]
	r.gains = r.gains[:0]
	for dim := range loads.Dimensions {
		var dropped, gained, peak float64
		if loads.OnlyFalls {
			for i := range r.stops {
				dropped += loads.Drop[int(r.stops[i].node)*loads.Dimensions+dim]
			}
			for i := range r.calls {
				dropped += loads.Drop[int(r.calls[i].node)*loads.Dimensions+dim]
			}
		} else {
			dropped, gained, peak = e.computeLoadsWithPickups(r, dim)
		}
		r.drops = append(r.drops, dropped)
		r.gains = append(r.gains, gained)
		if dropped+peak > r.van.room(dim, r.used) {
			r.violations |= overloaded
		}
	}
}

// weighBothWays also returns by how much the load ever rises above that at the start.
func (e *evaluator) computeLoadsWithPickups(r *route, dim int) (dropped, gained, peak float64) {
	loads := &e.in.Loads
	changes := e.changes[:0]
	for i := range r.stops {
		at := int(r.stops[i].node)*loads.Dimensions + dim
		dropped += loads.Drop[at]
		gained += loads.Gain[at]
		changes = append(changes, loads.Gain[at]-loads.Drop[at])
	}
	for i := range r.sorties {
		s := &r.sorties[i]
		for k := s.first; k < s.first+s.count; k++ {
			at := int(r.calls[k].node)*loads.Dimensions + dim
			dropped += loads.Drop[at]
			gained += loads.Gain[at]
			changes[s.launch] -= loads.Drop[at]
			changes[s.recover] += loads.Gain[at]
		}
	}
	rise := 0.0
	for _, change := range changes {
		rise += change
		peak = segment.Max(peak, rise)
	}
	e.changes = changes
	return dropped, gained, peak
}
