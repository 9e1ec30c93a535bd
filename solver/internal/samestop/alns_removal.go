package samestop

import (
	"math"
	"slices"
)

// removalOperators each pull orders until the queue has this length, if the plan has them.
var removalOperators = []struct {
	name   string
	remove func(a *adaptive, length int)
}{
	{"shaw_removal", relatedness{distance: 9, window: 3, load: 1, route: 2}.remove},
	{"distance_removal", relatedness{distance: 1}.remove},
	{"time_window_removal", relatedness{window: 1}.remove},
	{"random_removal", (*adaptive).removeRandom},
	{"worst_removal", func(a *adaptive, length int) { a.removeWorst(length, false) }},
	{"worst_robot_visit_removal", func(a *adaptive, length int) {
		a.removeWorst(length, true)
		a.removeWorst(length, false)
	}},
	{"route_removal", (*adaptive).removeRoute},
}

// The power to which a uniform draw is raised to choose from a ranking: the higher, the surer its head.
const relatedSureness, worstSureness = 6, 3

// ranked is an order in a ranking whose least key comes first.
type ranked struct {
	key   float64
	order int32
}

// choose draws from the ranking with a leaning toward its head. It is Hoare's quickselect, so that needs no sorting.
func (a *adaptive) choose(sureness float64) int32 {
	r := a.ranking
	wanted := int(math.Pow(a.rng.Float64(), sureness) * float64(len(r)))
	for low, high := 0, len(r)-1; low < high; {
		pivot := r[low+a.rng.IntN(high-low+1)].key
		i := low
		j := high
		for i <= j {
			for r[i].key < pivot {
				i++
			}
			for r[j].key > pivot {
				j--
			}
			if i <= j {
				r[i], r[j] = r[j], r[i]
				i++
				j--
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
	slot := a.SlotOf[order]
	return slot >= 0 && !slices.Contains(a.Routes[slot].hosts[:1+a.Routes[slot].locked], order)
}

// relatedness weighs how two orders differ.
type relatedness struct{ distance, window, load, route float64 }

// remove takes a random order, and then again and again one that is related to one of those taken.
func (weights relatedness) remove(a *adaptive, length int) {
	first := len(a.Queue)
	a.removeRandom(first + 1)
	for len(a.Queue) > first && len(a.Queue) < length {
		from := a.Queue[first+a.rng.IntN(len(a.Queue)-first)]
		a.ranking = a.ranking[:0]
		if a.in.Tasks <= removalsCountTo {
			for order := range int32(a.in.Tasks) {
				weights.rank(a, from, order)
			}
		} else {
			for _, order := range a.in.Near[from] {
				weights.rank(a, from, order)
			}
		}
		if len(a.ranking) == 0 {
			return
		}
		a.pull(a.choose(relatedSureness))
	}
}

// rank adds an order to the ranking, by how it differs from one that was pulled.
func (weights *relatedness) rank(a *adaptive, pulled, order int32) {
	if !a.removable(order) {
		return
	}
	key := weights.distance * min(a.vans[0].Travel.At(pulled, order)/a.longestTravel, 1)
	key += weights.load * math.Abs(a.sizes[pulled]-a.sizes[order])
	key += weights.window * (math.Abs(a.opens[pulled]-a.opens[order]) + math.Abs(a.closes[pulled]-a.closes[order])) / 2
	if a.origin[pulled] == a.SlotOf[order] {
		key -= weights.route
	}
	a.ranking = append(a.ranking, ranked{key, order})
}

func (a *adaptive) removeRandom(length int) {
	for tries := 10 * (length - len(a.Queue)); tries > 0 && len(a.Queue) < length; tries-- {
		order := int32(a.rng.IntN(a.in.Tasks))
		if a.removable(order) {
			a.pull(order)
		}
	}
}

// removeWorst takes out, one at a time, the orders that cost most, or only those of sorties that cost anything.
func (a *adaptive) removeWorst(length int, onlySorties bool) {
	if len(a.Queue) >= length || a.Infeasible > 0 {
		return
	}
	a.ranking = a.ranking[:0]
	for _, slot := range a.UsedSlots() {
		a.rankSavings(a.Routes[slot], onlySorties)
	}
	for len(a.Queue) < length && len(a.ranking) > 0 {
		order := a.choose(worstSureness)
		slot := a.SlotOf[order]
		a.ranking = slices.DeleteFunc(a.ranking, func(r ranked) bool { return a.SlotOf[r.order] == slot })
		a.pull(order)
		if !a.removePulled() {
			return
		}
		a.rankSavings(a.Routes[slot], onlySorties)
	}
}

// rankSavings ranks a route's orders by what removing each saves. A host shares that with its sorties, which go too.
func (a *adaptive) rankSavings(r *route, onlySorties bool) {
	for i := range r.calls {
		c := &r.calls[i]
		if a.isOrder(c.host) && r.movable(i) && !onlySorties {
			a.ranking = append(a.ranking, ranked{-r.savingWithoutCall(i) / float64(1+c.sorties), c.host})
		}
		for _, order := range r.sortiesOf(i) {
			if saving := r.savingWithoutSortie(i, order); saving > 1e-9*a.moveCost || !onlySorties {
				a.ranking = append(a.ranking, ranked{-saving, order})
			}
		}
	}
}

func (r *route) savingWithoutCall(i int) float64 {
	if len(r.calls) == 3 {
		return r.price
	}
	saving := r.calls[i].inward.cost + r.calls[i].cost + r.calls[i+1].inward.cost
	if direct := r.van.leg(r.hosts[i-1], r.hosts[i+1]); direct.travel < infinity {
		waiting := r.heads[i].Then(direct.travel, r.tails[i+1]).Waiting()
		saving += r.van.idling*(r.waiting-waiting) - direct.cost
	}
	return saving
}

func (r *route) savingWithoutSortie(i int, order int32) float64 {
	v := r.van
	c := &r.calls[i]
	rest := v.stopAt(c.host)
	for _, other := range r.sortiesOf(i) {
		if other != order {
			v.launch(&rest, other)
		}
	}
	waiting := r.heads[i].Then(c.inward.travel, rest.timing).Then(r.onward(i).travel, r.tails[i+1]).Waiting()
	return c.cost - rest.cost + v.idling*(r.waiting-waiting)
}

// removeRoute takes out a random route that is short enough for the queue or, if there is none, any route.
func (a *adaptive) removeRoute(length int) {
	chosen := a.RandomSlot(a.rng)
	short := 0
	for _, slot := range a.UsedSlots() {
		if a.Routes[slot].size() > length-len(a.Queue) {
			continue
		}
		short++
		if a.rng.IntN(short) == 0 {
			chosen = slot
		}
	}
	if chosen != none {
		a.pullRoute(chosen)
	}
}
