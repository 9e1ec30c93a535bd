package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// plan is a morning with an afternoon for each of some scenarios. Nothing changes one once it is made.
type plan struct {
	// morning has an outing for each unit.
	morning    []outing
	afternoons []afternoon
}

// outing is what a unit does in every scenario. Without stops, it stays where it is until the reveal.
type outing struct {
	stops []int32
	// begins is when it leaves its start.
	begins float64
	// leaves holds the departures from its first stops where those were given, and is nil where the search is free.
	leaves []float64
	// closed says that it goes on to its end without waiting for the news.
	closed bool
}

func (o *outing) equals(other *outing) bool {
	return o.begins == other.begins && o.closed == other.closed && slices.Equal(o.stops, other.stops)
}

// afternoon is the rest of the day in one scenario. The orders on no route are left out.
type afternoon struct {
	scenario
	tails []tail
	// score is that of the whole day.
	score search.Score
}

// tail holds the stops that a unit makes after its outing.
type tail struct {
	unit  int32
	stops []int32
}

func (p *plan) score() (mean search.Score) {
	for _, a := range p.afternoons {
		mean.Missing += a.probability * a.score.Missing
		mean.Cost += a.probability * a.score.Cost
	}
	return mean
}

// better returns the better of two plans for the same scenarios, and the first of equals.
func better(first, second *plan) *plan {
	if first == nil || second.score().Beats(first.score()) {
		return second
	}
	return first
}
