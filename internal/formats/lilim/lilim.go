// Package lilim reads the pickup and delivery instances of Li and Lim, "A Metaheuristic for the Pickup and Delivery
// Problem with Time Windows". Distances are unrounded, and a large fixed cost puts fewer vehicles before less distance.
package lilim

import (
	"slices"

	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

const costOfVehicle = 100_000

// task is one row. A pickup names its delivery, and a delivery its pickup.
type task struct {
	line             int
	visit            model.Visit
	demand           float64
	pickup, delivery int
}

// Detect reports whether a file's beginning is in this format.
func Detect(head string) bool { return slices.Equal(textfile.Shape(head, 2), []int{3, 9}) }

// Read returns the file's problem.
func Read(text string, limits model.Limits) (*model.Problem, []model.Fault, error) {
	file, problem := textfile.New(text, limits), &model.Problem{}
	first := file.Expect("the fleet's line")
	fleet := file.Row(first, "number of vehicles", "capacity", "speed")
	// Some of the published files give a speed of 0, and mean 1.
	if speed := fleet[2]; speed != 0 && speed != 1 {
		file.Refuse(first.Number, "the speed must be 1, not %v", speed)
	}
	count := file.Count(first.Number, "the number of vehicles", fleet[0], textfile.MaxUnits)
	tasks := readTasks(file, problem)
	if file.Failed() {
		return file.Finish(nil)
	}
	depot := tasks[0]
	if depot.demand != 0 || depot.visit.Service != 0 || depot.pickup != 0 || depot.delivery != 0 {
		file.Refuse(depot.line, "the first row is the depot, which can have no demand, service time or partner")
	}
	problem.Vehicles = []model.Vehicle{{ID: "van", Count: &count, Start: "0", End: "0", Capacity: textfile.Units(fleet[1]),
		Shift: depot.visit.Windows[0], Costs: &model.Costs{Fixed: costOfVehicle, PerKm: 1000}}}
	file.Mark(first.Number, "/vehicles/0")
	file.Mark(depot.line, "/vehicles/0/shift")
	for node := 1; node < len(tasks); node++ {
		if t := tasks[node]; paired(file, tasks, node) && t.delivery > 0 {
			file.Mark(t.line, "/shipments/%d", len(problem.Shipments))
			file.Mark(tasks[t.delivery].line, "/shipments/%d/delivery", len(problem.Shipments))
			problem.Shipments = append(problem.Shipments, model.Shipment{
				Job: model.Job{ID: textfile.ID(node)}, Load: textfile.Units(t.demand), Pickup: t.visit, Delivery: tasks[t.delivery].visit})
		}
	}
	return file.Finish(problem)
}

func readTasks(file *textfile.File, problem *model.Problem) (tasks []task) {
	for line := range file.Lines() {
		node := len(tasks)
		row := file.Row(line, "task number", "x", "y", "demand", "earliest time", "latest time", "service time", "pickup", "delivery")
		if row[0] != float64(node) && !file.Failed() {
			file.Fail(line.Number, "expected task %d, but found %v: tasks are numbered in order, from 0", node, row[0])
		}
		file.AddLocation(problem, line.Number, row[1], row[2])
		tasks = append(tasks, task{
			line: line.Number, demand: row[3],
			visit:    model.Visit{Location: textfile.ID(node), Windows: []model.Window{textfile.Window(row[4], row[5])}, Service: row[6]},
			pickup:   file.Count(line.Number, "the pickup", row[7], file.Limits.Locations),
			delivery: file.Count(line.Number, "the delivery", row[8], file.Limits.Locations)})
	}
	if len(tasks) == 0 {
		file.Expect("the depot's row")
	}
	return tasks
}

// paired reports whether a task and its partner name each other and move the same load.
func paired(file *textfile.File, tasks []task, node int) bool {
	t := tasks[node]
	switch partner := t.pickup + t.delivery; {
	case (t.pickup == 0) == (t.delivery == 0):
		file.Fail(t.line, "a task must name either its pickup or its delivery")
	case partner >= len(tasks):
		file.Fail(t.line, "there is no task %d", partner)
	case t.delivery > 0 && tasks[partner].pickup != node || t.pickup > 0 && tasks[partner].delivery != node:
		file.Fail(t.line, "task %d names task %d, which doesn't name it back", node, partner)
	case t.delivery > 0 && tasks[partner].demand != -t.demand:
		file.Fail(t.line, "task %d picks up %v, but its delivery on line %d has a demand of %v", node, t.demand, tasks[partner].line, tasks[partner].demand)
	default:
		return true
	}
	return false
}
