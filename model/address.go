package model

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// MaxAddressBytes bounds an address, with all its parts.
const MaxAddressBytes = 500

// Address is a postal address. In JSON it is one line of text, or an object of its parts.
type Address struct {
	// Line is the whole address. With it, the parts are empty.
	Line string `json:"-"`

	Street      string `json:"street,omitempty"`
	HouseNumber string `json:"house_number,omitempty"`
	Postcode    string `json:"postcode,omitempty"`
	Town        string `json:"town,omitempty"`
	Country     string `json:"country,omitempty"`
}

// String returns the address as one line.
func (a Address) String() string {
	parts := []string{a.Line, a.Street + " " + a.HouseNumber, a.Postcode + " " + a.Town, a.Country}
	for i, part := range parts {
		parts[i] = strings.Join(strings.Fields(part), " ")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// addressParts is an Address without its methods.
type addressParts Address

// MarshalJSON writes the form in which the address was given.
func (a Address) MarshalJSON() ([]byte, error) {
	if a.Line != "" {
		return json.Marshal(a.Line)
	}
	return json.Marshal(addressParts(a))
}

// UnmarshalJSON reads either form. A house number or a postcode may be a number.
func (a *Address) UnmarshalJSON(data []byte) error {
	const forms = "an address is one line of text, or an object with street, house_number, postcode, town and country"
	*a = Address{}
	if bytes.HasPrefix(data, []byte(`"`)) {
		if err := json.Unmarshal(data, &a.Line); err != nil {
			return err
		}
		return a.Check()
	}
	var given map[string]json.RawMessage
	if json.Unmarshal(data, &given) != nil {
		return errors.New(forms)
	}
	parts := map[string]*string{
		"street": &a.Street, "house_number": &a.HouseNumber, "postcode": &a.Postcode, "town": &a.Town,
		"country": &a.Country,
	}
	for name, value := range given {
		var number json.Number
		switch {
		case parts[name] == nil:
			return fmt.Errorf("there is no part %.60q: %s", name, forms)
		case json.Unmarshal(value, parts[name]) == nil:
		case json.Unmarshal(value, &number) == nil:
			*parts[name] = number.String()
		default:
			return fmt.Errorf("the address's %s must be text", name)
		}
	}
	return a.Check()
}

// Check refuses an address that is blank or too long.
func (a *Address) Check() error {
	switch length := len(a.String()); {
	case length == 0:
		return errors.New("the address is blank")
	case length > MaxAddressBytes:
		return fmt.Errorf("the address has %d bytes, over the limit of %d", length, MaxAddressBytes)
	}
	return nil
}

// AwaitsLookup reports whether the location has an address in place of coordinates.
func (l *Location) AwaitsLookup() bool {
	return l.Address != nil && l.Lat == nil && l.Lon == nil && l.X == nil && l.Y == nil
}

// AwaitedAddress is an address that has no coordinates yet. It belongs to either a location or a visit.
type AwaitedAddress struct {
	Address  Address
	Pointer  string
	Location *Location
	Visit    *Visit
	// Owner is the id of the location or the job.
	Owner string
}

// AwaitedAddresses lists the addresses that must be looked up before the problem can be planned.
func (p *Problem) AwaitedAddresses() (awaited []AwaitedAddress) {
	for i := range p.Locations {
		if location := &p.Locations[i]; location.AwaitsLookup() {
			pointer := fmt.Sprintf("/locations/%d/address", i)
			awaited = append(awaited, AwaitedAddress{*location.Address, pointer, location, nil, location.ID})
		}
	}
	addVisit := func(visit *Visit, owner, pointer string, index int) {
		if visit.Address != nil {
			awaited = append(awaited, AwaitedAddress{*visit.Address, fmt.Sprintf(pointer, index), nil, visit, owner})
		}
	}
	for i := range p.Orders {
		addVisit(&p.Orders[i].Visit, p.Orders[i].ID, "/orders/%d/address", i)
	}
	for i := range p.Shipments {
		addVisit(&p.Shipments[i].Pickup, p.Shipments[i].ID, "/shipments/%d/pickup/address", i)
		addVisit(&p.Shipments[i].Delivery, p.Shipments[i].ID, "/shipments/%d/delivery/address", i)
	}
	return awaited
}

func (v *validator) checkVisitPlace(visit *Visit, pointer string) {
	switch {
	case visit.Address == nil && visit.Location == "":
		if v.Intact(pointer+"/location", pointer+"/address") {
			v.Reject(CodeRequired, pointer+"/location", "is required, or an address in its place")
		}
	case visit.Address == nil:
		v.locations.find(visit.Location, pointer+"/location")
	case visit.Location != "":
		v.Add(CodeConflict, pointer+"/address", "give a location or an address, not both")
	case v.coordinates == onPlane || v.coordinates == idOnly:
		v.Add(CodeConflict, pointer+"/address", "an address needs locations with lat and lon, or with addresses")
	}
}
