package excerpt

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/lastleg/lastleg/internal/travel/osm"
)

// enabledRoads says where an autonomous vehicle drives itself.
type enabledRoads struct {
	classes []string
	area    orb.MultiPolygon
	bounds  []orb.Bound
}

func newEnabledRoads(classes []string, area []byte) (*enabledRoads, error) {
	e := &enabledRoads{}
	for _, class := range classes {
		class = strings.ToLower(strings.TrimSpace(class))
		if !slices.Contains(osm.ClassNames, class) {
			return nil, fmt.Errorf("%.60q is not a class of road; the classes are %s", class, strings.Join(slices.Sorted(slices.Values(osm.ClassNames)), ", "))
		}
		e.classes = append(e.classes, class, class+"_link")
	}
	if area == nil {
		return e, nil
	}
	var document geoJSON
	text, _, err := transform.Bytes(unicode.BOMOverride(unicode.UTF8.NewDecoder()), area)
	if err == nil {
		err = json.Unmarshal(text, &document)
	}
	if err == nil {
		err = e.addPolygons(&document)
	}
	if err == nil && len(e.area) == 0 {
		err = errors.New("it has no Polygon or MultiPolygon")
	}
	if err != nil {
		return nil, fmt.Errorf("reading the enabled area as GeoJSON: %w", err)
	}
	return e, nil
}

// geoJSON is any GeoJSON object.
type geoJSON struct {
	Type        string
	Coordinates json.RawMessage
	Geometry    *geoJSON
	Geometries  []*geoJSON
	Features    []*geoJSON
}

func (e *enabledRoads) addPolygons(object *geoJSON) (err error) {
	if object == nil {
		return nil
	}
	var polygons orb.MultiPolygon
	switch object.Type {
	case "Polygon":
		polygons = make(orb.MultiPolygon, 1)
		err = json.Unmarshal(object.Coordinates, &polygons[0])
	case "MultiPolygon":
		err = json.Unmarshal(object.Coordinates, &polygons)
	case "Feature", "FeatureCollection", "GeometryCollection":
		for _, part := range slices.Concat(object.Features, object.Geometries, []*geoJSON{object.Geometry}) {
			if err := e.addPolygons(part); err != nil {
				return err
			}
		}
	default:
		return fmt.Errorf("an object of type %.60q encloses no area; use polygons", object.Type)
	}
	if err != nil {
		return err
	}
	for _, polygon := range polygons {
		if len(polygon) == 0 || slices.ContainsFunc(polygon, func(ring orb.Ring) bool { return len(ring) < 3 }) {
			return errors.New("a polygon has fewer than three corners")
		}
		bound := polygon.Bound()
		if max(math.Abs(bound.Left()), math.Abs(bound.Right())) > 180 || max(math.Abs(bound.Bottom()), math.Abs(bound.Top())) > 90 {
			return errors.New("its coordinates are not [longitude, latitude] in degrees")
		}
		e.area, e.bounds = append(e.area, polygon), append(e.bounds, bound)
	}
	return nil
}

func (e *enabledRoads) asked() bool { return len(e.classes) > 0 || len(e.area) > 0 }

// holds reports whether a straight piece of road is enabled: it meets each of the two conditions that is given.
func (e *enabledRoads) holds(class string, a, b orb.Point) bool {
	return e.asked() && (len(e.classes) == 0 || slices.Contains(e.classes, class)) &&
		(len(e.area) == 0 || e.inside(a) && e.inside(b) && e.inside(between(a, b, 0.5)))
}

func (e *enabledRoads) inside(p orb.Point) bool {
	for i, polygon := range e.area {
		if e.bounds[i].Contains(p) && planar.PolygonContains(polygon, p) {
			return true
		}
	}
	return false
}
