// Package instance compiles a valid problem into the indexed arrays that every search reads.
//
// A node is something a route can stop at. The tasks (orders, pickups and deliveries) come first, numbered so that
// neighbours in space are neighbours in memory; depots, reloads and parking follow. Nothing changes after New, so
// threads share one Instance.
package instance

import (
	"math"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// None stands for a node, job or route that isn't there.
const None = -1

// Instance is a compiled problem.
type Instance struct {
	Problem *model.Problem
	Network *travel.Network
	Jobs    []Job
	Nodes   []Node
	// Tasks counts the nodes that belong to jobs.
	Tasks int
	// Open is the node at the open end of a route. It is no distance from anywhere.
	Open    int32
	Parking []int32
	// Vehicles follow the order of Problem.AllVehicles.
	Vehicles []Vehicle
	Loads    Loads
	// Near lists, for each task, itself and then the tasks nearest to it.
	Near [][]int32
	// Points places the tasks in space: by their coordinates, or by their travel times from three far-flung ones.
	Points [][3]float64
	// Slack is the rounding error, in seconds, that a comparison of times forgives.
	Slack float64
	// DrivingTieBreak is the tiny price a second that Vehicle.Cost adds, so that equal costs go to less driving.
	DrivingTieBreak float64

	grids gridCache
}

// New compiles a valid problem whose profiles need no provider.
func New(problem *model.Problem) *Instance {
	in := &Instance{Problem: problem, Network: travel.New(problem)}
	in.addJobs()
	in.addVehicles()
	in.addServiceTimes()
	in.Loads = in.compileLoads()
	in.Slack = in.timeSlack()
	in.Near = in.nearestTasks()
	in.DrivingTieBreak = in.drivingTieBreak()
	in.connect()
	return in
}

// timeSlack grows with the clock, because a float64 of Unix time resolves only 2e-7 s.
func (in *Instance) timeSlack() float64 {
	horizon := 0.0
	for i := range in.Vehicles {
		horizon = max(horizon, math.Abs(in.Vehicles[i].Earliest))
	}
	for i := range in.Tasks {
		horizon = max(horizon, in.Nodes[i].Open, in.Nodes[i].Release)
	}
	return min(max(1e-7, horizon*4e-15), 1e-5)
}

// Or returns the given value of an optional field, or its default.
func Or[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}

// Limit returns an optional upper limit, which is +Inf when left out.
func Limit(given *float64) float64 { return Or(given, math.Inf(1)) }
