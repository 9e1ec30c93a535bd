// Package solomon reads the instances of Solomon, "Algorithms for the Vehicle Routing and Scheduling Problems with
// Time Window Constraints", and others in their layout. Distances are rounded down to a tenth.
package solomon

import (
	"regexp"

	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

var tableHeading = regexp.MustCompile(`(?i)CUST[\s\pZ]+NO\.?[\s\pZ]+XCOORD`)

// Detect reports whether a file's beginning is in this format.
func Detect(head string) bool { return tableHeading.MatchString(head) }

// Read returns the problem of the depot and the first so many customers, or of all for 0.
func Read(text string, customers int, limits model.Limits) (*model.Problem, []model.Fault, error) {
	file := textfile.New(text, limits)
	problem := &model.Problem{Profiles: []model.Profile{{ID: "road", Rounding: model.RoundingDownTenth}}}
	van := model.Vehicle{ID: "van", Start: "0", End: "0"}
	for line := range file.Lines() {
		if tableHeading.MatchString(line.Text) {
			break
		}
		if words := line.Words(2); line.Numeric() && len(words) > 1 {
			fleet := file.Row(line, "number of vehicles", "capacity")
			van.Count, van.Capacity = new(file.Count(line.Number, "the number of vehicles", fleet[0], textfile.MaxUnits)), textfile.Units(fleet[1])
			file.Mark(line.Number, "/vehicles/0")
		} else if problem.Name == "" {
			problem.Name = line.Text
		}
	}
	if van.Count == nil {
		file.Fail(0, "the number of vehicles and their capacity are missing above the table of customers")
	}
	for line := range file.Lines() {
		node := len(problem.Locations)
		row := file.Row(line, "customer number", "x", "y", "demand", "ready time", "due date", "service time")
		demand, window, service := row[3], textfile.Window(row[4], row[5]), row[6]
		file.AddLocation(problem, line.Number, row[1], row[2])
		if node > 0 {
			order := textfile.OrderAt(node)
			order.Delivery, order.Windows, order.Service = textfile.Units(demand), []model.Window{window}, service
			problem.Orders = append(problem.Orders, order)
			file.Mark(line.Number, "/orders/%d", node-1)
		} else if van.Shift = window; demand != 0 || service != 0 {
			file.Refuse(line.Number, "the first row is the depot, which can have no demand or service time")
		} else {
			file.Mark(line.Number, "/vehicles/0/shift")
		}
		if node == customers && customers > 0 {
			break
		}
	}
	switch {
	case len(problem.Locations) == 0:
		file.Expect("the depot's row")
	case customers < 0 || customers > len(problem.Orders):
		file.Fail(0, "%d customers were asked for, but the file has %d", customers, len(problem.Orders))
	}
	problem.Vehicles = []model.Vehicle{van}
	return file.Finish(problem)
}
