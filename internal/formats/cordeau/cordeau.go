// Package cordeau reads the instances of Cordeau, Gendreau, Laporte and Mercier: with one depot or several, with
// customers that only some types of vehicle may serve, and each with windows or without. Distances are unrounded.
package cordeau

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

// The types of problem. Each has a twin with windows, whose number is withWindows more.
const (
	plain = iota
	periodic
	manyDepots
	siteDependent
	withWindows
)

// mostGroups bounds the depots or types of vehicle, of which a customer's choice is written as bits.
const mostGroups = 50

// Detect reports whether a file's beginning is in this format.
func Detect(head string) bool { return slices.Equal(textfile.Shape(head, 2), []int{4, 2}) }

type instance struct {
	*textfile.File
	problem    *model.Problem
	kind       int
	hasWindows bool
}

// Read returns the file's problem. It has a vehicle for each depot or type, and its nodes keep their numbers.
func Read(text string, limits model.Limits) (*model.Problem, []model.Fault, error) {
	in := &instance{File: textfile.New(text, limits), problem: &model.Problem{}}
	customers := in.readFleet()
	if in.Failed() {
		return in.Finish(nil)
	}
	vehicles := in.problem.Vehicles
	if in.kind != manyDepots {
		in.readDepot(0, vehicles)
	}
	for number := 1; number <= customers && !in.Failed(); number++ {
		in.readCustomer(number)
	}
	for i := 0; in.kind == manyDepots && i < len(vehicles) && !in.Failed(); i++ {
		in.readDepot(customers+1+i, vehicles[i:i+1])
	}
	if !in.Failed() {
		in.ExpectEnd("its last node")
	}
	return in.Finish(in.problem)
}

func (in *instance) readFleet() (customers int) {
	first := in.Expect("the first line")
	header := in.Row(first, "type", "number of vehicles", "number of customers", "number of depots or types")
	kind := in.Count(first.Number, "the type", header[0], textfile.MaxUnits)
	in.kind = kind % withWindows
	in.hasWindows = kind >= withWindows
	count := in.Count(first.Number, "the number of vehicles", header[1], textfile.MaxUnits)
	customers = in.Count(first.Number, "the number of customers", header[2], in.Limits.Jobs)
	groups := in.Count(first.Number, "the number of depots or types", header[3], mostGroups)
	switch {
	case kind >= 2*withWindows:
		in.Refuse(first.Number, "there is no type %d: they go from 0 to 7", kind)
	case in.kind == periodic:
		in.Refuse(first.Number, "the type %d is periodic, and Lastleg plans one day at a time", kind)
	case groups == 0 || in.kind == plain && groups > 1:
		in.Fail(first.Number, "the type %d can't have %d depots or types of vehicle", kind, groups)
	}
	for i := 0; i < groups && !in.Failed(); i++ {
		line := in.Expect("a line for each depot or type")
		row := in.Row(line, "longest duration", "capacity")
		vehicle := model.Vehicle{ID: fmt.Sprint("type", i+1), Count: new(count), Capacity: textfile.Units(row[1])}
		if row[0] != 0 {
			vehicle.MaxDuration = &row[0]
		}
		in.Mark(line.Number, "/vehicles/%d", i)
		in.problem.Vehicles = append(in.problem.Vehicles, vehicle)
	}
	return customers
}

// node is one row.
type node struct {
	line           int
	visit          model.Visit
	demand, visits float64
	// choices are sets of depots or types, as bits from the left.
	choices []float64
}

func (in *instance) readNode(number int) (n node) {
	line := in.Expect(fmt.Sprint("node ", number))
	columns := []string{"number", "x", "y", "service time", "demand", "visits", "number of choices"}
	fixed := len(columns)
	choices := 0
	if words := line.Words(fixed); len(words) >= fixed {
		choices = in.Count(line.Number, "the number of choices", in.Number(line.Number, words[fixed-1]), mostGroups)
	}
	columns = append(columns, slices.Repeat([]string{"choice"}, choices)...)
	if in.hasWindows {
		columns = append(columns, "earliest time", "latest time")
	}
	row := in.Row(line, columns...)
	if row[0] != float64(number) && !in.Failed() {
		in.Fail(line.Number, "expected node %d, but found %v", number, row[0])
	}
	in.AddLocation(in.problem, line.Number, row[1], row[2])
	id := textfile.ID(number)
	in.problem.Locations[len(in.problem.Locations)-1].ID = id

	n = node{line: line.Number, demand: row[4], visits: row[5], choices: row[fixed : fixed+choices]}
	n.visit = model.Visit{Location: id, Service: row[3]}
	if in.hasWindows {
		n.visit.Windows = []model.Window{textfile.Window(row[len(row)-2], row[len(row)-1])}
	}
	return n
}

func (in *instance) readDepot(number int, vehicles []model.Vehicle) {
	depot := in.readNode(number)
	if depot.demand != 0 || depot.visit.Service != 0 {
		in.Refuse(depot.line, "node %d is a depot, which can have no demand or service time", number)
	}
	for i := range vehicles {
		vehicles[i].Start = depot.visit.Location
		vehicles[i].End = depot.visit.Location
		if in.hasWindows {
			vehicles[i].Shift = depot.visit.Windows[0]
		}
	}
}

func (in *instance) readCustomer(number int) {
	customer := in.readNode(number)
	if customer.visits != 1 && !in.Failed() {
		in.Refuse(customer.line, "a customer must be visited once, not %v times", customer.visits)
	}
	order := textfile.OrderAt(number)
	order.Visit = customer.visit
	order.Delivery = textfile.Units(customer.demand)
	order.Skills = in.skillsFor(customer)
	in.Mark(customer.line, "/orders/%d", len(in.problem.Orders))
	in.problem.Orders = append(in.problem.Orders, order)
}

// skillsFor gives the vehicles that may serve a customer a skill named after them, as in "1+3", unless all may.
func (in *instance) skillsFor(customer node) []string {
	vehicles := in.problem.Vehicles
	var allowed []int
	var names []string
	for i := range vehicles {
		if slices.Contains(customer.choices, float64(int64(1)<<(len(vehicles)-1-i))) {
			allowed = append(allowed, i)
			names = append(names, strconv.Itoa(i+1))
		}
	}
	if len(allowed) != len(customer.choices) {
		in.Fail(customer.line, "each choice must be a different one of the %d depots or types: 1, 2, 4 and so on",
			len(vehicles))
	}
	if len(allowed) == 0 || len(allowed) == len(vehicles) {
		return nil
	}
	skill := strings.Join(names, "+")
	for _, i := range allowed {
		if !slices.Contains(vehicles[i].Skills, skill) {
			vehicles[i].Skills = append(vehicles[i].Skills, skill)
		}
	}
	return []string{skill}
}
