package jobs

import (
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
)

// The kinds of message from a worker to its solver.
const (
	kindOrder = "order"
	kindStop  = "stop" // asks for the best plan now
)

// The kinds of message from the solver.
const (
	kindNews     = "news"     // a jobstore.Update
	kindSolving  = "solving"  // the time limit is running
	kindFetching = "fetching" // it has stopped running, and a provider is being asked again
	kindVerdict  = "verdict"  // the last message
)

// order is everything that a solver starts from. Documents travel as they are stored, so the server never unpacks them.
type order struct {
	// Began is when the worker took the job up.
	Began time.Time
	// Spent is how much of the time limit earlier attempts used.
	Spent        time.Duration
	PlanInterval time.Duration
	Memory       int64
	// Cores is how many the job's threads may use, if that is fewer than it asks for, and otherwise 0.
	Cores     int
	Providers []string
	MapFolder string

	Problem, Warnings jobstore.Packed
	// Resolved and Resume are the road times and the plan of an earlier attempt.
	Resolved, Resume jobstore.Packed
}

// verdict is how a solver ended. With neither field set, the last plan that it sent is the result.
type verdict struct {
	Interrupted bool
	Failure     *jobstore.Failure
}

// The codes of a job's failure.
const (
	CodeInvalidProblem = "invalid_problem"
	CodeTravelFailed   = "travel_failed"
	CodeOutOfMemory    = "out_of_memory"
	CodeTimeout        = "timeout"
	codeFailedCheck    = "failed_check"
	codeSolverError    = "solver_error"
	codeSolverCrashed  = "solver_crashed"
)

// CodeNoGeometry is the warning on a plan whose shapes were asked for and couldn't be had.
const CodeNoGeometry = "no_geometry"
