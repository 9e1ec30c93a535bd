package occasional_test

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

var infinity = math.Inf(1)

// oracle finds a tiny problem's optimum from the rules alone, by trying every morning with every afternoon.
// Every time must be a whole number.
type oracle struct {
	*model.Problem
	network *travel.Network
	reveal  float64
	sets    int
}

// conduct is one way for a vehicle to spend the morning. costs holds its day's cost for each set of orders that it then
// serves in all, and reserved the orders that nobody else may serve.
type conduct struct {
	reserved int
	costs    []float64
}

func optimum(p *model.Problem) search.Score {
	o := &oracle{p, travel.New(p), p.OccasionalDrivers.RevealTime.Seconds, 1 << len(p.Orders)}
	var units [][]conduct
	for i := range p.Vehicles {
		units = append(units, slices.Repeat([][]conduct{o.conducts(&p.Vehicles[i])}, p.Vehicles[i].Units())...)
	}
	// rest holds, by scenario and set of orders, the best way for the drivers to serve them or leave them out.
	var rest [][]search.Score
	for _, scenario := range p.OccasionalDrivers.Scenarios {
		ways := o.omissions()
		for _, driver := range p.OccasionalDrivers.Drivers {
			if slices.Contains(scenario.Available, driver.Vehicle.ID) {
				ways = o.with(ways, o.staying(&driver.Vehicle, true), 0)
			}
		}
		rest = append(rest, ways)
	}
	return o.best(units, nil, rest)
}

func (o *oracle) best(units [][]conduct, chosen []conduct, rest [][]search.Score) search.Score {
	reserved := 0
	best := search.Worst
	for _, c := range chosen {
		reserved |= c.reserved
	}
	if len(chosen) < len(units) {
		for _, c := range units[len(chosen)] {
			if c.reserved&reserved != 0 {
				continue
			}
			if score := o.best(units, append(chosen, c), rest); score.Less(best) {
				best = score
			}
		}
		return best
	}
	omissions := o.omissions()
	best = search.Score{}
	for s, scenario := range o.OccasionalDrivers.Scenarios {
		ways := make([]search.Score, o.sets)
		for set := range ways {
			ways[set] = plus(rest[s][set&^reserved], omissions[set&reserved])
		}
		for _, c := range chosen {
			ways = o.with(ways, c.costs, reserved&^c.reserved)
		}
		day := ways[o.sets-1]
		best = plus(best, search.Score{
			Missing: scenario.Probability * day.Missing, Cost: scenario.Probability * day.Cost,
		})
	}
	return best
}

func plus(a, b search.Score) search.Score {
	return search.Score{Missing: a.Missing + b.Missing, Cost: a.Cost + b.Cost}
}

func (o *oracle) omissions() []search.Score {
	ways := make([]search.Score, o.sets)
	for set := range ways {
		for i, order := range o.Orders {
			if set>>i&1 == 1 && order.Penalty == nil {
				ways[set].Missing++
			} else if set>>i&1 == 1 {
				ways[set].Cost += *order.Penalty
			}
		}
	}
	return ways
}

// with adds a vehicle, which may not serve the barred orders, to the ways of dealing with each set.
func (o *oracle) with(ways []search.Score, costs []float64, barred int) []search.Score {
	next := slices.Repeat([]search.Score{search.Worst}, o.sets)
	for set := range next {
		for own, cost := range costs {
			score := plus(ways[set&^own], search.Score{Cost: cost})
			if own&^set == 0 && own&barred == 0 && cost < infinity && score.Less(next[set]) {
				next[set] = score
			}
		}
	}
	return next
}

// sequences calls visit with every sequence of orders that begins with these.
func (o *oracle) sequences(begun []int, visit func(orders []int, set int)) {
	set := 0
	for _, order := range begun {
		set |= 1 << order
	}
	visit(begun, set)
	for order := range o.Orders {
		if set>>order&1 == 0 {
			o.sequences(append(slices.Clone(begun), order), visit)
		}
	}
}

func (o *oracle) staying(v *model.Vehicle, driver bool) []float64 {
	costs := slices.Repeat([]float64{infinity}, o.sets)
	o.sequences(nil, func(orders []int, set int) {
		for begins := o.reveal; begins < randomday.Horizon && set > 0; begins++ {
			costs[set] = min(costs[set], o.price(v, orders, begins, -1, driver))
		}
	})
	costs[0] = 0
	return costs
}

func (o *oracle) conducts(v *model.Vehicle) []conduct {
	all := []conduct{{0, o.staying(v, false)}}
	add := func(c conduct) {
		beats := func(a, b conduct) bool {
			return a.reserved == b.reserved &&
				slices.EqualFunc(a.costs, b.costs, func(x, y float64) bool { return x <= y })
		}
		if slices.Min(c.costs) < infinity &&
			!slices.ContainsFunc(all, func(other conduct) bool { return beats(other, c) }) {
			all = append(slices.DeleteFunc(all, func(other conduct) bool { return beats(c, other) }), c)
		}
	}
	o.sequences(nil, func(morning []int, served int) {
		for begins := 0.0; begins < o.reveal && served > 0; begins++ {
			through := slices.Repeat([]float64{infinity}, o.sets)
			waiting := slices.Repeat([]float64{infinity}, o.sets)
			through[served] = o.price(v, morning, begins, -1, false)
			add(conduct{served, through})
			o.sequences(morning, func(orders []int, set int) {
				waiting[set] = min(waiting[set], o.price(v, orders, begins, len(morning), false))
			})
			if o.OccasionalDrivers.Goods != model.GoodsParcels {
				add(conduct{served, waiting})
				continue
			}
			for aboard := served; aboard < o.sets; aboard = (aboard + 1) | served {
				costs := slices.Clone(waiting)
				for set := range costs {
					if set&^aboard != 0 || !o.holds(v, aboard, 0) {
						costs[set] = infinity
					}
				}
				add(conduct{aboard, costs})
			}
		}
	})
	return all
}

