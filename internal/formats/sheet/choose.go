package sheet

import (
	"regexp"
	"slices"

	"github.com/lastleg/lastleg/model"
)

var worksheetNames = map[*headings]*regexp.Regexp{
	orderHeadings:   regexp.MustCompile(`(?i)order|deliver|stops|jobs|commande|livraison|auftr|pedido`),
	vehicleHeadings: regexp.MustCompile(`(?i)v[eé]h[ií]c|fleet|vans|trucks|fahrzeug|flotte|fuhrpark`),
}

// kindOf tells a grid of orders from one of vehicles by its name or, failing that, by its headings.
// It returns nil for one that is neither.
func kindOf(g *grid) *headings {
	_, ofOrders := findHeader(g, orderHeadings)
	_, ofVehicles := findHeader(g, vehicleHeadings)
	switch {
	case max(ofOrders, ofVehicles) < 2:
		return nil
	case worksheetNames[vehicleHeadings].MatchString(g.worksheet):
		return vehicleHeadings
	case ofVehicles > ofOrders && !worksheetNames[orderHeadings].MatchString(g.worksheet):
		return vehicleHeadings
	}
	return orderHeadings
}

// chooseGrids returns the orders, and the vehicles if they are in a sheet.
func (r *reader) chooseGrids(file File) (orders, vehicles *grid) {
	grids := r.grids(file, "orders")
	if r.report.Closed() {
		return nil, nil
	}
	if orders = r.choose(grids, orderHeadings, file); r.options.Vehicles != nil {
		if others := r.grids(*r.options.Vehicles, "vehicles"); !r.report.Closed() {
			vehicles = r.choose(others, vehicleHeadings, *r.options.Vehicles)
		}
	} else if rest := slices.DeleteFunc(slices.Clone(grids), func(g *grid) bool { return g == orders || kindOf(g) != vehicleHeadings }); len(rest) > 0 {
		vehicles = r.choose(rest, vehicleHeadings, file)
	}
	if r.report.Closed() {
		return nil, nil
	}
	if kindOf(orders) == vehicleHeadings && (vehicles == nil && r.options.Fleet == Fleet{} || vehicles != nil && kindOf(vehicles) == orderHeadings) {
		r.stop(model.CodeConflict, "%s was given as the orders, but its headings are those of vehicles", orders.name)
	}
	for _, g := range grids {
		if g != orders && g != vehicles && len(g.rows) > 0 {
			r.warn(CodeAssumed, g.name, "this sheet was not read")
		}
	}
	return orders, vehicles
}

// choose returns the one grid of a kind. Among several, only a name can decide.
func (r *reader) choose(grids []*grid, kind *headings, file File) *grid {
	for _, unfit := range []func(*grid) bool{
		func(g *grid) bool { return len(g.rows) == 0 },
		func(g *grid) bool { return kindOf(g) != kind },
		func(g *grid) bool { return !worksheetNames[kind].MatchString(g.worksheet) },
	} {
		if fit := slices.DeleteFunc(slices.Clone(grids), unfit); len(fit) > 0 {
			grids = fit
		}
	}
	switch len(grids) {
	case 1:
		return grids[0]
	case 0:
		r.stop(model.CodeUnreadable, "%s has no visible sheet", file.Name)
	default:
		r.stop(model.CodeConflict, "%s and sheet %q may both hold the %s: name only the right one %q", grids[0].name, grids[1].worksheet, kind.noun, kind.noun)
	}
	return nil
}
