// Package sheet reads a day's orders and vehicles from spreadsheets, as people save them.
//
// A file becomes a grid of cells. The row with the most known headings is the header, and makes the grid a table.
// Each row below it is then a record: an order or a vehicle. A value that can be read in two ways is a fault that
// names its row and column; whatever else had to be assumed is a warning.
package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/internal/origin"
	"github.com/lastleg/lastleg/model"
)

// The codes of warnings about spreadsheets.
const (
	CodeColumns       = "columns"        // how each column of a sheet was understood
	CodeUnusedColumns = "unused_columns" // the columns that have no bearing on the plan
	CodeAssumed       = "assumed"        // a reading that the user should confirm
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
	// Provider names the routing server for road times. Without one, travel is estimated.
	Provider string
	// Encoding is that of text files which aren't Unicode. The default is Windows-1252, with a warning.
	Encoding string
}

type reader struct {
	options Options
	limits  model.Limits

	problem  *model.Problem
	origins  origin.Map[place]
	times    []pendingTime
	report   document.Report
	warnings []model.Fault
}

// Read returns the validated problem. The warnings, which are returned with an error too, say how each column was
// understood. The error is model.Faults, whose messages begin with the file, the row and the column.
func Read(orders File, options Options, limits model.Limits) (*model.Problem, []model.Fault, error) {
	limits = limits.OrDefaults()
	r := &reader{options: options, limits: limits, problem: &model.Problem{}, origins: origin.Map[place]{}, report: document.Report{Most: limits.Faults}}
	r.read(orders)
	var faults model.Faults
	for _, fault := range r.report.Faults {
		faults = append(faults, model.Fault(fault))
	}
	if faults != nil {
		return nil, r.warnings, faults
	}
	return r.problem, r.warnings, nil
}

// Detect reports whether a text has a header of orders or of vehicles.
func Detect(head string) bool {
	g, _ := split(lineEnds.Replace(head), likeliestSeparator(lineEnds.Replace(head)), true, headerSearchRows)
	_, ofOrders := findHeader(g, orderHeadings)
	_, ofVehicles := findHeader(g, vehicleHeadings)
	return max(ofOrders, ofVehicles) >= 2
}

func (r *reader) fail(code string, at place, format string, args ...any) {
	r.report.Add(code, "", "%s: %s", at, fmt.Sprintf(format, args...))
}

func (r *reader) stop(code, format string, args ...any) { r.report.Close(code, "", format, args...) }

func (r *reader) warn(code, at, format string, args ...any) {
	r.warnings = append(r.warnings, model.Fault{Code: code, Message: at + ": " + fmt.Sprintf(format, args...)})
}

func (r *reader) mostRows() int { return r.limits.Jobs + headerSearchRows }

func (r *reader) read(file File) {
	orders, vehicles, simple := r.tables(file)
	if len(r.report.Faults) == 0 {
		r.matchLoads(orders, vehicles)
	}
	for _, t := range []*table{orders, vehicles} {
		if t != nil && !t.fromOptions {
			r.describe(t)
		}
	}
	if len(r.report.Faults) > 0 {
		return
	}
	r.addOrders(orders)
	r.addVehicles(vehicles, simple)
	if r.settleTimes() && len(r.problem.Locations) > 0 {
		r.validate()
	}
}

// tables finds the orders and the vehicles. The simple fleet, if there is one, may be the vehicles.
func (r *reader) tables(file File) (orders, vehicles, simple *table) {
	orderGrid, vehicleGrid := r.chooseGrids(file)
	if r.report.Closed() {
		return nil, nil, nil
	}
	fleet := r.options.Fleet
	if fleet != (Fleet{}) {
		index, _ := findHeader(orderGrid, orderHeadings)
		has := func(wanted role) bool {
			return len(orderGrid.rows) > 0 && slices.ContainsFunc(orderGrid.rows[index].cells, func(c cell) bool { return orderHeadings.understand(c.text, nil).role == wanted })
		}
		simple = r.simpleFleet(has(roleX) && !has(roleLat), len(orderGrid.rows)-index-1)
	}
	if vehicles = simple; vehicleGrid != nil {
		vehicles = r.newTable(vehicleGrid, vehicleHeadings, nil)
	}
	var fleetLoads []dimension
	if vehicles != nil {
		fleetLoads = loadsOf(vehicles.all(roleCapacity))
	}
	if orders = r.newTable(orderGrid, orderHeadings, fleetLoads); orders != nil {
		if !r.settleCoordinates(orders) {
			r.failWithoutCoordinates(orders, "")
		} else if len(orders.rows) == 0 {
			r.fail(model.CodeRequired, place{table: orders}, "there are no orders below the header")
		}
	}
	switch {
	case vehicleGrid == nil && fleet.Depot == "":
		r.report.Add(model.CodeRequired, "", "%s: there are no vehicles: give a file or a sheet of vehicles, or a depot with the number of vans", orderGrid.name)
	case vehicleGrid == nil || vehicles == nil:
	case fleet != Fleet{Depot: fleet.Depot}:
		r.fail(model.CodeConflict, place{table: vehicles}, "the vehicles are listed here, so a number of vans, a capacity or a shift can't be given beside them")
	case len(vehicles.rows) == 0:
		r.fail(model.CodeRequired, place{table: vehicles}, "there are no vehicles below the header")
	case !r.settleCoordinates(vehicles) && fleet.Depot == "":
		r.failWithoutCoordinates(vehicles, ", or give a depot")
	}
	return orders, vehicles, simple
}

var pointerInMessage = regexp.MustCompile(`/(orders|vehicles|locations)/\d+[\w/]*`)

// validate checks the sound rows as any problem is checked, and puts its findings in terms of cells.
func (r *reader) validate() {
	sound := len(r.report.Faults) == 0
	warnings, err := r.problem.Validate(r.limits)
	inCells := func(fault model.Fault) model.Fault {
		fault.Message = pointerInMessage.ReplaceAllStringFunc(fault.Message, func(pointer string) string {
			if at, _, found := r.origins.Find(pointer); found {
				return at.String()
			}
			return pointer
		})
		if at, rest, found := r.origins.Find(fault.Pointer); found && at.column == nil && rest != "" {
			return model.Fault{Code: fault.Code, Message: fmt.Sprintf("%s: %s: %s", at, rest[1:], fault.Message)}
		} else if found {
			return model.Fault{Code: fault.Code, Message: fmt.Sprintf("%s: %s", at, fault.Message)}
		}
		return model.Fault{Code: fault.Code, Message: fault.Message}
	}
	var faults model.Faults
	errors.As(err, &faults)
	for _, fault := range faults {
		r.report.Add(fault.Code, "", "%s", inCells(fault).Message)
	}
	for _, warning := range warnings {
		if sound {
			r.warnings = append(r.warnings, inCells(warning))
		}
	}
}

// grids returns the one grid of a text file, or those of a workbook.
func (r *reader) grids(file File, noun string) []*grid {
	name := cmp.Or(file.Name, noun)
	data := document.Unzip(file.Data, min(r.limits.Bytes, r.limits.SpreadsheetBytes), &r.report)
	switch {
	case r.report.Closed():
		return nil
	case IsWorkbook(data):
		return r.readWorkbook(name, data)
	}
	return []*grid{r.readDelimited(name, data)}
}
