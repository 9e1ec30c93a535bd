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

// learnLoadUnits gives a quantity whose heading has no unit that of its cells, as in "9 kg" or "2 pallets".
func (t *table) learnLoadUnits() {
	for _, c := range t.all(loadRoles...) {
		if c.unit != (unit{}) {
			continue
		}
		for _, v := range t.values(c) {
			_, suffix, _ := parseNumber(v, decimalPoint)
			own := units[suffix]
			switch {
			case suffix == "":
			case own.dimension.measured() && c.unit == unit{} && (c.load == own.dimension || c.load == anyLoad):
				c.unit = own
				c.load = own.dimension
				c.counted = false
			case own.dimension == c.load && own != c.unit:
				c.needsUnits = true
			case c.load == anyLoad && quantities[folded(suffix)] != "":
				c.load = quantities[folded(suffix)]
			}
		}
		if c.needsUnits {
			c.unit = baseUnit(c.load)
		}
	}
}

func baseUnit(of dimension) unit {
	if of == volume {
		return units["l"]
	}
	return units["kg"]
}

// matchLoads gives the orders' quantities and the vehicles' capacities common names and units.
func (r *reader) matchLoads(orders, vehicles *table) {
	carried, capacities := orders.all(roleDelivery, rolePickup), vehicles.all(roleCapacity)
	r.identify(vehicles, capacities, carried)
	r.identify(orders, carried, capacities)
	for _, load := range loadsOf(slices.Concat(carried, capacities)) {
		other := func(c *column) bool { return c.load != load }
		r.matchUnits(load, side{orders, slices.DeleteFunc(slices.Clone(carried), other)},
			side{vehicles, slices.DeleteFunc(slices.Clone(capacities), other)})
	}
	for _, c := range capacities {
		if !slices.Contains(loadsOf(carried), c.load) && vehicles.filled(c) {
			r.warn(model.CodeNoEffect, place{vehicles, 0, c}, "no column of the orders gives a load in %s", c.loadName)
		}
	}
	for _, c := range carried {
		if c.counted && c.load.measured() && !c.mapped && orders.filled(c) {
			warning := r.warn(CodeAssumed, place{orders, 0, c}, "was read in %s, as the capacity is, but may count pieces", c.loadName)
			warning.fixes = []Fix{
				orders.remap("It is in "+c.loadName, map[*column]string{c: c.meaningText()}),
				orders.remap("It counts pieces", map[*column]string{c: c.role.title() + " (pieces)"}),
			}
		}
	}
}

// side is the columns that give one load in the orders, or in the vehicles.
type side struct {
	table   *table
	columns []*column
}

// amounts returns the numbers in kilograms or litres, where a column without a unit has the one given.
func (s side) amounts(fallback unit) (amounts []float64) {
	for _, c := range s.columns {
		for _, v := range s.table.values(c) {
			if value, suffix, err := parseNumber(v, s.table.marksOf(c)); err == nil {
				amounts = append(amounts, value*cmp.Or(units[suffix], c.unit, fallback).size)
			}
		}
	}
	return amounts
}

// matchUnits gives the columns of one load that have no unit the likeliest, and converts all to the first's.
func (r *reader) matchUnits(load dimension, orders, vehicles side) {
	alike := slices.Concat(orders.columns, vehicles.columns)
	var named unit
	for _, c := range alike {
		named = cmp.Or(named, c.unit)
	}
	// Nobody leaves out a unit as unusual as the tonne without a word being said about it.
	unusual := named != unit{} && named != baseUnit(load) && named.name != "lb"
	assumed := named
	if unusual && !plausible(named, orders, vehicles) && plausible(baseUnit(load), orders, vehicles) {
		assumed = baseUnit(load)
	}
	for _, s := range []side{orders, vehicles} {
		for _, c := range s.columns {
			if c.unit != (unit{}) {
				continue
			}
			c.unit = assumed
			if unusual && s.table.filled(c) {
				r.warnOfAssumedUnit(s.table, c, named)
			}
		}
	}
	common := alike[0].unit
	for _, c := range alike {
		c.loadName = cmp.Or(common.name, string(load))
		c.scale = cmp.Or(c.unit.size, 1) / cmp.Or(common.size, 1)
	}
}

