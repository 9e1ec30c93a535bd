package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/model"
)

func loadsOf(columns []*column) (loads []dimension) {
	for _, c := range columns {
		if !slices.Contains(loads, c.load) {
			loads = append(loads, c.load)
		}
	}
	return loads
}

// matchLoads gives the orders' quantities and the vehicles' capacities common names and units.
func (r *reader) matchLoads(orders, vehicles *table) {
	carried, capacities := orders.all(roleDelivery, rolePickup), vehicles.all(roleCapacity)
	r.identify(vehicles, capacities, carried)
	r.identify(orders, carried, capacities)
	for _, load := range loadsOf(slices.Concat(carried, capacities)) {
		alike := slices.DeleteFunc(slices.Concat(carried, capacities), func(c *column) bool { return c.load != load })
		var common unit
		for _, c := range alike {
			common = cmp.Or(common, c.unit)
		}
		for _, c := range alike {
			c.unit = cmp.Or(c.unit, common)
			c.loadName, c.scale = cmp.Or(common.name, string(load)), cmp.Or(c.unit.size, 1)/cmp.Or(common.size, 1)
		}
	}
	for _, c := range capacities {
		if !slices.Contains(loadsOf(carried), c.load) && vehicles.filled(c) {
			r.warn(model.CodeNoEffect, place{vehicles, 0, c}.String(), "no column of the orders gives a load in %s", c.loadName)
		}
	}
}

// identify takes a quantity that doesn't say of what for the one load that the other sheet has left over.
func (r *reader) identify(t *table, own, others []*column) {
	candidates := slices.DeleteFunc(loadsOf(others), func(load dimension) bool { return load != anyLoad && slices.Contains(loadsOf(own), load) })
	for _, c := range own {
		switch {
		case c.load != anyLoad || len(candidates) == 0 || len(candidates) > 1 && !t.filled(c):
		case len(candidates) == 1:
			c.load = candidates[0]
		case slices.Contains(candidates, anyLoad) && c.role != roleCapacity:
		case slices.Contains(candidates, anyLoad) && slices.ContainsFunc(others, func(o *column) bool { return strings.EqualFold(o.heading, c.heading) }):
		default:
			var names []string
			for _, other := range others {
				names = append(names, fmt.Sprintf("%.60q", other.heading))
			}
			example := `"` + c.heading + ` (kg)"`
			if t.fromOptions {
				example = "kg=120"
			}
			r.fail(model.CodeConflict, place{t, 0, c}, "may go with any of %s: say which, as in %s", strings.Join(names, ", "), example)
			return
		}
	}
}

// load reads the quantities of one role.
func (rec *record) load(of role, field string) (load model.Load) {
	for _, c := range rec.table.columns {
		if c.role != of {
			continue
		}
		v, given := rec.cell(c, document.Member(field, c.loadName))
		if !given {
			continue
		}
		value, suffix, err := parseNumber(v, rec.marks(c))
		switch own := units[suffix]; {
		case err != nil || suffix == "" || quantities[suffix] == c.load:
			value *= c.scale
		case own.dimension == c.load && c.unit != unit{}:
			value *= own.size / c.unit.size * c.scale
		default:
			err = fmt.Errorf("has a unit that the heading doesn't: name it there, as in \"%.60s (%s)\"", c.heading, suffix)
		}
		if rec.check(c, err) {
			if load == nil {
				load = model.Load{}
			}
			load[c.loadName] += value
		}
	}
	return load
}
