package samestop

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
)

const none = instance.None

var infinity = math.Inf(1)

const (
	// maxSmallOrders is the size up to which every position is tried and moves that seldom pay are affordable.
	maxSmallOrders = 12
	// maxParking is how many of the parking places nearest to an order the search considers for it.
	maxParking = 4
)

// robotInstance is a compiled problem, which threads share.
type robotInstance struct {
	in     *instance.Instance
	crews  []assistant.Crew
	vans   []van
	sorter *lns.Sorter
	// preferred lists the vans with robots first, since among equal vans they have more to offer later.
	preferred []*van
	// emptyRoutes holds one for each van, to scan.
	emptyRoutes []route
	// parking lists, for each order, the nearest parking places from which a robot can serve it.
	parking [][]int32
	small   bool
	// moveCost is the cost of a typical move, and so the unit of temperature.
	moveCost float64
}

func newRobotInstance(problem *model.Problem) *robotInstance {
	in := instance.New(problem)
	d := &robotInstance{
		in:          in,
		crews:       assistant.Crews(in),
		vans:        make([]van, len(in.Vehicles)),
		sorter:      lns.NewSorter(in),
		emptyRoutes: make([]route, len(in.Vehicles)),
		small:       in.Tasks <= maxSmallOrders,
	}
	for i, crew := range d.crews {
		d.vans[i] = newVan(in, &in.Vehicles[i], crew)
		d.preferred = append(d.preferred, &d.vans[i])
		d.emptyRoutes[i].clear(&d.vans[i])
		d.emptyRoutes[i].refresh()
	}
	slices.SortStableFunc(d.preferred, func(a, b *van) int { return b.crew.Count - a.crew.Count })
	for order := range int32(in.Tasks) {
		d.parking = append(d.parking, d.nearestParking(order))
	}
	d.moveCost = d.typicalMove()
	return d
}

func (d *robotInstance) nearestParking(order int32) (nodes []int32) {
	var visits []visit
	var tried []*assistant.Crew
	for i := 0; i < len(d.vans) && len(d.in.Parking) > 0; i++ {
		v := &d.vans[i]
		reachesAsFar := func(crew *assistant.Crew) bool {
			return crew.Travel.Shares(v.crew.Travel) && crew.Radius >= v.crew.Radius && crew.Range >= v.crew.Range
		}
		if v.Count == 0 || !v.crew.Serves(order) || slices.ContainsFunc(tried, reachesAsFar) {
			continue
		}
		tried = append(tried, &v.crew)
		for _, node := range d.in.Parking {
			at := v.stopAt(node)
			if v.launch(&at, order) {
				visits = append(visits, at)
			}
		}
	}
	slices.SortStableFunc(visits, func(a, b visit) int { return cmp.Compare(a.timing.Busy, b.timing.Busy) })
	wanted := maxParking
	if d.small {
		wanted *= 4
	}
	for _, at := range visits {
		if len(nodes) < wanted && !slices.Contains(nodes, at.host) {
			nodes = append(nodes, at.host)
		}
	}
	return nodes
}

// typicalMove is a leg between neighbours and a part of a stop, since sending a robot saves both.
func (d *robotInstance) typicalMove() float64 {
	const maxSampled, stopShare = 8, 0.1
	var total, sampled float64
	for i := 0; i < len(d.vans) && sampled < maxSampled; i++ {
		v := &d.vans[i]
		if v.Count == 0 {
			continue
		}
		total += d.in.LegCost(v.Vehicle)
		sampled++
		for order := range int32(d.in.Tasks) {
			if v.crew.Serves(order) {
				total += stopShare * v.stopAt(order).cost / float64(d.in.Tasks)
			}
		}
	}
	return total / max(1, sampled)
}

func (d *robotInstance) isOrder(node int32) bool { return int(node) < d.in.Tasks }
