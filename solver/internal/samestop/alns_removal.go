package samestop

import (
	"math"
	"slices"
)

// removalOperators each make at least so many orders pending, if the plan has them.
var removalOperators = []struct {
	name   string
	remove func(a *adaptive, count int)
}{
	{"shaw_removal", relatedness{distance: 9, window: 3, load: 1, tour: 2}.remove},
	{"distance_removal", relatedness{distance: 1}.remove},
	{"time_window_removal", relatedness{window: 1}.remove},
	{"random_removal", (*adaptive).removeRandom},
	{"worst_removal", func(a *adaptive, count int) { a.removeWorst(count, false) }},
	{"worst_robot_visit_removal", func(a *adaptive, count int) { a.removeWorst(count, true); a.removeWorst(count, false) }},
	{"route_removal", (*adaptive).removeTour},
}

// The power to which a uniform draw is raised to choose from a ranking: the higher, the surer its head.
const relatedSureness, worstSureness = 6, 3

// scales bring the differences between orders to the range 0 to 1.
type scales struct {
	// opens, closes and sizes are by order.
	opens, closes, sizes []float64
	// longestTravel and dearestLeg are between orders, for the first van.
	longestTravel, dearestLeg float64
}

func newScales(d *day) *scales {
	normalised := func(value func(order int32) float64) []float64 {
		values, low, high := make([]float64, d.in.Tasks), infinity, -infinity
		for order := range values {
			if values[order] = value(int32(order)); !math.IsInf(values[order], 0) {
				low, high = min(low, values[order]), max(high, values[order])
			}
		}
		for order, v := range values {
			if values[order] = 0; v > low && high > low || v == infinity {
				values[order] = smaller((v-low)/(high-low), 1)
			}
		}
		return values
	}
	s := &scales{
		opens:  normalised(func(order int32) float64 { return d.in.Nodes[order].Open }),
		closes: normalised(func(order int32) float64 { return d.in.Nodes[order].Close }),
		sizes: normalised(func(order int32) (size float64) {
			carried := goodsOf(&d.in.Loads, order)
			for kind := range carried.drop {
				size += carried.drop[kind] + carried.gain[kind]
			}
			return size
		}),
		longestTravel: 1e-9,
	}
	for from := 0; from < d.in.Tasks && len(d.vans) > 0; from += 1 + d.in.Tasks/removalsCountTo {
		for to := 0; to < d.in.Tasks; to += 1 + d.in.Tasks/removalsCountTo {
			if l := d.vans[0].leg(int32(from), int32(to)); l.travel < infinity {
				s.longestTravel, s.dearestLeg = max(s.longestTravel, l.travel), max(s.dearestLeg, l.cost)
			}
		}
	}
	return s
}

// ranked is an order in a ranking whose least key comes first.
type ranked struct {
	key   float64
	order int32
}

// choose draws from the ranking, which needn't be in order, with a leaning toward its head.
func (a *adaptive) choose(sureness float64) int32 {
	r := a.ranking
	wanted := int(math.Pow(a.rng.Float64(), sureness) * float64(len(r)))
	for low, high := 0, len(r)-1; low < high; {
		pivot, i, j := r[low+a.rng.IntN(high-low+1)].key, low, high
		for i <= j {
			for ; r[i].key < pivot; i++ {
			}
			for ; r[j].key > pivot; j-- {
			}
			if i <= j {
				r[i], r[j], i, j = r[j], r[i], i+1, j-1
			}
		}
		if wanted > j {
			low = i
		}
		if wanted < i {
			high = j
		}
	}
	return r[wanted].order
}

func (a *adaptive) removable(order int32) bool {
	k := a.slotOf[order]
	return k != none && !a.gone[order] && !slices.Contains(a.slots[k].tour.hosts[:1+a.slots[k].tour.locked], order)
}

// relatedness weighs how two orders differ.
type relatedness struct{ distance, window, load, tour float64 }