// holds reports whether a vehicle has room for the deliveries of one set and the pickups of another.
func (o *oracle) holds(v *model.Vehicle, deliveries, pickups int) bool {
	for _, name := range []string{"kg", "crates"} {
		load := 0.0
		for i := range o.Orders {
			load += o.Orders[i].Delivery[name]*float64(deliveries>>i&1) + o.Orders[i].Pickup[name]*float64(pickups>>i&1)
		}
		if load > v.Capacity[name] && v.Capacity != nil &&
			slices.ContainsFunc(o.AllVehicles(), func(other *model.Vehicle) bool { return other.Capacity[name] > 0 }) {
			return false
		}
	}
	return true
}

type usage struct{ distance, driving, legs, service, duration float64 }

func (o *oracle) drive(v *model.Vehicle, from, to string, used *usage) (seconds float64) {
	i, fromKnown := o.network.Index(from)
	if j, toKnown := o.network.Index(to); fromKnown && toKnown {
		profile := o.network.Profile(v.Profile)
		distance, duration := profile.Leg(i, j)
		seconds = duration / instance.Or(v.SpeedFactor, 1)
		used.distance += distance
		used.driving += seconds
		if profile.HasCosts() {
			used.legs += profile.Cost(i, j)
		}
	}
	return seconds
}

func (u usage) price(c model.Costs) float64 {
	waiting := u.duration - u.driving - u.service
	return u.legs + c.PerKm*u.distance/1000 +
		(c.PerHour*u.duration+c.PerDrivingHour*u.driving+c.PerWaitingHour*waiting+c.PerServiceHour*u.service)/3600
}

// price returns the cost of a route that waits for the news after this many orders, and otherwise only for windows.
func (o *oracle) price(v *model.Vehicle, orders []int, begins float64, waitsAfter int, driver bool) float64 {
	var used usage
	now := begins
	at := v.Start
	lateness := 0.0
	ahead := 0
	behind := 0
	for _, index := range orders {
		ahead |= 1 << index
	}
	for i, index := range orders {
		order := &o.Orders[index]
		if i == waitsAfter {
			now = max(now, o.reveal)
		}
		start, late := firstStart(order, now+o.drive(v, at, order.Location, &used))
		if start == infinity || !o.holds(v, ahead, behind) || order.Release != nil && order.Release.Seconds > begins ||
			!instance.Allows(&order.Job, v) || len(order.Skills) > len(v.Skills) {
			return infinity
		}
		work := cmp.Or(order.ServiceByType[v.Type], order.Service)
		if at != order.Location {
			work += order.Setup
		}
		now = start + work
		at = order.Location
		lateness += late
		used.service += work
		ahead &^= 1 << index
		behind |= 1 << index
	}
	if waitsAfter == len(orders) && v.End != "" {
		now = max(now, o.reveal)
	}
	now += o.drive(v, at, v.End, &used)
	used.duration = now - begins
	opens, closes := v.Shift.Bounds()
	if now == infinity || begins < opens || now > closes || !o.holds(v, 0, behind) ||
		len(orders) > instance.Or(v.MaxStops, 99) ||
		used.duration > instance.Limit(v.MaxDuration) || used.distance > instance.Limit(v.MaxDistance) ||
		used.driving > instance.Limit(v.MaxDriving) {
		return infinity
	}
	return o.pay(v, used, driver) + lateness
}

func (o *oracle) pay(v *model.Vehicle, used usage, driver bool) float64 {
	rates := instance.Or(v.Costs, model.Costs{})
	if v.Costs == nil && !o.network.Profile(v.Profile).HasCosts() {
		rates.PerDrivingHour = 3600
	}
	if !driver {
		return rates.Fixed + used.price(rates)
	}
	var direct usage
	direct.duration = o.drive(v, v.Start, v.End, &direct)
	if direct.duration == infinity {
		return infinity
	}
	return rates.Fixed + *o.OccasionalDrivers.PayFactor*max(0, used.price(rates)-direct.price(rates))
}

func firstStart(order *model.Order, arrival float64) (start, lateness float64) {
	start = infinity
	due := -infinity
	for _, window := range order.Windows {
		opens, closes := window.Bounds()
		due = max(due, closes)
		if arrival <= closes {
			start = min(start, max(arrival, opens))
		}
	}
	switch {
	case len(order.Windows) == 0:
		return arrival, 0
	case start == infinity && order.LateCostPerHour != nil:
		return arrival, (arrival - due) * *order.LateCostPerHour / 3600
	}
	return start, 0
}
