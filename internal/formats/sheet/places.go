package sheet

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

var placeRoles = []role{roleLat, roleLon, roleLatLon, roleLonLat, roleX, roleY}

var errSwapped = errors.New("is not a latitude from -90 to 90; latitude and longitude may be swapped")

// settleCoordinates leaves a table one way of giving its places, and reports whether it has any.
func (r *reader) settleCoordinates(t *table) bool {
	ways := [][]role{{roleLat, roleLon}, {roleLatLon}, {roleLonLat}, {roleX, roleY}}
	for i, way := range ways { // A way that the user mapped comes first.
		if slices.ContainsFunc(t.all(way...), func(c *column) bool { return c.mapped }) {
			ways[0], ways[i] = way, ways[0]
			break
		}
	}
	found := false
	for _, way := range ways {
		columns := t.all(way...)
		switch {
		case found:
			for _, c := range columns {
				c.role = ""
			}
		case len(columns) == len(way):
			found = len(t.rows) == 0 || t.filled(columns[0]) || t.filled(columns[len(columns)-1])
			for _, c := range columns {
				c.role = map[bool]role{true: c.role}[found]
			}
		case len(columns) == 1 && way[0] == roleLat:
			r.fail(model.CodeRequired, place{t, 0, columns[0]}, "latitude and longitude go together, but only this column was found: head them lat and lon")
			found = true
		case len(columns) == 1:
			columns[0].role = ""
		}
	}
	return found
}

// settlePlaces reports whether a table has coordinates or addresses.
func (r *reader) settlePlaces(t *table) bool {
	return r.settleCoordinates(t) || len(t.all(addressRoles...)) > 0
}

// placeColumn returns the first column of coordinates, or else of the address, or nil.
func (t *table) placeColumn() *column {
	if columns := slices.Concat(t.all(placeRoles...), t.all(addressRoles...)); len(columns) > 0 {
		return columns[0]
	}
	return nil
}

func (r *reader) failWithoutPlaces(t *table, alternative string) {
	r.fail(model.CodeRequired, place{table: t},
		"the sheet has no coordinates and no addresses: add columns lat and lon, x and y, or address%s", alternative)
}

// coordinates is nil where the cells are empty, or after a fault.
func (rec *record) coordinates() *model.Location {
	t := rec.table
	if c := cmp.Or(t.find(roleLatLon), t.find(roleLonLat)); c != nil {
		return rec.pair(c)
	}
	if t.find(roleX) == nil {
		return rec.onGlobe(t.find(roleLat), t.find(roleLon))
	}
	if !rec.both(t.find(roleX), t.find(roleY)) {
		return nil
	}
	x, y := rec.amount(roleX, ""), rec.amount(roleY, "")
	if x == nil || y == nil {
		return nil
	}
	return &model.Location{X: new(*x * cmp.Or(t.find(roleX).unit.size, 1)), Y: new(*y * cmp.Or(t.find(roleY).unit.size, 1))}
}

// both reports whether two cells that go together are given, and a fault if only one is.
func (rec *record) both(a, b *column) bool {
	_, hasA := rec.cell(a, "")
	_, hasB := rec.cell(b, "")
	if hasA != hasB {
		if hasB {
			a, b = b, a
		}
		rec.reject(model.CodeRequired, b, "a coordinate is missing beside the %s", a.role)
	}
	return hasA && hasB
}

func (rec *record) onGlobe(lat, lon *column) *model.Location {
	if !rec.both(lat, lon) {
		return nil
	}
	return rec.degrees(lat, rec.row.at(lat.index).text, lon, rec.row.at(lon.index).text)
}

func (rec *record) pair(c *column) *model.Location {
	v, given := rec.cell(c, "")
	first, second, found := splitPair(v.text)
	if !found {
		if given {
			rec.check(c, errors.New("is not two coordinates: write them as 43.7347, 7.4215"))
		}
		return nil
	}
	if c.role == roleLonLat {
		first, second = second, first
	}
	return rec.degrees(c, first, c, second)
}

func (rec *record) degrees(latColumn *column, latText string, lonColumn *column, lonText string) *model.Location {
	lat, latErr := parseDegrees(latText, "NS")
	lon, lonErr := parseDegrees(lonText, "EW")
	switch {
	case math.Abs(lat) > 90 && math.Abs(lat) <= 180 && math.Abs(lon) <= 90:
		latErr = errSwapped
	case math.Abs(lat) > 90:
		latErr = errors.New("is not a latitude from -90 to 90; its decimal mark may have been lost")
	}
	if math.Abs(lon) > 180 {
		lonErr = errors.New("is not a longitude from -180 to 180; its decimal mark may have been lost")
	}
	if latRead, lonRead := rec.check(latColumn, latErr), rec.check(lonColumn, lonErr); !latRead || !lonRead {
		return nil
	}
	return &model.Location{Lat: &lat, Lon: &lon}
}

// warnOfDegreesOnPlane catches the exports of mapping programs, which call longitude x and latitude y.
func (r *reader) warnOfDegreesOnPlane(t *table, locations []model.Location) {
	const cityDegrees = 3
	fractional := false
	for _, l := range locations {
		if l.X == nil || locations[0].X == nil || math.Abs(*l.X) > 180 || math.Abs(*l.Y) > 90 || math.Hypot(*l.X-*locations[0].X, *l.Y-*locations[0].Y) > cityDegrees {
			return
		}
		fractional = fractional || *l.X != math.Trunc(*l.X)
	}
	if fractional {
		warning := r.warn(CodeAssumed, place{table: t},
			"x and y were read as metres, but look like degrees: if they are, head them lon and lat")
		degrees := map[*column]string{t.find(roleX): roleLon.title(), t.find(roleY): roleLat.title()}
		warning.fixes = []Fix{t.remap("Read them as degrees", degrees)}
	}
}