// remove takes a random order, and then again and again one that is related to one of those taken.
func (r relatedness) remove(a *adaptive, count int) {
	a.removeRandom(1)
	for len(a.pending) > 0 && len(a.pending) < count {
		from, travel := a.pending[a.rng.IntN(len(a.pending))], a.vans[0].Travel
		a.ranking = a.ranking[:0]
		rank := func(order int32) {
			if !a.removable(order) {
				return
			}
			key := r.distance*smaller(travel.At(from, order)/a.longestTravel, 1) + r.load*math.Abs(a.sizes[from]-a.sizes[order]) +
				r.window*(math.Abs(a.opens[from]-a.opens[order])+math.Abs(a.closes[from]-a.closes[order]))/2
			if a.slotOf[from] == a.slotOf[order] {
				key -= r.tour
			}
			a.ranking = append(a.ranking, ranked{key, order})
		}
		for order := int32(0); int(order) < a.in.Tasks && a.in.Tasks <= removalsCountTo; order++ {
			rank(order)
		}
		for i := 0; i < len(a.in.Near[from]) && a.in.Tasks > removalsCountTo; i++ {
			rank(a.in.Near[from][i])
		}
		if len(a.ranking) == 0 {
			return
		}
		a.pull(a.choose(relatedSureness))
	}
}

func (a *adaptive) removeRandom(count int) {
	for tries := 0; len(a.pending) < count && tries < 10*count; tries++ {
		if order := int32(a.rng.IntN(a.in.Tasks)); a.removable(order) {
			a.pull(order)
		}
	}
}

// removeWorst takes out, one at a time, the orders that cost most, or only those of sorties that cost anything.
func (a *adaptive) removeWorst(count int, onlySorties bool) {
	a.ranking = a.ranking[:0]
	for k := 0; k < len(a.slots) && len(a.pending) < count; k++ {
		a.rankSavings(a.slots[k].tour, onlySorties)
	}
	for len(a.pending) < count && len(a.ranking) > 0 && !a.spoiled {
		order := a.choose(worstSureness)
		k := a.slotOf[order]
		a.ranking = slices.DeleteFunc(a.ranking, func(r ranked) bool { return a.slotOf[r.order] == k })
		a.pull(order)
		if a.removePulled(); !a.spoiled {
			a.rankSavings(a.slots[k].tour, onlySorties)
		}
	}
}

// rankSavings ranks a tour's orders by what removing each saves. A host shares that with its sorties, which go with it.
func (a *adaptive) rankSavings(t *tour, onlySorties bool) {
	v := t.van
	for i := range t.calls {
		c := &t.calls[i]
		if a.isOrder(c.host) && t.movable(i) && !onlySorties {
			direct := v.leg(t.hosts[i-1], t.hosts[i+1])
			saving := c.inward.cost + c.cost + t.calls[i+1].inward.cost
			if len(t.calls) == 3 {
				saving = t.price
			} else if direct.travel < infinity {
				saving += v.idling*(t.waiting-t.heads[i].Then(direct.travel, t.tails[i+1]).Waiting()) - direct.cost
			}
			a.ranking = append(a.ranking, ranked{-saving / float64(1+c.sorties), c.host})
		}
		for _, order := range t.sortiesOf(i) {
			rest := v.stopAt(c.host)
			for _, other := range t.sortiesOf(i) {
				if other != order {
					v.launch(&rest, other)
				}
			}
			waiting := t.heads[i].Then(c.inward.travel, rest.span).Then(t.onward(i).travel, t.tails[i+1]).Waiting()
			if saving := c.cost - rest.cost + v.idling*(t.waiting-waiting); saving > 1e-9*a.unit || !onlySorties {
				a.ranking = append(a.ranking, ranked{-saving, order})
			}
		}
	}
}

// removeTour takes out a random tour with no more orders than the count or, if there is none, any tour.
func (a *adaptive) removeTour(count int) {
	chosen, short := a.randomTour(), 0
	for k := range a.slots {
		if t := a.slots[k].tour; !t.empty() && t.size() <= count {
			if short++; a.rng.IntN(short) == 0 {
				chosen = int32(k)
			}
		}
	}
	if chosen != none {
		a.pullTour(chosen)
	}
}
