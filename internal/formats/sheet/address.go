package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/model"
)

var addressRoles = []role{roleAddress, roleStreet, roleHouseNumber, rolePostcode, roleTown, roleCountry}

// hasWord tells an address from coordinates, whose only letters are those of the compass.
var hasWord = regexp.MustCompile(`\pL{3}`)

var numberHeadings = setOf("nr no n num number numero nummer")

// findHouseNumbers takes a plain "Nr" for the house number where it follows the street, and the address is needed.
func (t *table) findHouseNumbers() {
	if len(t.all(placeRoles...)) > 0 || t.find(roleHouseNumber) != nil {
		return
	}
	for i := 1; i < len(t.columns); i++ {
		before, c := t.columns[i-1], t.columns[i]
		if !c.mapped && numberHeadings[folded(c.heading)] && (before.role == roleStreet || before.role == roleAddress) {
			c.synonym = synonym{role: roleHouseNumber}
		}
	}
}

// address returns the row's address, or nil if it has none.
func (rec *record) address() *model.Address {
	parts := map[role][]string{}
	for _, c := range rec.table.columns {
		if text := rec.row.at(c.index).text; slices.Contains(addressRoles, c.role) && text != "" && text != "-" {
			parts[c.role] = append(parts[c.role], strings.Join(strings.Fields(text), " "))
		}
	}
	part := func(of role) string { return strings.Join(parts[of], ", ") }
	switch {
	case len(parts) == 0:
		return nil
	case len(parts) == 1 && parts[roleAddress] != nil:
		return &model.Address{Line: part(roleAddress)}
	}
	return &model.Address{
		Street: cmp.Or(part(roleStreet), part(roleAddress)), HouseNumber: part(roleHouseNumber),
		Postcode: part(rolePostcode), Town: part(roleTown), Country: part(roleCountry),
	}
}

// location reads the row's place: its coordinates, with any address as their label, or else an address to look up.
// It is nil where the cells are empty, or after a fault.
func (rec *record) location() *model.Location {
	failures := rec.failures
	location, address := rec.coordinates(), rec.address()
	switch {
	case rec.failures > failures || address == nil:
		return location
	case location != nil:
		if address.Check() == nil {
			location.Address = address
		}
		return location
	case rec.table.find(roleX) != nil:
		return nil
	}
	return rec.lookUp(address, rec.table.all(addressRoles...)[0])
}

// lookUp returns the location that has only an address so far.
func (rec *record) lookUp(address *model.Address, c *column) *model.Location {
	if err := address.Check(); err != nil {
		rec.reject(model.CodeInvalidValue, c, "%s", err)
		return nil
	}
	return &model.Location{Address: address}
}

// end reads where a vehicle's route ends. It is nil where the cells are empty, or after a fault.
func (rec *record) end() *model.Location {
	t := rec.table
	if end := rec.onGlobe(t.find(roleEndLat), t.find(roleEndLon)); end != nil {
		return end
	}
	if line := rec.text(roleEndAddress, ""); line != "" {
		return rec.lookUp(&model.Address{Line: strings.Join(strings.Fields(line), " ")}, t.find(roleEndAddress))
	}
	return nil
}
