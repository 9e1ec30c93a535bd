package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/model"
)

// addOrders adds each sound row as an order, at a location with the same id.
func (r *reader) addOrders(t *table) {
	rows, notes, windows := map[string]int{}, noteNames(t), windowColumns(t)
	service := r.usualService()
	for _, source := range t.rows {
		rec := r.newRecord(t, source, document.Element("/orders", len(r.problem.Orders)))
		if r.closed || rec.failed {
			continue
		}
		order := model.Order{Job: model.Job{ID: rec.id(rows), Name: rec.text(roleName, "")}}
		faults := r.failures
		location := rec.location()
		if location == nil && r.failures == faults {
			rec.reject(model.CodeRequired, t.placeColumn(), "is empty, but every order needs coordinates or an address")
		}
		rec.fillOrder(&order, windows, service)
		for c, name := range notes {
			if text := source.at(c.index).text; text != "" {
				if order.Notes == nil {
					order.Notes = map[string]string{}
				}
				order.Notes[name] = text
			}
		}
		if !rec.failed {
			location.ID, location.Name, order.Location = order.ID, order.Name, order.ID
			r.addLocation(*location, rec.place(nil))
			r.problem.Orders = append(r.problem.Orders, order)
		}
	}
	for _, c := range t.all(roleDate) {
		r.warnOfSeveralDays(t, c)
	}
	r.warnOfDegreesOnPlane(t, r.problem.Locations)
}

func (r *reader) addLocation(location model.Location, from place) {
	r.origins[document.Element("/locations", len(r.problem.Locations))] = from
	r.problem.Locations = append(r.problem.Locations, location)
}

func (rec *record) fillOrder(order *model.Order, windows [][2]*column, usualService float64) {
	order.Delivery, order.Pickup = rec.load(roleDelivery, "/delivery"), rec.load(rolePickup, "/pickup")
	order.Service = *cmp.Or(rec.measure(roleService, "/service"), &usualService)
	order.Skills, order.Vehicles = rec.skillList(), rec.list(roleVehicles, "/vehicles")
	order.Penalty, order.LateCostPerHour = rec.amount(rolePenalty, "/penalty"), rec.amount(roleLateCost, "/late_cost_per_hour")
	order.Priority = rec.priority()
	if c := rec.table.find(roleRelease); c != nil {
		release, _ := rec.cell(c, "/release")
		order.Release = rec.time(c, release, nil)
	}
	add := func(w model.Window) {
		if w != (model.Window{}) {
			order.Windows = append(order.Windows, w)
		}
	}
	for _, pair := range windows {
		add(rec.window(pair[0], pair[1], document.Element("/windows", len(order.Windows))))
	}
	for _, c := range rec.table.columns {
		if c.role != roleWindow {
			continue
		}
		spans, _ := rec.cell(c, "/windows")
		for span := range strings.FieldsFuncSeq(spans.text, partsList) {
			add(rec.span(c, span))
		}
	}
}

// priority reads a number, or a word such as "high". Among words, an empty cell is normal.
func (rec *record) priority() int {
	c := rec.table.find(rolePriority)
	v, given := rec.cell(c, "/priority")
	switch {
	case c == nil || !c.inWords:
		return orZero(rec.integer(rolePriority, "/priority"))
	case !given:
		return normalPriority
	case !isPriorityWord(v):
		rec.check(c, errors.New("is not a priority like the column's others: write urgent, high, normal or low"))
	default:
		rec.check(c, nil)
	}
	return priorityWords[folded(v.text)]
}

func orZero[T any](value *T) T { return *cmp.Or(value, new(T)) }

// windowColumns pairs the columns of each window's start and end. Either may be nil.
func windowColumns(t *table) (pairs [][2]*column) {
	var slots []string
	for _, c := range t.all(roleOpens, roleCloses) {
		if !slices.Contains(slots, c.slot) {
			slots, pairs = append(slots, c.slot), append(pairs, [2]*column{})
		}
		pairs[slices.Index(slots, c.slot)][slices.Index([]role{roleOpens, roleCloses}, c.role)] = c
	}
	return pairs
}

// noteNames gives each unused column a name of its own.
func noteNames(t *table) map[*column]string {
	names, taken := map[*column]string{}, map[string]bool{}
	for _, c := range t.columns {
		if name := c.heading; c.noted() {
			for taken[name] {
				name = fmt.Sprintf("%s (%s)", name, columnLetter(c.index))
			}
			names[c], taken[name] = name, true
		}
	}
	return names
}

func (r *reader) warnOfSeveralDays(t *table, c *column) {
	first := ""
	for _, source := range t.rows {
		if day := source.at(c.index).text; first == "" {
			first = day
		} else if day != "" && day != first {
			r.warn(CodeAssumed, place{t, source.number, c}, "%.40q differs from %.40q above, but all rows are planned as one day; to plan several, write the date with each time", day, first)
			return
		}
	}
}
