// Package sheet reads a day's orders and vehicles from spreadsheets, as people save them.
//
// A file becomes a grid of cells. The row with the most known headings is the header, and makes the grid a table. The
// user's mapping overrules the headings, and their corrections the cells. Each row is then a record: an order or a
// vehicle. A value that can be read in two ways is a fault that names its row and column, and so is an unused column
// without which the plan would be wrong. Whatever else had to be assumed is a warning.
package sheet

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/internal/origin"
	"github.com/lastleg/lastleg/model"
)

// The codes of warnings about spreadsheets.
const (
	CodeColumns       = "columns"        // how each column of a sheet was understood
	CodeUnusedColumns = "unused_columns" // the columns that have no bearing on the plan
	CodeAssumed       = "assumed"        // a reading that the user should confirm
	CodeSkippedRow    = "skipped_row"    // a row that a correction leaves out
)

// The codes of faults that only spreadsheets have.
const (
	CodeUnclearColumn = "unclear_column" // an unused column that may matter; a warning where the plan holds without it
	CodeUnknownColumn = "unknown_column" // a key of the mapping that names no column
	CodeSwapped       = "swapped_coordinates"
)

// File is a CSV, TSV or XLSX file. Its name is only for messages.
type File struct {
	Name string
	Data []byte
}

// Options say what the file of orders leaves open.
type Options struct {
	// Vehicles is the file of vehicles, unless they are a sheet beside the orders or a Fleet.
	Vehicles *File
	Fleet    Fleet
	// Service is the time at each order that gives none: "5 min". A bare number is in minutes.
	Service string
	// Provider names the routing server for road times. Without one, travel is estimated.
	Provider string
	// Encoding is that of text files which aren't Unicode. The default is Windows-1252, with a warning.
	Encoding    string
	Mapping     *Mapping
	Corrections *Corrections
}

type reader struct {
	options Options
	limits  model.Limits
	findings

	// opened holds the sheets whose header was found, even if they have faults.
	opened  []*table
	problem *model.Problem
	origins origin.Map[place]
	times   []pendingTime
	// skills holds the first spelling of each skill, by its lower case.
	skills map[string]string
}

// Read returns the validated problem. The warnings, which are returned with an error too, say how each column was
// understood. The error is model.Faults, whose messages begin with the file, the row and the column.
func Read(orders File, options Options, limits model.Limits) (*model.Problem, []model.Fault, error) {
	r := readSheets(orders, options, limits)
	if len(r.faults) > 0 {
		return nil, plainFaults(r.warnings), model.Faults(plainFaults(r.faults))
	}
	return r.problem, plainFaults(r.warnings), nil
}

func readSheets(orders File, options Options, limits model.Limits) *reader {
	limits = limits.OrDefaults()
	r := &reader{
		options: options, limits: limits, findings: findings{most: limits.Faults},
		problem: &model.Problem{}, origins: origin.Map[place]{}, skills: map[string]string{},
	}
	r.read(orders)
	r.conclude()
	return r
}

// Detect reports whether a text has a header of orders or of vehicles.
func Detect(head string) bool {
	g, _ := split(lineEnds.Replace(head), likeliestSeparator(lineEnds.Replace(head)), true, headerSearchRows)
	_, ofOrders := findHeader(g, orderHeadings)
	_, ofVehicles := findHeader(g, vehicleHeadings)
	return max(ofOrders, ofVehicles) >= 2 || isListOfAddresses(g)
}

func (r *reader) mostRows() int { return r.limits.Jobs + headerSearchRows }

func (r *reader) read(file File) {
	orders, vehicles, simple := r.tables(file)
	if r.failures == 0 {
		r.matchLoads(orders, vehicles)
	}
	r.askAboutUnused(orders, vehicles)
	for _, t := range []*table{orders, vehicles} {
		if t != nil && !t.fromOptions {
			r.describe(t)
		}
	}
	if r.failures > 0 {
		return
	}
	r.addOrders(orders)
	r.addVehicles(vehicles, simple)
	if len(vehicles.all(placeRoles...)) == 0 && simple != nil {
		r.refuseSwappedSheets(orders, simple)
	} else {
		r.refuseSwappedSheets(orders, vehicles)
	}
	if r.settleTimes() && len(r.problem.Locations) > 0 {
		r.validate()
	}
}

