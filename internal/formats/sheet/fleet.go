package sheet

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// Fleet describes identical vans at one depot, in place of a sheet of vehicles. Beside such a sheet only the depot
// may be given, for the rows that have no coordinates.
type Fleet struct {
	// Depot is "LAT,LON", or "X,Y" where the orders have x and y.
	Depot string
	// Vans is how many there are. Zero is as many as there are orders.
	Vans int
	// Capacity is "120" for the orders' only load, "120kg", or "kg=120,pallets=4".
	Capacity string
	// Shift is "08:00-16:00".
	Shift string
}

// capacityEntry matches one load, whose name may come before or after its amount.
var capacityEntry = regexp.MustCompile(`^\s*(?:([^=:,;]+?)\s*[=:]\s*)?([-+]?\d+(?:[.,]\d+)*)\s*(\pL[\pL3 ]*?)?\s*(?:[,;]|$)`)

// simpleFleet returns the fleet as a table of one row, so that it is read by the same rules as a sheet.
func (r *reader) simpleFleet(onPlane bool, orders int) *table {
	fleet := r.options.Fleet
	t := &table{grid: grid{name: "the fleet", rows: []row{{number: 1}}}, headings: vehicleHeadings, fromOptions: true}
	add := func(c column, heading, text string) {
		c.index, c.heading = len(t.columns), heading
		t.columns, t.rows[0].cells = append(t.columns, &c), append(t.rows[0].cells, cell{text: tidy(text)})
	}
	as := func(r role) column { return column{synonym: synonym{role: r}} }
	add(as(roleID), "id", "van")
	if fleet.Vans == 0 {
		fleet.Vans = max(orders, 1)
	}
	add(as(roleCount), "number of vans", strconv.Itoa(fleet.Vans))
	add(as(roleShift), "shift", fleet.Shift)
	if x, y, found := splitPair(fleet.Depot); onPlane && found {
		t.marks = decimalPoint
		add(as(roleX), "depot", x)
		add(as(roleY), "depot", y)
	} else {
		add(as(roleLatLon), "depot", fleet.Depot)
	}
	for rest := strings.TrimSpace(fleet.Capacity); rest != ""; {
		parts := capacityEntry.FindStringSubmatch(rest)
		var c column
		if parts != nil {
			c, rest = vehicleHeadings.understand("capacity "+parts[1]+" "+parts[3], nil), rest[len(parts[0]):]
		}
		if c.role != roleCapacity {
			r.fail(model.CodeInvalidValue, place{table: t}, "the capacity %.60q can't be read: write 120, or kg=120,pallets=4", fleet.Capacity)
			break
		}
		add(c, "capacity", parts[2])
	}
	return t
}
