// Package bench solves benchmark instances and compares the plans with reference values.
//
// A set is declared in a file of its own, which calls register from init. The instances and their reference values
// lie in a folder that the user names.
package bench

import (
	"fmt"
	"math"
	"os"
	"time"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

// Set is a named family of instances.
type Set struct {
	Name, About string
	// Instances lists the set, given the user's folder.
	Instances func(folder string) ([]Instance, error)
	// Cost is what is compared with an instance's reference, or NaN where the two can't be compared.
	// Left out, it is the solution's cost.
	Cost func(Run) float64
	// Columns follow the ones that every set has.
	Columns []Column
}

// Instance is one problem of a set.
type Instance struct {
	Name string
	// Group, if not empty, gives this instance and its like a row of means of their own.
	Group string
	// Reference is the best known cost, or 0 or NaN if there is none.
	Reference float64
	// Record is the instance's row of reference values, for the set's columns to read.
	Record Record
	// TimeLimit, if not 0, applies unless the user gives one.
	TimeLimit time.Duration
	// Read returns a fresh problem. It counts against the time limit.
	Read func() (*model.Problem, error)
}

// Run is one solve of an instance.
type Run struct {
	Instance *Instance
	Problem  *model.Problem
	Solution *model.Solution
	// Seconds runs from before reading the problem to having the checked plan.
	Seconds float64
}

var sets []Set

func register(set Set) { sets = append(sets, set) }

// Catalogue lists the sets.
func Catalogue() grid.Table {
	table := grid.Table{Header: []string{"set", "instances"}}
	for _, set := range sets {
		table.Add(grid.Text(set.Name), grid.Text(set.About))
	}
	return table
}

// readProblem reads a file in any input format.
func readProblem(path string, options formats.Options) (*model.Problem, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	problem, _, err := formats.Read(path, data, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return problem, nil
}

// gap returns by how many percent a cost exceeds a reference, or NaN if there is none.
func gap(cost, reference float64) float64 {
	if reference == 0 {
		return math.NaN()
	}
	return 100 * (cost/reference - 1)
}
