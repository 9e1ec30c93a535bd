package rendezvous_test

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// sum is a constant, at index 0, plus multiples of a program's variables.
type sum [48]float64

func constant(value float64) sum { return sum{value} }

func (s sum) plus(other sum, times float64) sum {
	for i := range s {
		s[i] += times * other[i]
	}
	return s
}

func (s sum) later(seconds float64) sum { s[0] += seconds; return s }

// program minimises prices × variables, none of them negative, while no row is negative.
type program struct {
	prices    sum
	variables int
	rows      []sum
	values    sum
}

func (p *program) variable(price float64) (v sum) {
	p.variables++
	p.prices[p.variables] = price
	v[p.variables] = 1
	return v
}

func (p *program) atMost(low, high sum) {
	if row := high.plus(low, -1); !math.IsInf(row[0], 1) {
		p.rows = append(p.rows, row)
	}
}

// solve is the dual simplex method on a dictionary that begins with the variables' own rows, by Bland's rule.
func (p *program) solve() bool {
	rows := make([]sum, p.variables, p.variables+len(p.rows))
	for i := range rows {
		rows[i][i+1] = 1
	}
	rows = append(rows, p.rows...)
	for {
		broken := slices.IndexFunc(rows, func(row sum) bool { return row[0] < -1e-9 })
		if broken < 0 {
			p.values[0] = 1
			for i := range p.variables {
				p.values[i+1] = rows[i][0]
			}
			return true
		}
		pivot := rows[broken]
		column := 0
		for j := 1; j <= p.variables; j++ {
			if pivot[j] > 1e-9 && (column == 0 || p.prices[j]/pivot[j] < p.prices[column]/pivot[column]-1e-12) {
				column = j
			}
		}
		if column == 0 {
			return false
		}
		substitute := func(row *sum) {
			if times := row[column] / pivot[column]; times != 0 {
				*row = row.plus(pivot, -times)
				row[column] = times
			}
		}
		for i := range rows {
			substitute(&rows[i])
		}
		substitute(&p.prices)
	}
}

func (p *program) value(s sum) (value float64) {
	for i := range s {
		value += s[i] * p.values[i]
	}
	return value
}

// timing writes the times of a shape as sums of waits, which are the variables.
type timing struct {
	program
	*exhaustive
	windows []int
	release float64
}

type times struct{ arrival, start, departure sum }

func (t *timing) idling(byAssistant bool) float64 {
	return (t.rates(byAssistant).PerHour + t.rates(byAssistant).PerWaitingHour) / 3600
}

func (t *timing) stay(order int, arrival sum, byAssistant bool) times {
	start := arrival.plus(t.variable(t.idling(byAssistant)), 1)
	service := 0.0
	if order >= 0 {
		o := t.problem.Orders[order]
		service = o.Service
		if t.vehicle.Type != "" && len(o.ServiceByType) > 0 {
			service = o.ServiceByType[t.vehicle.Type]
		}
		if byAssistant {
			service = valueOr(o.AssistantService, service)
		}
		t.keepWindow(o, t.windows[order], start)
		t.release = max(t.release, valueOr(o.Release, model.Time{}).Seconds)
	}
	departure := start.plus(t.variable(t.idling(byAssistant)), 1)
	if byAssistant {
		t.atMost(departure, arrival.later(valueOr(t.crew.MaxWait, math.Inf(1))))
	}
	return times{arrival, start, departure.later(service)}
}

func (t *timing) keepWindow(o model.Order, chosen int, start sum) {
	if len(o.Windows) == 0 {
		return
	}
	opens, closes := o.Windows[chosen].Bounds()
	end := constant(closes)
	if o.LateCostPerHour != nil &&
		!slices.ContainsFunc(o.Windows, func(w model.Window) bool { return w.End.Seconds > closes }) {
		end = end.plus(t.variable(*o.LateCostPerHour/3600), 1)
	}
	t.atMost(constant(opens), start)
	t.atMost(start, end)
}

// timetable returns the shape as a route with its cheapest times, given each order's window.
func (x *exhaustive) timetable(windows []int) (model.Route, bool) {
	t := &timing{exhaustive: x, windows: windows}
	earliest, latest := x.vehicle.Shift.Bounds()
	now := t.variable(0).later(max(0, earliest))
	var stops []times
	for at, stop := range x.stops {
		if at > 0 {
			seconds, _ := x.leg(x.stops[at-1].Location, stop.Location, false)
			now = now.later(seconds)
		}
		stops = append(stops, t.stay(stop.order, now, false))
		now = stops[at].departure
	}
	t.atMost(now, constant(latest))
	t.atMost(now, stops[0].arrival.later(valueOr(x.vehicle.MaxDuration, math.Inf(1))))
	var sorties []func() model.Sortie
	for who, duty := range x.duties {
		var aboard sum
		for _, out := range duty {
			sorties = append(sorties, t.sortie(who, out, stops, &aboard))
		}
	}
	t.atMost(constant(t.release), stops[0].start)
	route := model.Route{Vehicle: x.vehicle.ID, Cost: math.NaN(), Distance: math.NaN(), Duration: math.NaN()}
	if !t.solve() {
		return route, false
	}
	for at, stop := range x.stops {
		route.Stops = append(route.Stops, t.timed(stop, stops[at]))
	}
	for _, sortie := range sorties {
		route.Sorties = append(route.Sorties, sortie())
	}
	return route, true
}

func (t *timing) timed(v visit, at times) model.Stop {
	v.Arrival = t.value(at.arrival)
	v.Start = t.value(at.start)
	v.Departure = t.value(at.departure)
	return v.Stop
}

// sortie states a sortie's rules, and returns a function that writes it out once they are solved.
func (t *timing) sortie(who int, out trip, stops []times, aboard *sum) func() model.Sortie {
	leaves := stops[out.launch].arrival.plus(t.variable(0), 1).later(t.crew.LaunchTime)
	t.atMost(aboard.later(t.crew.LaunchTime), leaves)
	t.atMost(leaves, stops[out.launch].departure)
	now := leaves
	from := t.stops[out.launch].Location
	var calls []times
	for k, order := range out.orders {
		t.atMost(constant(valueOr(t.problem.Orders[order].Release, model.Time{}).Seconds), leaves)
		seconds, _ := t.leg(from, t.problem.Orders[order].Location, true)
		calls = append(calls, t.stay(order, now.later(seconds), true))
		now = calls[k].departure
		from = t.problem.Orders[order].Location
	}
	seconds, _ := t.leg(from, t.stops[out.recovery].Location, true)
	returns := now.later(seconds)
	met := returns.plus(t.variable(t.idling(true)), 1)
	*aboard = met.later(t.crew.RecoveryTime)
	t.atMost(stops[out.recovery].arrival, met)
	t.atMost(met, returns.later(valueOr(t.crew.MaxWait, math.Inf(1))))
	t.atMost(*aboard, stops[out.recovery].departure)
	return func() model.Sortie {
		s := model.Sortie{
			Assistant:   who,
			LaunchStop:  out.launch,
			RecoverStop: out.recovery,
			Departure:   t.value(leaves),
			Arrival:     t.value(returns),
			Distance:    math.NaN(),
		}
		for k, order := range out.orders {
			s.Stops = append(s.Stops, t.timed(t.orderVisit(order), calls[k]))
		}
		return s
	}
}
