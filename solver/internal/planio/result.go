// Package planio turns a problem's initial routes and a solution's routes into plans that a search can start from, and
// a search's plan into a solution.
package planio

import (
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

const none = instance.None

var infinity = math.Inf(1)

// Result is a finished plan.
type Result struct {
	Plan working.Plan
	// Score includes the tie-break on driving, a ten-millionth of the cost at most.
	Score search.Score
	// Warnings say how the initial routes were repaired.
	Warnings []model.Fault
	// InsertionCosts holds, for each job that is left out, what its cheapest position would cost: +Inf if there is
	// none, and NaN if time ran out before it was tried.
	InsertionCosts []float64
}
