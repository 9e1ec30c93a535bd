package samestop

import (
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/reuse"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// goods are what some orders deliver and pick up, by kind of load.
type goods struct{ drop, gain []float64 }

func goodsOf(loads *instance.Loads, order int32) goods {
	return goods{loads.Of(loads.Drop, order), loads.Of(loads.Gain, order)}
}

// sum makes the goods those of the orders.
func (g *goods) sum(loads *instance.Loads, orders []int32) {
	g.drop = reuse.Resize(g.drop, loads.Dimensions)
	g.gain = reuse.Resize(g.gain, loads.Dimensions)
	for dim := range loads.Dimensions {
		drop := 0.0
		gain := 0.0
		for _, order := range orders {
			drop += loads.Drop[int(order)*loads.Dimensions+dim]
			gain += loads.Gain[int(order)*loads.Dimensions+dim]
		}
		g.drop[dim] = drop
		g.gain[dim] = gain
	}
}

// weigh works out the route's loads, and returns how many robots they need for their extra capacity.
func (r *route) computeLoads() (robots int) {
	loads := &r.van.in.Loads
	dimensions := loads.Dimensions
	r.loaded = reuse.Resize(r.loaded, dimensions)
	for dim := range dimensions {
		aboard := 0.0
		for _, host := range r.hosts {
			aboard += loads.Drop[int(host)*dimensions+dim]
		}
		for _, order := range r.launched {
			aboard += loads.Drop[int(order)*dimensions+dim]
		}
		r.loaded[dim] = aboard
		if !loads.OnlyFalls {
			aboard = r.findPeaks(dim)
		}
		robots = max(robots, r.van.robotsFor(dim, aboard))
	}
	return robots
}

// findPeaks follows one kind of load along the route, and returns its peak.
func (r *route) findPeaks(dim int) float64 {
	loads := &r.van.in.Loads
	dimensions := loads.Dimensions
	aboard := r.loaded[dim]
	peak := r.loaded[dim]
	r.peaksTo = reuse.Resize(r.peaksTo, dimensions*len(r.calls))
	r.peaksFrom = reuse.Resize(r.peaksFrom, dimensions*len(r.calls))
	for i, host := range r.hosts {
		aboard += loads.Gain[int(host)*dimensions+dim] - loads.Drop[int(host)*dimensions+dim]
		for _, order := range r.sortiesOf(i) {
			aboard += loads.Gain[int(order)*dimensions+dim] - loads.Drop[int(order)*dimensions+dim]
		}
		r.peaksTo[i*dimensions+dim] = peak
		r.peaksFrom[i*dimensions+dim] = aboard
		peak = segment.Max(peak, aboard)
	}
	for at := (len(r.calls)-2)*dimensions + dim; at >= 0; at -= dimensions {
		r.peaksFrom[at] = segment.Max(r.peaksFrom[at], r.peaksFrom[at+dimensions])
	}
	return peak
}

// robotsWith returns how many robots the load needs if more goods are aboard: the deliveries until the arrival at one
// call, and the pickups from leaving another.
func (r *route) robotsWith(until, from int, added *goods) (robots int) {
	loads := &r.van.in.Loads
	for dim, drop := range added.drop {
		peak := r.loaded[dim] + drop
		if !loads.OnlyFalls {
			peak = segment.Max(r.peaksTo[until*loads.Dimensions+dim]+drop,
				r.peaksFrom[from*loads.Dimensions+dim]+added.gain[dim])
		}
		robots = max(robots, r.van.robotsFor(dim, peak))
	}
	return robots
}

// mayHold reports whether there could be room for more goods somewhere in the route.
func (r *route) mayHold(added *goods) bool {
	return r.robotsWith(0, len(r.calls)-1, added) <= r.van.crew.Count
}
