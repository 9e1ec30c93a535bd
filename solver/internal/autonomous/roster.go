package autonomous

import (
	"context"
	"math"

	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
)

// program is a MIP in which routes share operators.
type program struct {
	*mip.Model
	operators int
	// horizon bounds every time. Times count from origin.
	origin, horizon float64
	binaries        []int
	// rostered lists the needs that the model keeps apart.
	rostered []*need
}

// need is a span of time, between two columns, in which a route holds an operator if the column active is 1.
type need struct {
	route, start, end int
	// active is none for a need that is certain.
	active int
	// earliest and latest bound the span.
	earliest, latest float64
	// heldBy has a binary for each operator, once the need is on the roster.
	heldBy []int
}

func term(column int, value float64) mip.Term { return mip.Term{Index: column, Value: value} }

func (p *program) binary(cost float64) int {
	p.binaries = append(p.binaries, p.AddBinary(cost))
	return p.binaries[len(p.binaries)-1]
}

// roster gives a need an operator, and keeps it clear of the others that this operator has: the paper's eqs. 26 to 31,
// and so eqs. 18 to 22 with the assignment that they lack.
func (p *program) roster(n *need) {
	var choice []mip.Term
	n.heldBy = []int{}
	// Operators are alike, so the k-th need can do with one of the first k.
	for range min(p.operators, len(p.rostered)+1) {
		n.heldBy = append(n.heldBy, p.binary(0))
		choice = append(choice, term(n.heldBy[len(n.heldBy)-1], 1))
	}
	if n.active == none {
		p.AddRow(1, 1, choice...)
	} else {
		p.AddRow(0, 0, append(choice, term(n.active, -1))...)
	}
	for _, other := range p.rostered {
		if other.route == n.route || other.latest <= n.earliest || n.latest <= other.earliest {
			continue
		}
		before, after := p.precedes(n, other), p.precedes(other, n)
		for operator, column := range other.heldBy {
			p.AddRow(-1, mip.Inf, term(before, 1), term(after, 1), term(column, -1), term(n.heldBy[operator], -1))
		}
	}
	p.rostered = append(p.rostered, n)
}

// precedes returns a binary that is 1 only if one need ends before the other starts.
func (p *program) precedes(first, second *need) int {
	column, overlap := p.binary(0), first.latest-second.earliest
	p.AddRow(-mip.Inf, overlap, term(first.end, 1), term(second.start, -1), term(column, overlap))
	return column
}

// sharpen fixes the binaries of a solution and solves for its times again, since a binary that is a millionth off lets
// them slip by that share of the horizon. It returns nil if that was all that made it a solution.
func (p *program) sharpen(ctx context.Context, values []float64) ([]float64, error) {
	for _, column := range p.binaries {
		p.SetBounds(math.Round(values[column]), math.Round(values[column]), column)
	}
	result, err := p.SolveRelaxation(ctx)
	if result.Status != mip.Optimal {
		return nil, err
	}
	return result.Values, err
}

// spans returns when a route holds an operator in a solution, given its needs in any order, as the times that are free
// for it. They are a little wider, for the solver's tolerance.
func (p *program) spans(needs []*need, values []float64) []roadplan.Span {
	const margin = 2e-5
	var held []roadplan.Span
	for _, n := range needs {
		if n.active == none || values[n.active] > 0.5 {
			held = append(
				held,
				roadplan.Span{Start: p.origin + values[n.start] - margin, End: p.origin + values[n.end] + margin},
			)
		}
	}
	return roadplan.Union(held)
}
