package sheet

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// refuseSwappedSheets catches orders that are all far from the vehicles, but beside them once latitude and longitude
// change places. Nothing tells which side has them the wrong way round, so the user must.
func (r *reader) refuseSwappedSheets(orders, depots *table) {
	const farMetres, nearerBy = 500_000, 10
	count := len(r.problem.Orders)
	locations := r.problem.Locations
	confirmed := slices.ContainsFunc(orders.all(placeRoles...), func(c *column) bool { return c.mapped })
	offGlobe := slices.ContainsFunc(locations, func(l model.Location) bool { return l.Lat == nil })
	if count == 0 || count == len(locations) || offGlobe || confirmed || len(depots.all(placeRoles...)) == 0 {
		return
	}
	lat := median(locations[:count], func(l model.Location) float64 { return *l.Lat })
	lon := median(locations[:count], func(l model.Location) float64 { return *l.Lon })
	asGiven := metresToNearest(lat, lon, locations[count:])
	swapped := metresToNearest(lon, lat, locations[count:])
	if asGiven < farMetres || swapped > min(asGiven/nearerBy, farMetres) || math.Abs(lon) > 90 {
		return
	}
	fault := r.fail(CodeSwapped, place{table: orders},
		"the orders are %.0f km from the vehicles, but beside them if latitude and longitude are swapped in either: "+
			"correct the one that is wrong, or confirm the columns with a mapping", asGiven/1000)
	fault.fixes = []Fix{orders.swapColumns(), depots.swapColumns()}
}

func median(locations []model.Location, of func(model.Location) float64) float64 {
	values := make([]float64, len(locations))
	for i, l := range locations {
		values[i] = of(l)
	}
	slices.Sort(values)
	return values[len(values)/2]
}

func metresToNearest(lat, lon float64, locations []model.Location) float64 {
	from := travel.GlobePoint(lat, lon)
	nearest := math.Inf(1)
	for _, l := range locations {
		to := travel.GlobePoint(*l.Lat, *l.Lon)
		nearest = min(nearest, travel.GreatCircle(&from, &to))
	}
	return nearest
}

var swappedRoles = map[role]role{
	roleLat: roleLon, roleLon: roleLat,
	roleLatLon: roleLonLat, roleLonLat: roleLatLon,
	roleEndLat: roleEndLon, roleEndLon: roleEndLat,
}

// swapColumns returns the fix that swaps latitude and longitude in a whole table.
func (t *table) swapColumns() Fix {
	if t.fromOptions {
		depot := swapPair(t.rows[0].at(t.find(roleLatLon).index).text)
		return Fix{Label: "Swap them in the depot", Fields: map[string]string{"depot": depot}}
	}
	meanings := map[*column]string{}
	for _, c := range t.columns {
		if swapped := swappedRoles[c.role]; swapped != "" {
			meanings[c] = swapped.title()
		}
	}
	return t.remap("Swap them in all the "+t.headings.noun, meanings)
}

// swapCells returns the fix that swaps latitude and longitude in one row.
func (t *table) swapCells(source row) Fix {
	if t.fromOptions {
		return t.swapColumns()
	}
	fix := Fix{Label: "Swap them in this row"}
	if pair := cmp.Or(t.find(roleLatLon), t.find(roleLonLat)); pair != nil {
		fix.Corrections = []Correction{rewrite(place{t, source.number, pair}, swapPair(source.at(pair.index).text))}
		return fix
	}
	lat, lon := t.find(roleLat), t.find(roleLon)
	fix.Corrections = []Correction{
		rewrite(place{t, source.number, lat}, source.at(lon.index).text),
		rewrite(place{t, source.number, lon}, source.at(lat.index).text),
	}
	return fix
}

func swapPair(text string) string {
	first, second, _ := splitPair(text)
	return second + ", " + first
}