// plausible reports whether, with this unit for the numbers that have none, the orders fit the vehicles and those are
// road vehicles.
func plausible(u unit, orders, vehicles side) bool {
	const largestLorry = 150_000 // in kilograms or litres
	capacities := vehicles.amounts(u)
	if len(capacities) == 0 {
		return true
	}
	room := slices.Max(capacities)
	amounts := orders.amounts(u)
	count := len(amounts)
	tooLarge := len(slices.DeleteFunc(amounts, func(amount float64) bool { return amount <= room }))
	return room <= largestLorry && 4*tooLarge <= count
}

func (r *reader) warnOfAssumedUnit(t *table, c *column, named unit) {
	warning := r.warn(CodeAssumed, place{t, 0, c}, "has no unit, and was read in %s", c.unit.name)
	if t.fromOptions {
		return
	}
	for _, u := range []unit{baseUnit(c.load), named} {
		meaning := c.role.title() + " (" + u.name + ")"
		warning.fixes = append(warning.fixes, t.remap("It is in "+u.name, map[*column]string{c: meaning}))
	}
}

// identify takes a quantity that doesn't say of what for the one load that the other sheet has left over.
func (r *reader) identify(t *table, own, others []*column) {
	if slices.ContainsFunc(others, func(c *column) bool { return !c.loose && !c.counted }) {
		others = slices.DeleteFunc(slices.Clone(others), func(c *column) bool { return c.loose })
	}
	candidates := slices.DeleteFunc(loadsOf(others), func(load dimension) bool {
		return load != anyLoad && slices.Contains(loadsOf(own), load)
	})
	for _, c := range own {
		sameHeading := func(other *column) bool { return strings.EqualFold(other.heading, c.heading) }
		switch {
		case c.load != anyLoad || len(candidates) == 0 || len(candidates) > 1 && !t.filled(c):
		case len(candidates) == 1:
			c.load = candidates[0]
		case slices.Contains(candidates, anyLoad) && (c.role != roleCapacity || slices.ContainsFunc(others, sameHeading)):
		case c.loose && c.counted:
		default:
			r.failUnidentified(t, c, others)
			return
		}
	}
}

func (r *reader) failUnidentified(t *table, c *column, others []*column) {
	var names []string
	for _, other := range others {
		names = append(names, fmt.Sprintf("%.60q", other.heading))
	}
	example := `"` + c.heading + ` (kg)"`
	if t.fromOptions {
		example = "kg=120"
	}
	r.fail(model.CodeConflict, place{t, 0, c}, "may go with any of %s: say which, as in %s", strings.Join(names, ", "), example)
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
		value, err := parseLoad(v, c, rec.table.marksOf(c))
		if rec.check(c, err) {
			if load == nil {
				load = model.Load{}
			}
			load[c.loadName] += value
		}
	}
	return load
}

func parseLoad(v cell, c *column, marks decimalMarks) (float64, error) {
	value, suffix, err := parseNumber(v, marks)
	switch own := units[suffix]; {
	case err != nil:
		return 0, err
	case suffix == "" && c.needsUnits && value != 0:
		return 0, fmt.Errorf("has no unit, and the column's other cells have several: write it as %s %s", v.text, c.unit.name)
	case suffix == "" || quantities[folded(suffix)] == c.load || dimension(folded(suffix)) == c.load:
		return value * c.scale, nil
	case own.dimension == c.load && c.unit != unit{}:
		return value * own.size / c.unit.size * c.scale, nil
	}
	return 0, fmt.Errorf("has a unit that the heading doesn't: name it there, as in \"%.60s (%s)\"", c.heading, suffix)
}
