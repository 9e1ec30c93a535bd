package samestop

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/randomday"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// exhaustive returns the score of the best plan, by trying every route at every whole second. It reads the problem
// itself, and shares nothing with the solver but travel times.
func exhaustive(p *model.Problem) search.Score {
	sets := 1 << len(p.Orders)
	cheapest := slices.Repeat([]float64{math.Inf(1)}, sets)
	cheapest[0] = 0
	for i := range p.Vehicles {
		o := &oracle{
			Problem: p, network: travel.New(p), v: &p.Vehicles[i], best: slices.Repeat([]float64{math.Inf(1)}, sets),
		}
		o.robots = instance.Or(o.v.Assistants, model.Assistants{Count: new(0)})
		o.stand(nil, o.v.Start, 0, o.drive)
		for range o.v.Units() {
			for set := sets - 1; set > 0; set-- {
				for part := set; part > 0; part = (part - 1) & set {
					cheapest[set] = min(cheapest[set], cheapest[set&^part]+o.best[part])
				}
			}
		}
	}
	best := search.Worst
	for set, cost := range cheapest {
		score := search.Score{Cost: cost}
		for i := range p.Orders {
			if set>>i&1 == 0 {
				score = withOmission(p, score, &p.Orders[i])
			}
		}
		if cost < math.Inf(1) && score.Less(best) {
			best = score
		}
	}
	return best
}

func withOmission(p *model.Problem, score search.Score, order *model.Order) search.Score {
	if order.Penalty != nil {
		score.Cost += *order.Penalty
	} else {
		score.Missing += 1 + float64(order.Priority*(len(p.Orders)+1))
	}
	return score
}

// oracle finds one vehicle's cheapest route for each set of orders.
type oracle struct {
	*model.Problem
	network *travel.Network
	v       *model.Vehicle
	robots  model.Assistants
	best    []float64
}

// halt is a stop of the oracle's routes. own is the driver's order, or -1.
type halt struct {
	location string
	own      int
	sent     []int
}

// drive ends a route, and goes on to every other stop.
func (o *oracle) drive(halts []halt, served int) {
	o.stand(halts, o.v.End, served, func(whole []halt, served int) {
		o.best[served] = min(o.best[served], o.price(whole))
	})
	for i, order := range o.Orders {
		if served>>i&1 == 0 && order.ServedBy != model.ServedByAssistant && o.allows(i) {
			o.send(append(halts[:len(halts):len(halts)], halt{order.Location, i, nil}), 0, served|1<<i, o.drive)
		}
	}
	for _, location := range o.Parking {
		o.send(append(halts[:len(halts):len(halts)], halt{location, -1, nil}), 0, served,
			func(longer []halt, more int) {
				if more != served {
					o.drive(longer, more)
				}
			})
	}
}

// stand adds the start or the end.
func (o *oracle) stand(halts []halt, depot string, served int, then func([]halt, int)) {
	halts = append(halts[:len(halts):len(halts)], halt{depot, -1, nil})
	if depot != "" && o.robots.DepotLaunch {
		o.send(halts, 0, served, then)
	} else {
		then(halts, served)
	}
}

// send tries every set of sorties from the last halt to the orders from an index on.
func (o *oracle) send(halts []halt, first, served int, then func([]halt, int)) {
	then(halts, served)
	last := halts[len(halts)-1]
	for i := first; i < len(o.Orders) && len(last.sent) < o.robots.Units(); i++ {
		if served>>i&1 == 0 && o.allows(i) && o.reaches(last.location, &o.Orders[i]) {
			more := slices.Clone(halts)
			more[len(more)-1].sent = append(slices.Clone(last.sent), i)
			o.send(more, i+1, served|1<<i, then)
		}
	}
}

func (o *oracle) allows(i int) bool {
	order := &o.Orders[i]
	return (len(order.Vehicles) == 0 || slices.Contains(order.Vehicles, o.v.ID)) &&
		(len(order.Skills) == 0 || len(o.v.Skills) > 0)
}

func (o *oracle) reaches(from string, order *model.Order) bool {
	out := o.way(o.robots.Profile, from, order.Location)
	back := o.way(o.robots.Profile, order.Location, from)
	return order.ServedBy != model.ServedByVehicle && instance.Or(o.robots.MaxStops, 1) > 0 &&
		out.seconds+back.seconds < math.Inf(1) &&
		out.metres <= instance.Limit(o.robots.Radius) && out.metres+back.metres <= instance.Limit(o.robots.Range) &&
		o.fits(order.Delivery, o.robots.Capacity, 0) && o.fits(order.Pickup, o.robots.Capacity, 0)
}

type way struct{ metres, seconds, cost float64 }

func (o *oracle) way(profileID, from, to string) (w way) {
	if from != "" && to != "" {
		profile := o.network.Profile(cmp.Or(profileID, o.v.Profile))
		i, _ := o.network.Index(from)
		j, _ := o.network.Index(to)
		w.metres, w.seconds = profile.Leg(i, j)
		w.cost = profile.Cost(i, j)
	}
	return w
}

func (o *oracle) fits(load, capacity model.Load, robots int) bool {
	for name, amount := range load {
		listed := slices.ContainsFunc(o.Vehicles, func(v model.Vehicle) bool {
			_, byVan := v.Capacity[name]
			_, byRobot := instance.Or(v.Assistants, model.Assistants{}).Capacity[name]
			return byVan || byRobot
		})
		if len(capacity) > 0 && listed && amount > capacity[name]+float64(robots)*o.robots.ExtraCapacity[name] {
			return false
		}
	}
	return true
}

