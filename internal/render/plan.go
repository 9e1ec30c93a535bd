package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// plan is a solution, with its problem indexed by id.
type plan struct {
	problem *model.Problem
	// whole is the solution as it was made, and solution is what it comes to in the case that is shown.
	whole, solution *model.Solution
	shown           Case
	clock           clock
	orders          map[string]*model.Order
	shipments       map[string]*model.Shipment
	locations       map[string]*model.Location
	vehicles        map[string]*model.Vehicle
	// geographic says that locations have latitudes and longitudes.
	geographic bool
	// days holds the solution's own routes, and then each scenario's.
	days    []day
	drivers map[unit]driver
	cargo   map[unit]*cargo
	// network is made only once a leg's driving time is needed.
	network *travel.Network
	streets Streets
}

// day is one set of routes.
type day struct {
	// scenario counts from 1. It is 0 for the solution's own routes, which with scenarios are the legs common to all.
	scenario   int
	routes     []route
	unassigned []model.Unassigned
}

type route struct {
	*model.Route
	scenario int
	// number counts from 1 within the day.
	number int
	// driver names the unit for people, such as "van 2".
	driver  string
	colour  string
	vehicle *model.Vehicle
	spans   []model.OperatorSpan
}

// backup reports whether it is certain that nobody takes this crowd route.
func (r route) backup() bool { return r.FallbackProbability != nil && *r.FallbackProbability == 1 }

// title heads the route's sheet.
func (r route) title() string {
	if r.backup() {
		return "Backup for " + r.driver
	}
	return r.driver
}

func newPlan(problem *model.Problem, whole *model.Solution, shown Case) *plan {
	solution := shown.realise(problem, whole)
	p := &plan{
		problem: problem, whole: whole, solution: solution, shown: shown, drivers: driversOf(problem, whole),
		orders:    index(problem.Orders, func(o *model.Order) string { return o.ID }),
		shipments: index(problem.Shipments, func(s *model.Shipment) string { return s.ID }),
		locations: index(problem.Locations, func(l *model.Location) string { return l.ID }),
		vehicles:  map[string]*model.Vehicle{},
	}
	for _, vehicle := range problem.AllVehicles() {
		p.vehicles[vehicle.ID] = vehicle
	}
	p.geographic = slices.ContainsFunc(problem.Locations, func(l model.Location) bool { return l.Lat != nil })
	p.clock = newClock(problem, p.geographic)
	p.cargo = p.morningCargo()

	p.addDay(solution.Routes, solution.Unassigned)
	for _, scenario := range solution.Scenarios {
		p.addDay(scenario.Routes, scenario.Unassigned)
	}
	for _, span := range solution.OperatorSpans {
		if routes := p.days[0].routes; span.Route >= 0 && span.Route < len(routes) {
			routes[span.Route].spans = append(routes[span.Route].spans, span)
		}
	}
	return p
}

func index[T any](items []T, id func(*T) string) map[string]*T {
	byID := make(map[string]*T, len(items))
	for i := range items {
		byID[id(&items[i])] = &items[i]
	}
	return byID
}

func (p *plan) addDay(routes []model.Route, unassigned []model.Unassigned) {
	d := day{scenario: len(p.days), unassigned: unassigned}
	for i := range routes {
		who := p.drivers[unitOf(&routes[i])]
		d.routes = append(d.routes, route{
			Route: &routes[i], scenario: d.scenario, number: i + 1, driver: who.name, colour: who.colour,
			vehicle: cmp.Or(p.vehicles[routes[i].Vehicle], &model.Vehicle{}),
		})
	}
	p.days = append(p.days, d)
}

// likeliest returns up to count whole days: the only one, or the likeliest scenarios.
func (p *plan) likeliest(count int) []day {
	if len(p.days) == 1 {
		return p.days
	}
	days := slices.Clone(p.days[1:])
	slices.SortStableFunc(days, func(a, b day) int {
		return cmp.Compare(p.solution.Scenarios[b.scenario-1].Probability, p.solution.Scenarios[a.scenario-1].Probability)
	})
	return days[:min(count, len(days))]
}

// scenarioTitle says who comes in a scenario, and how likely that is.
func (p *plan) scenarioTitle(number int) string {
	scenario := p.whole.Scenarios[number-1]
	return fmt.Sprintf("Scenario %d (%s%%): %s", number, percent(scenario.Probability).Text, whoComes(scenario))
}

func whoComes(scenario model.ScenarioPlan) string {
	if len(scenario.Available) == 0 {
		return "no drivers"
	}
	return strings.Join(scenario.Available, ", ")
}

// task is the work at a stop. It is the zero task at a stop that serves no job.
type task struct {
	model.Job
	visit            model.Visit
	delivers, gets   model.Load
	assistantService *float64
}

func (p *plan) taskAt(stop model.Stop) task {
	order, shipment := p.orders[stop.ID], p.shipments[stop.ID]
	switch {
	case stop.Type == model.StopOrder && order != nil:
		return task{order.Job, order.Visit, order.Delivery, order.Pickup, order.AssistantService}
	case stop.Type == model.StopPickup && shipment != nil:
		return task{Job: shipment.Job, visit: shipment.Pickup, gets: shipment.Load}
	case stop.Type == model.StopDelivery && shipment != nil:
		return task{Job: shipment.Job, visit: shipment.Delivery, delivers: shipment.Load}
	}
	return task{}
}

// stopsOf returns the untimed stops that a job would have had.
func (p *plan) stopsOf(id string) []model.Stop {
	if shipment := p.shipments[id]; shipment != nil {
		return []model.Stop{
			{Type: model.StopPickup, ID: id, Location: shipment.Pickup.Location},
			{Type: model.StopDelivery, ID: id, Location: shipment.Delivery.Location},
		}
	}
	stop := model.Stop{Type: model.StopOrder, ID: id}
	stop.Location = p.taskAt(stop).visit.Location
	return []model.Stop{stop}
}

func servesJob(stop model.Stop) bool {
	return stop.Type == model.StopOrder || stop.Type == model.StopPickup || stop.Type == model.StopDelivery
}

// visits counts the route's orders, pickups and deliveries, with those of its sorties.
func (r route) visits() int {
	count := 0
	for _, stop := range r.Stops {
		if servesJob(stop) {
			count++
		}
	}
	for _, sortie := range r.Sorties {
		count += len(sortie.Stops)
	}
	return count
}

func (p *plan) title() string { return cmp.Or(p.problem.Name, "Plan") }

func loadText(load model.Load) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(load)) {
		if amount := grid.Number(load[name], 3).Text; amount != "0" {
			parts = append(parts, amount+" "+name)
		}
	}
	return strings.Join(parts, ", ")
}

func reasonText(job model.Unassigned) string {
	parts := make([]string, len(job.Reasons))
	for i, reason := range job.Reasons {
		parts[i] = strings.TrimSuffix(reason.Code+": "+reason.Message, ": ")
	}
	return strings.Join(parts, "; ")
}

func money(amount float64) grid.Cell { return grid.Fixed(amount, 2) }

func percent(share float64) grid.Cell { return grid.Number(100*share, 2) }

// counter leaves a number that counts from 1 empty when it is 0.
func counter(n int) grid.Cell {
	if n == 0 {
		return grid.Cell{}
	}
	return grid.Int(n)
}
