package samestop

import "github.com/lastleg/lastleg/solver/internal/instance"

// goods are what some orders deliver and pick up, by kind of load.
type goods struct{ drop, gain []float64 }

func goodsOf(loads *instance.Loads, order int32) goods {
	return goods{loads.Of(loads.Drop, order), loads.Of(loads.Gain, order)}
}

// sum makes the goods those of the orders.
func (g *goods) sum(loads *instance.Loads, orders []int32) {
	g.drop, g.gain = resize(g.drop, loads.Dimensions), resize(g.gain, loads.Dimensions)
	for kind := range loads.Dimensions {
		drop, gain := 0.0, 0.0
		for _, order := range orders {
			drop, gain = drop+loads.Drop[int(order)*loads.Dimensions+kind], gain+loads.Gain[int(order)*loads.Dimensions+kind]
		}
		g.drop[kind], g.gain[kind] = drop, gain
	}
}

// weigh works out the tour's loads, and returns how many robots they need for their extra capacity.
func (t *tour) weigh() (robots int) {
	loads := &t.van.in.Loads
	kinds := loads.Dimensions
	t.loaded = resize(t.loaded, kinds)
	for kind := range kinds {
		aboard := 0.0
		for _, host := range t.hosts {
			aboard += loads.Drop[int(host)*kinds+kind]
		}
		for _, order := range t.launched {
			aboard += loads.Drop[int(order)*kinds+kind]
		}
		if t.loaded[kind] = aboard; !loads.OnlyFalls {
			aboard = t.findPeaks(kind)
		}
		robots = max(robots, t.van.robotsFor(kind, aboard))
	}
	return robots
}

// findPeaks follows one kind of load along the tour, and returns its peak.
func (t *tour) findPeaks(kind int) float64 {
	loads := &t.van.in.Loads
	kinds, aboard, peak := loads.Dimensions, t.loaded[kind], t.loaded[kind]
	t.peaksTo, t.peaksFrom = resize(t.peaksTo, kinds*len(t.calls)), resize(t.peaksFrom, kinds*len(t.calls))
	for i, host := range t.hosts {
		aboard += loads.Gain[int(host)*kinds+kind] - loads.Drop[int(host)*kinds+kind]
		for _, order := range t.sortiesOf(i) {
			aboard += loads.Gain[int(order)*kinds+kind] - loads.Drop[int(order)*kinds+kind]
		}
		t.peaksTo[i*kinds+kind], t.peaksFrom[i*kinds+kind], peak = peak, aboard, larger(peak, aboard)
	}
	for at := (len(t.calls)-2)*kinds + kind; at >= 0; at -= kinds {
		t.peaksFrom[at] = larger(t.peaksFrom[at], t.peaksFrom[at+kinds])
	}
	return peak
}

// robotsWith returns how many robots the load needs if more goods are aboard: the deliveries until the arrival at one
// call, and the pickups from leaving another.
func (t *tour) robotsWith(until, from int, added *goods) (robots int) {
	loads := &t.van.in.Loads
	for kind, drop := range added.drop {
		peak := t.loaded[kind] + drop
		if !loads.OnlyFalls {
			peak = larger(t.peaksTo[until*loads.Dimensions+kind]+drop, t.peaksFrom[from*loads.Dimensions+kind]+added.gain[kind])
		}
		robots = max(robots, t.van.robotsFor(kind, peak))
	}
	return robots
}

// mayHold reports whether there could be room for more goods somewhere in the tour.
func (t *tour) mayHold(added *goods) bool {
	return t.robotsWith(0, len(t.calls)-1, added) <= t.van.crew.Count
}
