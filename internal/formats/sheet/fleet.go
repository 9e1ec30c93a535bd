package sheet

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// Fleet describes identical vans at one depot, in place of a sheet of vehicles. Beside such a sheet only the depot
// may be given, for the rows that have no coordinates.
type Fleet struct {
	// Depot is "LAT,LON", an address, or "X,Y" where the orders have x and y.
	Depot string
	// Vans is how many there are. Zero is as many as there are orders.
	Vans int
	// Capacity is "120" for the orders' only load, "120kg", or "kg=120,pallets=4".
	Capacity string
	// Shift is "08:00-16:00".
	Shift string
	// Break is "30 min", and a bare number is in minutes. BreakWindow is when it may start: "12:00-13:30".
	Break, BreakWindow string
	// The costs are sums of money, as in a cell.
	FixedCost, CostPerKm, CostPerHour string
}

// capacityEntry matches one load, whose name may come before or after its amount.
var capacityEntry = regexp.MustCompile(
	`^\s*(?:([^=:,;]+?)\s*[=:]\s*)?([-+]?\d+(?:[.,]\d+| \d{3}\b)*)\s*(\pL[\pL3³ ]*?)?\s*(?:[,;]|$)`)

// capacity is one load of a simple fleet.
type capacity struct {
	column
	amount string
}

// capacities returns the loads as far as they can be read, and whether that is all of them.
func (f Fleet) capacities() (entries []capacity, whole bool) {
	for rest := strings.TrimSpace(f.Capacity); rest != ""; {
		parts := capacityEntry.FindStringSubmatch(rest)
		if parts == nil {
			return entries, false
		}
		c := vehicleHeadings.understand("capacity "+parts[1]+" "+parts[3], nil)
		if c.role != roleCapacity {
			return entries, false
		}
		entries = append(entries, capacity{c, parts[2]})
		rest = rest[len(parts[0]):]
	}
	return entries, true
}

// fieldsTable returns an empty table of one row, whose cells are fields of the form.
func fieldsTable(name string) *table {
	return &table{grid: grid{name: name, rows: []row{{number: 1}}}, headings: vehicleHeadings, fromOptions: true}
}

func (t *table) addField(c column, field, heading, text string) *column {
	c.index = len(t.columns)
	c.field = field
	c.heading = heading
	t.columns = append(t.columns, &c)
	t.rows[0].cells = append(t.rows[0].cells, cell{text: tidy(text)})
	return &c
}

func as(r role) column { return column{synonym: synonym{role: r}} }

func inMinutes(r role) column { return column{synonym: synonym{role: r}, unit: units["min"]} }

// simpleFleet returns the fleet as a table of one row, so that it is read by the same rules as a sheet.
func (r *reader) simpleFleet(onPlane bool, orders int) *table {
	fleet := r.options.Fleet
	t := fieldsTable("the fleet")
	t.addField(as(roleID), "", "id", "van")
	t.addField(as(roleCount), "vans", "number of vans", strconv.Itoa(cmp.Or(fleet.Vans, max(orders, 1))))
	t.addField(as(roleShift), "shift", "shift", fleet.Shift)
	t.addField(inMinutes(roleBreakDuration), "break", "break", fleet.Break)
	t.addField(as(roleFixedCost), "fixed_cost", "fixed cost", fleet.FixedCost)
	t.addField(as(roleCostPerKm), "cost_per_km", "cost per km", fleet.CostPerKm)
	t.addField(as(roleCostPerHour), "cost_per_hour", "cost per hour", fleet.CostPerHour)
	if x, y, found := splitPair(fleet.Depot); onPlane && found {
		t.marks = decimalPoint
		t.addField(as(roleX), "depot", "depot", x)
		t.addField(as(roleY), "depot", "depot", y)
	} else if hasWord.MatchString(fleet.Depot) && !onPlane {
		t.addField(as(roleAddress), "depot", "depot", fleet.Depot)
	} else {
		t.addField(as(roleLatLon), "depot", "depot", fleet.Depot)
	}

	opens, closes, err := splitRange(cmp.Or(fleet.BreakWindow, "-"))
	window := t.addField(as(roleBreakOpens), "break_window", "break window", opens)
	t.addField(as(roleBreakCloses), "break_window", "break window", closes)
	if err != nil {
		r.fail(model.CodeInvalidValue, place{t, 1, window}, "%.60q %s", fleet.BreakWindow, err)
	}

	capacities, whole := fleet.capacities()
	for _, entry := range capacities {
		t.addField(entry.column, "capacity", "capacity", entry.amount)
	}
	if !whole {
		fault := r.fail(model.CodeInvalidValue, place{table: t},
			"the capacity %.60q can't be read: write 120, or kg=120,pallets=4", fleet.Capacity)
		fault.at.column = &column{field: "capacity"}
	}
	r.learnClock(t)
	return t
}

// usualService returns the seconds at an order that gives none.
func (r *reader) usualService() float64 {
	t := fieldsTable("the day")
	c := t.addField(inMinutes(roleService), "service", "service", r.options.Service)
	rec := &record{reader: r, table: t, row: t.rows[0]}
	seconds := orZero(rec.measure(roleService, ""))
	if seconds < 0 {
		rec.reject(model.CodeOutOfRange, c, "must not be negative")
		return 0
	}
	return seconds
}
