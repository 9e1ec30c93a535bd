package sheet

import (
	"regexp"
	"slices"

	"github.com/lastleg/lastleg/model"
)

var worksheetNames = map[*headings]*regexp.Regexp{
	orderHeadings: regexp.MustCompile(`(?i)order|deliver|stops|jobs|commande|livraison|auftr|lieferung|pedido|entrega|` +
		`bestell|levering|ordini|consegn|encomenda`),
	vehicleHeadings: regexp.MustCompile(`(?i)v[eé]h[ií]c|fleet|vans|trucks|fahrzeug|flotte|fuhrpark|flota|voertuig|` +
		`wagenpark|veicol|flotta|ve[ií]culo|frota`),
}

// leaning is how many more of a grid's headings are those of vehicles than those of orders.
func leaning(g *grid) (toVehicles int, known bool) {
	_, ofOrders := findHeader(g, orderHeadings)
	_, ofVehicles := findHeader(g, vehicleHeadings)
	return ofVehicles - ofOrders, max(ofOrders, ofVehicles) >= 2
}

// kindOf tells a grid of orders from one of vehicles by its name or, failing that, by its headings.
// It returns nil for one that is neither.
func kindOf(g *grid) *headings {
	switch toVehicles, known := leaning(g); {
	case !known:
		return nil
	case worksheetNames[vehicleHeadings].MatchString(g.worksheet):
		return vehicleHeadings
	case toVehicles > 0 && !worksheetNames[orderHeadings].MatchString(g.worksheet):
		return vehicleHeadings
	}
	return orderHeadings
}

// chooseGrids returns the orders, and the vehicles if they are in a sheet.
func (r *reader) chooseGrids(file File) (orders, vehicles *grid) {
	grids := r.grids(file, "orders")
	if r.closed {
		return nil, nil
	}
	orders = r.choose(grids, orderHeadings, file)
	if r.options.Vehicles != nil {
		if others := r.grids(*r.options.Vehicles, "vehicles"); !r.closed {
			vehicles = r.choose(others, vehicleHeadings, *r.options.Vehicles)
		}
	} else {
		rest := slices.DeleteFunc(slices.Clone(grids), func(g *grid) bool { return g == orders || kindOf(g) != vehicleHeadings })
		if len(rest) > 0 {
			vehicles = r.choose(rest, vehicleHeadings, file)
		}
	}
	if r.closed {
		return nil, nil
	}
	r.refuseSwappedFiles(file, orders, vehicles)
	for _, g := range grids {
		if g != orders && g != vehicles && len(g.rows) > 0 {
			r.warn(CodeAssumed, place{}, "%s: this sheet was not read", g.name)
		}
	}
	return orders, vehicles
}

// refuseSwappedFiles catches vehicles that were given as the orders. A mapping of the orders settles that they aren't.
func (r *reader) refuseSwappedFiles(file File, orders, vehicles *grid) {
	const swapped = "%s was given as the orders, but %s those of vehicles"
	swap := []Fix{{Label: "Swap the files", SwapFiles: true}}
	switch {
	case len(r.options.Mapping.of(orderHeadings)) > 0:
	case vehicles == nil:
		if kindOf(orders) == vehicleHeadings && r.options.Fleet == (Fleet{}) {
			r.stop(model.CodeConflict, swapped, orders.name, "its headings are").fixes = swap
		}
	case r.options.Vehicles == nil || kindOf(vehicles) != orderHeadings:
	case kindOf(orders) == vehicleHeadings:
		r.stop(model.CodeConflict, swapped, orders.name, "its headings are").fixes = swap
	case len(vehicles.rows) > len(orders.rows) && namedAs(vehicleHeadings, file) && !namedAs(vehicleHeadings, *r.options.Vehicles):
		r.stop(model.CodeConflict, swapped, orders.name, "its name and its length are").fixes = swap
	case len(vehicles.rows) > len(orders.rows):
		ofOrders, _ := leaning(orders)
		ofVehicles, _ := leaning(vehicles)
		if ofVehicles < ofOrders {
			r.warn(CodeAssumed, place{}, "%s has more rows than %s, and more headings of orders: the two may be swapped",
				vehicles.name, orders.name).fixes = swap
		}
	}
}

func namedAs(kind *headings, file File) bool {
	other := orderHeadings
	if kind == other {
		other = vehicleHeadings
	}
	return worksheetNames[kind].MatchString(file.Name) && !worksheetNames[other].MatchString(file.Name)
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
		r.stop(model.CodeConflict, "%s and sheet %q may both hold the %s: name only the right one %q",
			grids[0].name, grids[1].worksheet, kind.noun, kind.noun)
	}
	return nil
}
