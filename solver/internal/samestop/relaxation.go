package samestop

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/mip"
)

// relaxation is a linear program that chooses visits and legs, and knows of time only what rules out a single one:
//
//	each order is in one visit, or is left out;
//	as many legs enter and leave each place as there are visits there;
//	the visits at the start number from the fewest routes to the most;
//	a set of places is entered at least as often as any one order is served from it (the cuts).
//
// Visits, legs and cuts are added as they are needed.
type relaxation struct {
	*network
	model *mip.Model
	// scale turns the model's costs, which are of a size that suits HiGHS, into the plan's.
	scale   float64
	columns []column
	cuts    []cut
	// The first of the rows of each sort. Each order's own row has its number.
	entering, leaving, routes, missing, firstCut int
}

// column is a leg, a visit or, with neither place, the leaving out of an order.
type column struct {
	// from is none for a visit, whose place is to.
	from, to int
	orders   []int32
}

type cut struct {
	inside []bool
	order  int32
}

// coefficient is a column's share in the entries less the services.
func (c *cut) coefficient(of *column) float64 {
	switch {
	case of.to == none || !c.inside[of.to]:
		return 0
	case of.from == none && slices.Contains(of.orders, c.order):
		return -1
	case of.from != none && !c.inside[of.from]:
		return 1
	}
	return 0
}

// relax returns the prices with the best bound that it reaches before ctx ends, or nil. ceiling is the cost of a plan.
func (n *network) relax(ctx context.Context, ceiling float64) (*prices, error) {
	model, err := mip.New(mip.Options{})
	if err != nil {
		return nil, err
	}
	defer model.Close()
	const modelCeiling = 1e4
	r := &relaxation{network: n, model: model, scale: cmp.Or(ceiling, 1) / modelCeiling}
	r.addRows()
	r.addFirstColumns(2 * modelCeiling * r.scale)
	var best *prices
	for !mip.Due(ctx) {
		result, err := model.SolveRelaxation(ctx)
		if err != nil || result.Status != mip.Optimal {
			return best, err
		}
		p := r.pricesOf(result.Duals)
		added := r.addColumns(p)
		if best == nil || p.bound >= best.bound {
			best = p
		}
		if !added && !r.addCuts(result.Values) {
			break
		}
	}
	return best, nil
}

func (r *relaxation) addRows() {
	add := func(count int, lower, upper float64) (first int) {
		first = r.model.Rows()
		for range count {
			r.model.AddRow(lower, upper)
		}
		return first
	}
	add(r.orders, 1, 1)
	r.entering = add(r.end+1, 0, 0)
	r.leaving = add(r.end+1, 0, 0)
	r.routes = add(1, float64(r.minRoutes), float64(r.units))
	r.missing = add(1, -mip.Inf, r.allowance)
	r.firstCut = r.model.Rows()
}

// addFirstColumns makes the program feasible, with columns that are too dear to stay where no real one does.
func (r *relaxation) addFirstColumns(dear float64) {
	for order := range r.orders {
		omission := column{none, none, []int32{int32(order)}}
		r.add(omission, dear)
		if !r.needed(order) {
			r.add(omission, min(dear, r.in.Jobs[order].Penalty), mip.Term{
				Index: r.missing, Value: r.missingWeight(order),
			})
		}
	}
	r.add(column{from: none, to: r.start}, dear)
	r.add(column{from: r.start, to: r.end}, dear)
	r.add(column{from: none, to: r.end}, 0)
	const nearest = 5
	vertices := make([]int, r.end+1)
	for from, costs := range r.legs {
		for to := range vertices {
			vertices[to] = to
		}
		slices.SortStableFunc(vertices, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
		for rank, to := range vertices {
			if (rank < nearest || from == r.start || to == r.end) && costs[to] < dear {
				r.add(column{from: from, to: to}, costs[to])
			}
		}
	}
}

// missingWeight is what leaving out an order takes of the allowance.
func (r *relaxation) missingWeight(order int) float64 {
	if len(r.hostsOf[order]) == 0 {
		return 0
	}
	return r.in.Jobs[order].Weight
}

func (r *relaxation) add(c column, cost float64, terms ...mip.Term) {
	term := func(row int, value float64) {
		if value != 0 {
			terms = append(terms, mip.Term{Index: row, Value: value})
		}
	}
	for _, order := range c.orders {
		term(int(order), 1)
	}
	switch {
	case c.to == none:
	case c.from != none:
		term(r.leaving+c.from, 1)
		term(r.entering+c.to, 1)
	case c.to == r.start:
		term(r.leaving+c.to, -1)
		term(r.routes, 1)
	case c.to == r.end:
		term(r.entering+c.to, -1)
	default:
		term(r.entering+c.to, -1)
		term(r.leaving+c.to, -1)
	}
	for i := range r.cuts {
		term(r.firstCut+i, r.cuts[i].coefficient(&c))
	}
	r.model.AddColumn(mip.Column{Cost: cost / r.scale, Upper: mip.Inf, Terms: terms})
	r.columns = append(r.columns, c)
}

// addColumns adds each place's best leg and visit if they would lower the cost, and lowers the prices' bound by all
// that such columns could save.
func (r *relaxation) addColumns(p *prices) (added bool) {
	tolerance := 1e-6 * r.scale
	for vertex := range r.end + 1 {
		leg := 0.0
		visit := 0.0
		var bestLeg, bestVisit column
		var visitCost float64
		for to, reduced := range p.legs[vertex] {
			if reduced < leg {
				leg = reduced
				bestLeg = column{from: vertex, to: to}
			}
		}
		for i := range r.types {
			if orders, cost, reduced := p.bestVisit(&r.types[i], vertex); reduced < visit {
				visit = reduced
				visitCost = cost
				bestVisit = column{none, vertex, orders}
			}
		}
		p.concede(r.maxVisits(vertex) * (leg + visit))
		if leg < -tolerance {
			r.add(bestLeg, r.legs[vertex][bestLeg.to])
		}
		if visit < -tolerance {
			r.add(bestVisit, visitCost)
		}
		added = added || math.Min(leg, visit) < -tolerance
	}
	return added
}
