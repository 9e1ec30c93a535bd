package samestop

import (
	"cmp"
	"math"
	"reflect"
	"slices"
)

// network is a day as the proof sees it. Its places are the orders, the parking places, and then one start and one end
// that stand for those of every van.
type network struct {
	*robotInstance
	orders, start, end int
	types              []vehicleType
	// units counts the vans that a plan could use, and fewest how many it must.
	units, minRoutes int
	// legs holds the least that each leg costs any van, and is +Inf where none can drive it in time.
	legs [][]float64
	// hostsOf lists the places from which each order may be served, its own among them.
	hostsOf [][]int
	// allowance is the weight of the required orders that the best plan known leaves out although they have a host.
	allowance float64
}

// kind is the vans that differ only in their ids.
type vehicleType struct {
	*van
	// units holds the index of each one's van, and no more of them than there are orders.
	units []int
	// reach lists, for each place, the sorties from it, the quickest first.
	reach [][]reachable
}

type reachable struct {
	order      int32
	busy, cost float64
}

func newNetwork(d *robotInstance, leftOut []int32) *network {
	n := &network{
		robotInstance: d, orders: d.in.Tasks, start: d.in.Tasks + len(d.in.Parking), hostsOf: make([][]int, d.in.Tasks),
	}
	n.end = n.start + 1
	n.groupVans()
	for from := range n.end + 1 {
		n.legs = append(n.legs, slices.Repeat([]float64{infinity}, n.end+1))
		for i := range n.types {
			n.addPlace(&n.types[i], from)
		}
	}
	for _, order := range leftOut {
		if len(n.hostsOf[order]) > 0 {
			n.allowance += d.in.Jobs[order].Weight
		}
	}
	n.minRoutes = n.countMinRoutes()
	return n
}

func (n *network) groupVans() {
	for i := range n.vans {
		v := &n.vans[i]
		at := slices.IndexFunc(n.types, func(vt vehicleType) bool { return n.alike(vt.van, v) })
		if v.Count > 0 && at < 0 {
			at = len(n.types)
			n.types = append(n.types, vehicleType{van: v})
		}
		for unit := 0; unit < v.Count && len(n.types[at].units) < n.orders; unit++ {
			n.types[at].units = append(n.types[at].units, i)
			n.units = min(n.units+1, n.orders)
		}
	}
}

func (n *network) alike(one, other *van) bool {
	a := *one.Spec
	b := *other.Spec
	a.ID = b.ID
	a.Count = b.Count
	for i := range n.in.Jobs {
		if one.Serves(&n.in.Jobs[i]) != other.Serves(&n.in.Jobs[i]) {
			return false
		}
	}
	return reflect.DeepEqual(a, b)
}

func (n *network) node(v *van, vertex int) int32 {
	switch {
	case vertex < n.orders:
		return int32(vertex)
	case vertex == n.start:
		return v.Start
	case vertex == n.end:
		return v.End
	}
	return n.in.Parking[vertex-n.orders]
}

func (n *network) isParking(vertex int) bool { return vertex >= n.orders && vertex < n.start }

// stopsAt reports whether a van may be at a place.
func (n *network) stopsAt(v *van, vertex int) bool {
	if vertex < n.orders {
		return v.drives(int32(vertex)) && v.MaxStops > 0 && n.possible(v, int32(vertex), v.stopAt(int32(vertex)))
	}
	return vertex >= n.start || v.crew.Count > 0
}

// possible reports whether an order's goods fit in a van, and a visit that serves it in the shift.
func (n *network) possible(v *van, order int32, at visit) bool {
	carried := goodsOf(&n.in.Loads, order)
	for dim := range carried.drop {
		if v.robotsFor(dim, max(carried.drop[dim], carried.gain[dim])) > v.crew.Count {
			return false
		}
	}
	shift := v.shiftStart()
	return shift.Reaches(0, at.timing, n.in.Slack) && shift.Then(0, at.timing).Reaches(0, v.shiftEnd(), n.in.Slack)
}

// addPlace adds a kind's legs and sorties from one place.
func (n *network) addPlace(vt *vehicleType, from int) {
	vt.reach = append(vt.reach, nil)
	if !n.stopsAt(vt.van, from) {
		return
	}
	host := n.node(vt.van, from)
	hosts := func(order int32) {
		if !slices.Contains(n.hostsOf[order], from) {
			n.hostsOf[order] = append(n.hostsOf[order], from)
		}
	}
	if from < n.orders {
		hosts(host)
	}
	for order := int32(0); int(order) < n.orders && (from < n.start || vt.launchesAt(host)); order++ {
		if at := vt.stopAt(host); order != host && vt.launch(&at, order) && n.possible(vt.van, order, at) {
			vt.reach[from] = append(vt.reach[from], reachable{order, at.timing.Busy, vt.sortieCost(host, order)})
			hosts(order)
		}
	}
	slices.SortStableFunc(vt.reach[from], func(a, b reachable) int { return cmp.Compare(a.busy, b.busy) })
	leaving := vt.shiftStart().Then(0, vt.stopAt(host).timing)
	for to := 0; to <= n.end && from != n.end; to++ {
		// A van may park twice in a row, to send its robots out again, and stay at its depot to launch there.
		if to == n.start || to == from && from < n.orders || !n.stopsAt(vt.van, to) ||
			from == n.start && to == n.end && !vt.crew.DepotLaunch {
			continue
		}
		next := n.node(vt.van, to)
		if l := n.trueLeg(vt.van, host, next); leaving.Reaches(l.travel, vt.stopAt(next).timing, n.in.Slack) {
			n.legs[from][to] = min(n.legs[from][to], l.cost)
		}
	}
}

// trueLeg is a leg without the search's tie-break on driving.
func (n *network) trueLeg(v *van, from, to int32) leg {
	l := v.leg(from, to)
	if l.travel < infinity {
		l.cost = max(0, l.cost-n.in.DrivingTieBreak*l.travel)
	}
	return l
}

// needed reports whether every plan as good as the best known serves an order.
func (n *network) needed(order int) bool {
	return len(n.hostsOf[order]) > 0 && n.in.Jobs[order].Weight > n.allowance
}

// fewestRoutes is how many of the largest vans the needed orders would fill.
func (n *network) countMinRoutes() (minRoutes int) {
	var needed []int32
	for order := range n.orders {
		if n.needed(order) {
			needed = append(needed, int32(order))
			minRoutes = 1
		}
	}
	var all goods
	all.sum(&n.in.Loads, needed)
	for load := range all.drop {
		room := 0.0
		for _, vt := range n.types {
			room = max(room, vt.Capacity[load])
			if vt.crew.Count > 0 {
				room = max(room, vt.Capacity[load]+float64(vt.crew.Count)*vt.crew.ExtraCapacity[load])
			}
		}
		if room > 0 {
			minRoutes = max(minRoutes, int(math.Ceil(max(all.drop[load], all.gain[load])/room-1e-9)))
		}
	}
	return min(minRoutes, n.units)
}

// maxVisits bounds how often a plan is at a place.
func (n *network) maxVisits(vertex int) float64 {
	switch {
	case vertex < n.orders:
		return 1
	case vertex >= n.start:
		return float64(n.units)
	}
	visits := 0
	for _, vt := range n.types {
		visits += len(vt.reach[vertex])
	}
	return float64(min(visits, n.orders))
}
