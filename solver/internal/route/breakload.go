package route

import "github.com/lastleg/lastleg/solver/internal/schedule"

// A break with a max_load may be taken only in a leg on which little enough is aboard. One more stop changes the load
// all along its trip, so such a vehicle's routes cache no labels.

// limitPausesByLoad leaves each leg the pauses whose breaks allow its load.
func (e *Evaluator) limitPausesByLoad(v *Vehicle, stops []int32, legs []schedule.Leg) {
	e.aboard = e.Aboard(stops, e.aboard)
	e.pauses = e.pauses[:0]
	for i := range legs {
		forbidden := forbiddenBreaks(v, e.loads.Of(e.aboard, int32(i)))
		if forbidden == 0 {
			continue
		}
		first := len(e.pauses)
		for _, pause := range legs[i].Pauses {
			if pause.Set&forbidden == 0 {
				e.pauses = append(e.pauses, pause)
			}
		}
		legs[i].Pauses = e.pauses[first:]
	}
}

// forbiddenBreaks returns a bit for each break whose limit a load exceeds.
func forbiddenBreaks(v *Vehicle, load []float64) (set uint64) {
	for b := range v.Breaks {
		for d, limit := range v.Breaks[b].MaxLoad {
			if load[d] > limit {
				set |= 1 << b
			}
		}
	}
	return set
}
