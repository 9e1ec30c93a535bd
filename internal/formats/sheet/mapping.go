package sheet

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// Ignore is the meaning of a column that has no bearing on the plan.
const Ignore = "ignore"

// Mapping says what columns are, in place of what their headings suggest. A key is a heading, in any letter case, or
// "column C". A value is Ignore, or any heading that is understood, such as "weight (kg)".
type Mapping struct {
	Orders   map[string]string `json:"orders,omitempty"`
	Vehicles map[string]string `json:"vehicles,omitempty"`
}

// ReadMapping decodes a mapping in JSON.
func ReadMapping(data []byte) (*Mapping, error) {
	var mapping Mapping
	if err := decodeStrictly(data, &mapping); err != nil {
		return nil, fmt.Errorf(`it must be JSON such as {"orders": {"Masse": "weight (kg)"}}: %w`, err)
	}
	if len(mapping.Orders) > maxColumns || len(mapping.Vehicles) > maxColumns {
		return nil, fmt.Errorf("it names more columns than the limit of %d", maxColumns)
	}
	return &mapping, nil
}

func (m *Mapping) of(h *headings) map[string]string {
	switch {
	case m == nil:
		return nil
	case h == vehicleHeadings:
		return m.Vehicles
	}
	return m.Orders
}

// remap returns the fix that gives some columns of a table other meanings.
func (t *table) remap(label string, meanings map[*column]string) Fix {
	byKey := map[string]string{}
	for c, meaning := range meanings {
		byKey[t.keyOf(c)] = meaning
	}
	if t.headings == vehicleHeadings {
		return Fix{Label: label, Mapping: &Mapping{Vehicles: byKey}}
	}
	return Fix{Label: label, Mapping: &Mapping{Orders: byKey}}
}

func letterKey(c *column) string { return "column " + columnLetter(c.index) }

// keyOf names a column in a mapping: by its heading, which outlasts a change of order, unless that is shared.
func (t *table) keyOf(c *column) string {
	shares := func(other *column) bool { return other != c && strings.EqualFold(other.heading, c.heading) }
	if slices.ContainsFunc(t.columns, shares) {
		return letterKey(c)
	}
	return c.heading
}

// applyMapping gives each column that the user named its meaning.
func (r *reader) applyMapping(t *table, fleetLoads []dimension) {
	mapping := r.options.Mapping.of(t.headings)
	for _, key := range slices.Sorted(maps.Keys(mapping)) {
		c := r.columnNamed(t, key)
		if c == nil {
			continue
		}
		var meant column
		if meaning := mapping[key]; folded(meaning) != Ignore {
			meant = t.headings.understand(meaning, fleetLoads)
			if meant.role == "" {
				r.fail(model.CodeInvalidValue, place{t, 0, c}, "the mapping's %.60q is not a meaning: choose from %s",
					meaning, strings.Join(meaningNames(t.headings), ", "))
			}
		}
		meant.index = c.index
		meant.heading = c.heading
		meant.mapped = true
		meant.loose = false
		*c = meant
	}
}

// columnNamed returns the one column that a key of the mapping names, or nil after a fault.
func (r *reader) columnNamed(t *table, key string) *column {
	key = strings.Join(strings.Fields(tidy(key)), " ")
	named := t.where(func(c *column) bool { return strings.EqualFold(c.heading, key) })
	if len(named) == 0 {
		named = t.where(func(c *column) bool { return strings.EqualFold(letterKey(c), key) })
	}
	switch {
	case len(named) == 0:
		r.fail(CodeUnknownColumn, place{table: t}, "the mapping names %.60q, which is not a heading of this sheet", key)
	case len(named) > 1:
		r.fail(model.CodeConflict, place{table: t}, "the mapping names %.60q, which heads several columns: write %q or %q",
			key, letterKey(named[0]), letterKey(named[1]))
	case named[0].mapped:
		r.fail(model.CodeConflict, place{t, 0, named[0]}, "the mapping names this column twice")
	default:
		return named[0]
	}
	return nil
}

// Meaning is something that a column can be. A mapping writes it as "name" or "name (unit)".
type Meaning struct {
	Name  string   `json:"name"`
	Units []string `json:"units,omitempty"`
}

var loadUnits = []string{
	"kg", "g", "t", "lb", "l", "m3", "ft3", "pallets", "crates", "boxes", "cartons", "cases", "parcels", "pieces", "seats",
}

// meanings lists what a column of this kind of sheet can be, the usual ones first.
func meanings(h *headings) []Meaning {
	places := slices.Concat(placeRoles, addressRoles)
	roles := slices.Concat([]role{roleID, roleName}, places, []role{
		roleDelivery, rolePickup, roleService, roleOpens, roleCloses, roleWindow, roleSkills, rolePriority,
		roleVehicles, roleRelease, roleLateCost, rolePenalty, roleDate,
	})
	if h == vehicleHeadings {
		roles = slices.Concat([]role{roleID, roleDisplayName, roleCount}, places, []role{
			roleCapacity, roleShiftStart, roleShiftEnd, roleShift, roleSkills, roleFixedCost, roleCostPerKm,
			roleCostPerMile, roleCostPerHour, roleBreakDuration, roleBreakOpens, roleBreakCloses, roleMaxStops,
			roleMaxDuration, roleMaxDistance, roleSpeed, roleEndLat, roleEndLon, roleEndAddress, roleReturns,
		})
	}
	list := []Meaning{{Name: Ignore}}
	for _, r := range roles {
		list = append(list, Meaning{r.title(), unitsOf(r)})
		if r == roleCloses {
			list = append(list, Meaning{roleOpens.title() + " 2", unitsOf(r)}, Meaning{r.title() + " 2", unitsOf(r)})
		}
	}
	return list
}

func unitsOf(r role) []string {
	switch {
	case slices.Contains(loadRoles, r):
		return loadUnits
	case slices.Contains(clockRoles, r):
		return []string{clockDigits.name, "hours", "minutes", "seconds"}
	}
	return map[dimension][]string{
		duration: {"minutes", "seconds", "hours"},
		length:   {"km", "metres", "miles"},
		speed:    {"km/h", "mph"},
	}[unitDimensions[r]]
}

func meaningNames(h *headings) (names []string) {
	for _, meaning := range meanings(h) {
		names = append(names, meaning.Name)
	}
	return names
}

// meaning says what a column was read as, in a mapping's words.
func (c *column) meaning() (name, unitName string) {
	if c.role == "" {
		return Ignore, ""
	}
	if c.load != anyLoad {
		unitName = string(c.load)
	}
	return strings.TrimSpace(c.role.title() + " " + c.slot), cmp.Or(c.unit.name, unitName)
}

// meaningText is the value that a mapping would give to read the column in the same way.
func (c *column) meaningText() string { return meaningText(c.meaning()) }

func meaningText(name, unitName string) string {
	if unitName == "" {
		return name
	}
	return name + " (" + unitName + ")"
}