func (o *oracle) carries(halts []halt, robots int) bool {
	aboard := model.Load{}
	ordersOf := func(h halt) []int {
		return slices.DeleteFunc(append([]int{h.own}, h.sent...), func(i int) bool { return i < 0 })
	}
	move := func(load model.Load, sign float64) {
		for name, amount := range load {
			aboard[name] += sign * amount
		}
	}
	for _, h := range halts {
		for _, i := range ordersOf(h) {
			move(o.Orders[i].Delivery, 1)
		}
	}
	for _, h := range halts {
		if !o.fits(aboard, o.v.Capacity, robots) {
			return false
		}
		for _, i := range ordersOf(h) {
			move(o.Orders[i].Delivery, -1)
			move(o.Orders[i].Pickup, 1)
		}
	}
	return o.fits(aboard, o.v.Capacity, robots)
}

func (o *oracle) service(order *model.Order) float64 {
	if seconds, ok := order.ServiceByType[o.v.Type]; ok {
		return seconds
	}
	return order.Service
}

// errand is the timing of one order, counted from the van's arrival.
type errand struct{ before, opens, closes, after float64 }

func errandOf(order *model.Order, before, after float64) errand {
	e := errand{before, math.Inf(-1), math.Inf(1), after}
	if len(order.Windows) > 0 {
		e.opens, e.closes = order.Windows[0].Bounds()
	}
	return e
}

func running(rates model.Costs, w way, service, duration float64) float64 {
	return w.cost + rates.PerKm*w.metres/1000 +
		(rates.PerHour*duration+rates.PerDrivingHour*w.seconds+rates.PerServiceHour*service+
			rates.PerWaitingHour*(duration-w.seconds-service))/3600
}

func (o *oracle) price(halts []halt) float64 {
	var driven way
	var service, cost, released float64
	stops := 0
	sorties := 0
	maxSorties := 0
	legs := make([]float64, len(halts))
	errands := make([][]errand, len(halts))
	robotRates := instance.Or(o.robots.Costs, model.Costs{})
	for k, h := range halts {
		if k > 0 {
			w := o.way("", halts[k-1].location, h.location)
			legs[k] = w.seconds / instance.Or(o.v.SpeedFactor, 1)
			driven = way{driven.metres + w.metres, driven.seconds + legs[k], driven.cost + w.cost}
		}
		if h.own >= 0 {
			order := &o.Orders[h.own]
			stops++
			service += o.service(order)
			errands[k] = append(errands[k], errandOf(order, 0, o.service(order)))
			released = max(released, instance.Or(order.Release, model.Time{}).Seconds)
		}
		for _, i := range h.sent {
			order := &o.Orders[i]
			out := o.way(o.robots.Profile, h.location, order.Location)
			back := o.way(o.robots.Profile, order.Location, h.location)
			work := instance.Or(order.AssistantService, o.service(order))
			both := way{out.metres + back.metres, out.seconds + back.seconds, out.cost + back.cost}
			errands[k] = append(errands[k],
				errandOf(order, o.robots.LaunchTime+out.seconds, work+back.seconds+o.robots.RecoveryTime))
			cost += running(robotRates, both, work, both.seconds+work)
			released = max(released, instance.Or(order.Release, model.Time{}).Seconds)
		}
		sorties += len(h.sent)
		maxSorties = max(maxSorties, len(h.sent))
	}
	if stops+sorties == 0 || driven.seconds == math.Inf(1) || stops > instance.Or(o.v.MaxStops, stops) ||
		driven.metres > instance.Limit(o.v.MaxDistance) || driven.seconds > instance.Limit(o.v.MaxDriving) {
		return math.Inf(1)
	}
	duration := o.shortest(legs, errands, released)
	rates := instance.Or(o.v.Costs, model.Costs{PerDrivingHour: 3600})
	if o.v.Costs == nil && o.network.Profile(o.v.Profile).HasCosts() {
		rates = model.Costs{}
	}
	for robots := maxSorties; robots <= min(sorties, o.robots.Units()) &&
		duration <= min(instance.Limit(o.v.MaxDuration), math.MaxFloat64); robots++ {
		if sorties <= robots*instance.Or(o.robots.MaxSorties, sorties) && o.carries(halts, robots) {
			return cost + rates.Fixed + running(rates, driven, service, duration) + float64(robots)*robotRates.Fixed
		}
	}
	return math.Inf(1)
}

// shortest returns a route's least duration. A later beginning shortens it until it no longer waits, or is too late.
func (o *oracle) shortest(legs []float64, errands [][]errand, released float64) float64 {
	earliest, latest := o.v.Shift.Bounds()
	cheapest := math.Inf(1)
	for begins := max(earliest, released); begins < randomday.Horizon; begins++ {
		now := begins
		for k, leg := range legs {
			arrival := now + leg
			now = arrival
			for _, e := range errands[k] {
				if arrival+e.before > e.closes {
					return cheapest
				}
				now = max(now, max(arrival+e.before, e.opens)+e.after)
			}
		}
		if now > latest || now-begins == cheapest {
			break
		}
		cheapest = now - begins
	}
	return cheapest
}