// tables finds the orders and the vehicles. The simple fleet, if there is one, may be the vehicles.
func (r *reader) tables(file File) (orders, vehicles, simple *table) {
	orderGrid, vehicleGrid := r.chooseGrids(file)
	if r.closed {
		return nil, nil, nil
	}
	var fleetLoads []dimension
	if vehicleGrid != nil {
		vehicles = r.newTable(vehicleGrid, vehicleHeadings, nil)
	}
	if vehicles != nil {
		fleetLoads = loadsOf(vehicles.all(roleCapacity))
	} else {
		capacities, _ := r.options.Fleet.capacities() // simpleFleet reports what can't be read
		for _, entry := range capacities {
			fleetLoads = append(fleetLoads, entry.load)
		}
	}
	orders = r.newTable(orderGrid, orderHeadings, fleetLoads)
	switch {
	case orders == nil:
	case !r.settlePlaces(orders):
		r.failWithoutPlaces(orders, "")
	case len(orders.rows) == 0:
		r.fail(model.CodeRequired, place{table: orders}, "there are no orders below the header")
	}
	if r.options.Fleet != (Fleet{}) && orders != nil {
		simple = r.simpleFleet(orders.find(roleX) != nil, len(orders.rows))
	}
	if vehicleGrid == nil {
		r.requireSimpleFleet(orderGrid)
		return orders, simple, simple
	}
	if vehicles != nil {
		r.requireVehicles(vehicles)
	}
	return orders, vehicles, simple
}

func (r *reader) requireSimpleFleet(orders *grid) {
	if len(r.options.Mapping.of(vehicleHeadings)) > 0 || len(r.options.Corrections.of(vehicleHeadings)) > 0 {
		r.fail(model.CodeConflict, place{}, "the mapping or a correction is for a sheet of vehicles, and there is none")
	}
	if r.options.Fleet.Depot == "" {
		fault := r.fail(model.CodeRequired, place{},
			"%s: there are no vehicles: give a file or a sheet of vehicles, or a depot with the number of vans", orders.name)
		fault.at = place{table: &table{fromOptions: true}, column: &column{field: "depot"}}
	}
}

func (r *reader) requireVehicles(vehicles *table) {
	switch fleet := r.options.Fleet; {
	case fleet != Fleet{Depot: fleet.Depot}:
		r.fail(model.CodeConflict, place{table: vehicles},
			"the vehicles are listed here, so a number of vans, a capacity, a shift, a break or costs can't be given beside them")
	case len(vehicles.rows) == 0:
		r.fail(model.CodeRequired, place{table: vehicles}, "there are no vehicles below the header")
	case !r.settlePlaces(vehicles) && fleet.Depot == "":
		r.failWithoutPlaces(vehicles, ", or give a depot")
	}
}

var pointerInMessage = regexp.MustCompile(`/(orders|vehicles|locations)/\d+[\w/]*`)

// validate checks the sound rows as any problem is checked, and puts its findings in terms of cells.
func (r *reader) validate() {
	sound := r.failures == 0
	warnings, err := r.problem.Validate(r.limits)
	faults, _ := errors.AsType[model.Faults](err)
	for _, fault := range faults {
		at, message := r.inCells(fault)
		r.fail(fault.Code, at, "%s", message)
	}
	for _, warning := range warnings {
		if !sound {
			break
		}
		at, message := r.inCells(warning)
		found := r.warn(warning.Code, at, "%s", message)
		if warning.Code == model.CodeFarLocation && strings.Contains(message, "swapped") && at.table != nil && len(at.table.all(placeRoles...)) > 0 {
			i := slices.IndexFunc(at.table.rows, func(source row) bool { return source.number == at.row })
			found.fixes = []Fix{at.table.swapCells(at.table.rows[i])}
		}
	}
}

func (r *reader) inCells(fault model.Fault) (at place, message string) {
	message = pointerInMessage.ReplaceAllStringFunc(fault.Message, func(pointer string) string {
		if at, _, found := r.origins.Find(pointer); found {
			return at.String()
		}
		return pointer
	})
	at, rest, found := r.origins.Find(fault.Pointer)
	if found && at.column == nil && rest != "" {
		message = rest[1:] + ": " + message
	}
	return at, message
}

// grids returns the one grid of a text file, or those of a workbook.
func (r *reader) grids(file File, noun string) []*grid {
	name := cmp.Or(file.Name, noun)
	report := document.Report{Most: 1}
	data := document.Unzip(file.Data, min(r.limits.Bytes, r.limits.SpreadsheetBytes), &report)
	switch {
	case report.Closed():
		r.stop(report.Faults[0].Code, "%s", report.Faults[0].Message)
		return nil
	case r.closed:
		return nil
	case IsWorkbook(data):
		return r.readWorkbook(name, data)
	}
	return []*grid{r.readDelimited(name, data)}
}
