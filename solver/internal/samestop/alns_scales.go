package samestop

import "math"

// scales bring the differences between orders to the range 0 to 1.
type scales struct {
	// opens, closes and sizes are by order.
	opens, closes, sizes []float64
	// longestTravel and dearestLeg are between orders, for the first van.
	longestTravel, dearestLeg float64
}

func newScales(d *robotInstance) *scales {
	s := &scales{longestTravel: 1e-9}
	for order := range int32(d.in.Tasks) {
		carried := goodsOf(&d.in.Loads, order)
		size := 0.0
		for dim := range carried.drop {
			size += carried.drop[dim] + carried.gain[dim]
		}
		s.opens = append(s.opens, d.in.Nodes[order].Open)
		s.closes = append(s.closes, d.in.Nodes[order].Close)
		s.sizes = append(s.sizes, size)
	}
	normalise(s.opens)
	normalise(s.closes)
	normalise(s.sizes)
	stride := 1 + d.in.Tasks/removalsCountTo
	for from := 0; from < d.in.Tasks && len(d.vans) > 0; from += stride {
		for to := 0; to < d.in.Tasks; to += stride {
			if l := d.vans[0].leg(int32(from), int32(to)); l.travel < infinity {
				s.longestTravel = max(s.longestTravel, l.travel)
				s.dearestLeg = max(s.dearestLeg, l.cost)
			}
		}
	}
	return s
}

// normalise maps the finite values onto the range 0 to 1, and the infinite ones to its ends.
func normalise(values []float64) {
	low := infinity
	high := -infinity
	for _, value := range values {
		if !math.IsInf(value, 0) {
			low = min(low, value)
			high = max(high, value)
		}
	}
	for i, value := range values {
		switch {
		case value == infinity:
			values[i] = 1
		case value > low:
			values[i] = (value - low) / (high - low)
		default:
			values[i] = 0
		}
	}
}
