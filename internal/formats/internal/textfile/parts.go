package textfile

import (
	"strconv"

	"github.com/lastleg/lastleg/model"
)

// MaxUnits is the greatest count of a vehicle.
const MaxUnits = 1_000_000_000

// ID returns the id of a node and of the order there. The first node's is "0".
func ID(node int) string { return strconv.Itoa(node) }

// AddLocation adds the next node, on a plane.
func (f *File) AddLocation(problem *model.Problem, line int, x, y float64) {
	node := len(problem.Locations)
	f.Count(line, "the number of customers", float64(node), f.Limits.Jobs*2)
	f.Mark(line, "/locations/%d", node)
	problem.Locations = append(problem.Locations, model.Location{ID: ID(node), X: &x, Y: &y})
}

// Window returns the span between two numbers.
func Window(start, end float64) model.Window {
	return model.Window{Start: model.At(start), End: model.At(end)}
}

// Units returns a load in the benchmarks' nameless unit.
func Units(amount float64) model.Load { return model.Load{"units": amount} }

// OrderAt returns the order of a node.
func OrderAt(node int) model.Order {
	return model.Order{Job: model.Job{ID: ID(node)}, Visit: model.Visit{Location: ID(node)}}
}

// Shape returns how many words each of a text's first lines has, or -1 for a line that doesn't begin like a number.
// Counts stop at 99.
func Shape(text string, lines int) (shape []int) {
	for line := range New(text, model.Limits{}).Lines() {
		words := -1
		if line.Numeric() {
			words = len(line.Words(98))
		}
		if shape = append(shape, words); len(shape) == lines {
			break
		}
	}
	return shape
}
