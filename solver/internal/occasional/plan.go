package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// plan is a first stage with a recourse for each of some scenarios. Nothing changes one once it is made.
type plan struct {
	// prefixes is the first stage, by unit.
	prefixes  []prefix
	recourses []recourse
}

// prefix is what a unit does in every scenario. Without stops, it stays where it is until the reveal.
type prefix struct {
	stops []int32
	// begins is when it leaves its start.
	begins float64
	// departures holds those from its first stops where the problem gave them, and is nil where the search is free.
	departures []float64
	// closed says that it goes on to its end without waiting for the news.
	closed bool
}

func (p *prefix) equals(other *prefix) bool {
	return p.begins == other.begins && p.closed == other.closed && slices.Equal(p.stops, other.stops)
}

// recourse is the second stage in one scenario. The orders on no route are left out.
type recourse struct {
	scenario
	tails []tail
	// score is that of both stages together.
	score search.Score
}

// tail holds the stops that a unit makes after its prefix.
type tail struct {
	unit  int32
	stops []int32
}

func (p *plan) score() (mean search.Score) {
	for _, r := range p.recourses {
		mean.Missing += r.probability * r.score.Missing
		mean.Cost += r.probability * r.score.Cost
	}
	return mean
}

// withWholeRoutes returns one of the plan's recourses with its units' whole routes for tails.
func (p *plan) withWholeRoutes(r recourse) recourse {
	routes := make([][]int32, len(p.prefixes))
	for u := range routes {
		routes[u] = p.prefixes[u].stops
	}
	for _, t := range r.tails {
		routes[t.unit] = slices.Concat(routes[t.unit], t.stops)
	}
	r.tails = nil
	for u, stops := range routes {
		if len(stops) > 0 {
			r.tails = append(r.tails, tail{int32(u), stops})
		}
	}
	return r
}

// better returns the better of two plans for the same scenarios, and the first of equals. The first may be nil.
func better(first, second *plan) *plan {
	if first == nil || second.score().Beats(first.score()) {
		return second
	}
	return first
}
