package branchprice

import "math"

// column is a route of one class. Its path may visit an order more than once.
type column struct {
	fleet, class int
	path         []uint8
	orders       orderSet
	cost         float64
}

func (c *column) elementary() bool { return c.orders.size() == len(c.path) }

// row is a constraint of the master beside those that serve each order once. It has one kind of coefficient.
// Nodes share rows, so a row never changes.
type row struct {
	lower, upper float64
	role         role
	// perClass is what a route of each class counts, and perOmission what leaving out each order does.
	perClass, perOmission []float64
	// perArc is what each use of an arc counts.
	perArc func(fleet, from, to int) float64
	// A subset-row cut counts every second visit to its members, but forgets a first visit on leaving its memory.
	members, memory orderSet
}

type role int

const (
	roleRule role = iota
	roleBranch
	roleCapacityCut
	roleSubsetCut
)

func (r *row) isCut() bool { return r.role == roleCapacityCut || r.role == roleSubsetCut }

func (r *row) within(lower, upper float64) *row {
	bounded := *r
	bounded.lower = lower
	bounded.upper = upper
	return &bounded
}

func (r *row) coefficient(c *column, depot int) float64 {
	switch {
	case r.perClass != nil:
		return r.perClass[c.class]
	case r.perArc != nil:
		sum := 0.0
		for from, to := range arcsOf(c.path, depot) {
			sum += r.perArc(c.fleet, from, to)
		}
		return sum
	case r.role == roleSubsetCut && r.members.meets(&c.orders):
		return r.pairsIn(c.path)
	}
	return 0
}

func (r *row) pairsIn(path []uint8) float64 {
	pairs := 0.0
	open := false
	for _, order := range path {
		switch {
		case !r.memory.has(int(order)):
			open = false
		case r.members.has(int(order)):
			if open {
				pairs++
			}
			open = !open
		}
	}
	return pairs
}

// activity is the row's value in a solution of the master.
func (r *row) activity(s *relaxation) float64 {
	sum := 0.0
	for _, used := range s.used {
		sum += used.value * r.coefficient(used.column, len(s.omitted))
	}
	for order, weight := range r.perOmission {
		sum += weight * s.omitted[order]
	}
	return sum
}

// ruleRows bound each class's routes, keep ranks free of gaps, and hold the weight left out to that of the first plan.
func (t *tree) ruleRows() []*row {
	var rows []*row
	orders := len(t.problem.Orders)
	for f, fleet := range t.problem.Fleets {
		for i, c := range t.networks[f].classes {
			count := float64(min(fleet.Classes[i].Count, orders))
			r := &row{lower: -inf, upper: count, perClass: make([]float64, t.classes)}
			r.perClass[c.index] = 1
			if fleet.Ranked && i > 0 {
				r.perClass[c.index-1] = -count
				r.upper = 0
			}
			rows = append(rows, r)
		}
	}
	if t.omittable > 0 {
		r := &row{lower: -inf, upper: float64(t.omittable), perOmission: make([]float64, orders)}
		for i, order := range t.problem.Orders {
			r.perOmission[i] = float64(order.Weight)
		}
		rows = append(rows, r)
	}
	return rows
}

// fractionality is the distance to the nearest whole number.
func fractionality(value float64) float64 { return math.Abs(value - math.Round(value)) }
