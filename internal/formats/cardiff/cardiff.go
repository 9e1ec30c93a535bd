// Package cardiff reads the instances of Chen, Demir and Huang, "An adaptive large neighborhood search heuristic for
// the vehicle routing problem with time windows and delivery robots". The cost is the routes' duration in minutes.
package cardiff

import (
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

// The files leave these out, and the paper and its authors' note fix them.
const (
	robotsPerVan  = 4
	robotKg       = 10
	usablePayload = 0.5
)

const minute = 60

// Detect reports whether a file's beginning is in this format.
func Detect(head string) bool { return slices.Equal(textfile.Shape(head, 5), []int{1, 1, 1, 1, 1}) }

// Read returns the file's problem.
func Read(text string, limits model.Limits) (*model.Problem, []model.Fault, error) {
	file := textfile.New(text, limits)
	setting := func(what, pointer string) float64 {
		line := file.Expect(what)
		file.Mark(line.Number, "%s", pointer)
		return file.Row(line, what)[0]
	}
	first := file.Expect("the number of customers")
	customers := file.Count(first.Number, "the number of customers", file.Row(first, "the number of customers")[0], file.Limits.MatrixSide-1)
	payload := setting("the van's payload", "/vehicles/0/capacity")
	vanSpeed, robotSpeed := setting("the van's speed", "/profiles/0/speed_kmh"), setting("the robot's speed", "/profiles/1/speed_kmh")
	radius := setting("the robot's radius", "/vehicles/0/assistants/radius")
	if file.Failed() {
		return file.Finish(nil)
	}
	metres := readMatrix(file, customers+1)
	problem := &model.Problem{
		Profiles: []model.Profile{{ID: "van", SpeedKmh: &vanSpeed, Distances: metres}, {ID: "robot", SpeedKmh: &robotSpeed, Distances: metres}},
		Vehicles: []model.Vehicle{{ID: "van", Count: &customers, Start: "0", End: "0",
			Capacity: model.Load{"kg": payload * usablePayload}, Costs: &model.Costs{PerHour: minute},
			Assistants: &model.Assistants{Mode: model.ModeSameStop, Count: new(robotsPerVan), Profile: "robot",
				Capacity: model.Load{"kg": robotKg}, Radius: &radius}}}}
	for node := range customers + 1 {
		readNode(file, problem, node)
	}
	file.ExpectEnd("its last customer")
	return file.Finish(problem)
}

func readMatrix(file *textfile.File, side int) (metres model.Matrix) {
	for i := range side {
		line := file.Expect("the end of the matrix")
		words := line.Words(side)
		if len(words) != side {
			file.Stop(model.CodeMatrixSize, line.Number, "a row of the matrix must have %d distances: the depot's and each customer's", side)
			return nil
		}
		file.Mark(line.Number, "/profiles/0/distances/%d", i)
		file.Mark(line.Number, "/profiles/1/distances/%d", i)
		metres = append(metres, make([]float64, side))
		for j, word := range words {
			metres[i][j] = file.Number(line.Number, word)
		}
	}
	return metres
}

func readNode(file *textfile.File, problem *model.Problem, node int) {
	line := file.Expect("the last customer")
	// The node's number and its postcode come first.
	if words := line.Words(8); len(words) == 8 {
		line.Text = strings.Join(words[2:], " ")
	} else {
		file.Fail(line.Number, "expected number, postcode, robot access, kg, earliest and latest minute, and the van's and the robot's service")
		return
	}
	row := file.Row(line, "robot access", "kg", "earliest", "latest", "van's service", "robot's service")
	window := textfile.Window(row[2]*minute, row[3]*minute)
	problem.Locations = append(problem.Locations, model.Location{ID: textfile.ID(node)})
	if node == 0 {
		problem.Vehicles[0].Shift = window
		file.Mark(line.Number, "/vehicles/0/shift")
		return
	}
	order := textfile.OrderAt(node)
	order.Delivery, order.Windows = model.Load{"kg": row[1]}, []model.Window{window}
	order.Service, order.AssistantService, order.ServedBy = row[4]*minute, new(row[5]*minute), model.ServedByAny
	if row[0] == 0 {
		order.ServedBy = model.ServedByVehicle
	}
	file.Mark(line.Number, "/orders/%d", len(problem.Orders))
	problem.Orders = append(problem.Orders, order)
}
