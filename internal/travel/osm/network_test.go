package osm

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/model"
)

// unit is the metres in 0.001 degrees.
const unit = 111.195

// Places in the town.
var (
	highStreet = orb.Point{0.001, -0.0002} // between nodes 1 and 2
	backStreet = orb.Point{0.003, 0.0021}  // between 4 and 6
	yard       = orb.Point{0.0035, 0.003}
	island     = orb.Point{0.0505, 0}
	atSea      = orb.Point{0.03, 0}
)

func problemAt(points ...orb.Point) *model.Problem {
	problem := &model.Problem{Vehicles: []model.Vehicle{{ID: "van"}}, Orders: []model.Order{{Job: model.Job{ID: "o"}, Visit: model.Visit{Location: "p0"}}}}
	for i, p := range points {
		problem.Locations = append(problem.Locations, model.Location{ID: fmt.Sprint("p", i), Lat: new(p.Lat()), Lon: new(p.Lon())})
	}
	return problem
}

func TestQuickestWays(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		mode           Mode
		from, to       orb.Point
		units, seconds float64
	}{
		"with the one-way street":           {Car, highStreet, backStreet, 6, 3*unit/10 + 3*unit/5},
		"and on round it":                   {Car, backStreet, highStreet, 6, 5*unit/5 + unit/10},
		"along one segment":                 {Car, orb.Point{0.0015, 0}, highStreet, 0.5, unit / 20},
		"back along a one-way segment":      {Car, backStreet, orb.Point{0.0035, 0.002}, 11.5, 7.5*unit/5 + 4*unit/10},
		"a walker goes straight back":       {Foot, backStreet, orb.Point{0.0035, 0.002}, 0.5, 0.5 * unit * 3.6 / 5},
		"a car stops outside the yard":      {Car, orb.Point{0.004, 0.002}, orb.Point{0.003, 0.003}, 1, unit / 5},
		"a bicycle is pushed into the yard": {Bicycle, orb.Point{0.004, 0.002}, yard, 1.5, unit*3.6/5 + 0.5*unit*3.6/15},
		"no way to the island":              {Car, highStreet, island, inf, inf},
	} {
		router := must(must(Read(t.Context(), townFile, c.mode)).Router([]orb.Point{c.from, c.to}, DefaultSnapRadius))
		metres, seconds := make([]float64, 2), make([]float64, 2)
		must(router.Table(t.Context())).NewRows()(0, metres, seconds)
		if math.Abs(metres[1]-c.units*unit) > 0.01 || math.Abs(seconds[1]-c.seconds) > 0.01 || metres[0] != 0 {
			t.Errorf("%s: got %v m and %v s, want %v and %v", name, metres[1], seconds[1], c.units*unit, c.seconds)
		}
		shape, drawn := router.NewShapes()(0, 1), 0.0
		for i := 1; i < len(shape); i++ {
			drawn += metresBetween(shape[i-1], shape[i])
		}
		if (shape == nil) != math.IsInf(c.units, 1) || shape != nil && math.Abs(drawn-metres[1]) > 0.01 {
			t.Errorf("%s: the shape %v is %v m long", name, shape, drawn)
		}
	}
}

func describeEdges(problem *model.Problem) (edges []string) {
	for _, e := range problem.RoadNetwork.Edges {
		ends, arrow := []string{e.From, e.To}, "→"
		if e.TwoWay {
			slices.Sort(ends)
			arrow = "↔"
		}
		edges = append(edges, fmt.Sprintf("%s%s%s %.0f %v", ends[0], arrow, ends[1], e.Length/unit, e.AVEnabled))
	}
	slices.Sort(edges)
	return edges
}

func TestNetworks(t *testing.T) {
	town := must(Read(t.Context(), townFile, Car))
	westHalf := `{"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": {"type": "Polygon",
		"coordinates": [[[-1, -1, 0], [0.0025, -1, 0], [0.0025, 1, 0], [-1, 1, 0], [-1, -1, 0]]]}}]}`
	for name, c := range map[string]struct {
		points  []orb.Point
		options NetworkOptions
		want    []string
	}{
		"chains are joined": {[]orb.Point{highStreet, backStreet}, NetworkOptions{}, []string{"p0→p1 6 false", "p1→p0 6 false"}},
		"by class": {[]orb.Point{highStreet, backStreet}, NetworkOptions{EnabledClasses: []string{" Primary"}},
			[]string{"osm:1↔p0 1 true", "osm:3→p1 3 false", "osm:3↔p0 3 true", "p1→osm:1 5 false"}},
		"by area": {[]orb.Point{highStreet, backStreet}, NetworkOptions{EnabledArea: []byte(westHalf)},
			[]string{"osm:2→p1 5 false", "osm:2↔p0 1 true", "osm:6→p0 5 true", "p1→osm:6 1 false"}},
		"the way round is kept beyond the margin": {[]orb.Point{backStreet, {0.004, 0.002}}, NetworkOptions{Margin: 1},
			[]string{"p0→p1 11 false", "p1→p0 1 false"}},
		"two at one place": {[]orb.Point{highStreet, backStreet, {0.001, 0.0001}}, NetworkOptions{},
			[]string{"p0→p1 6 false", "p0↔p2 0 false", "p1→p0 6 false"}},
		"one place": {[]orb.Point{highStreet}, NetworkOptions{}, []string{"p0↔p0 0 false"}},
	} {
		given := problemAt(c.points...)
		problem, warnings, err := town.AddNetwork(given, c.options)
		if err != nil {
			t.Fatal(name, err)
		}
		if _, err := problem.Validate(model.Limits{}); err != nil || warnings != nil || given.RoadNetwork != nil || len(given.Locations) != len(c.points) {
			t.Errorf("%s: invalid, or the input changed: %v %v", name, err, warnings)
		}
		if got := describeEdges(problem); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestNetworkFaultsAndWarnings(t *testing.T) {
	town := must(Read(t.Context(), townFile, Car))
	_, _, err := town.AddNetwork(problemAt(highStreet, atSea, orb.Point{0, 90}), NetworkOptions{})
	if faults, _ := errors.AsType[model.Faults](err); len(faults) != 2 || faults[0].Pointer != "/locations/1" || !strings.Contains(faults[0].Message, `"p1"`) {
		t.Errorf("got %v, want the two locations without a road", err)
	}
	_, warnings, _ := town.AddNetwork(problemAt(island, highStreet, orb.Point{0.002, -0.003}), NetworkOptions{EnabledClasses: []string{"motorway"}})
	var got []string
	for _, warning := range warnings {
		got = append(got, warning.Code+" "+warning.Pointer)
	}
	if want := []string{"unreachable /locations/0", "far_from_road /locations/2", "no_effect /road_network/edges"}; !slices.Equal(got, want) {
		t.Errorf("got the warnings %q, want %q", got, want)
	}
	for want, options := range map[string]NetworkOptions{
		"not a class":    {EnabledClasses: []string{"primry"}},
		"no area":        {EnabledArea: []byte(`{"type": "Point", "coordinates": [0, 0]}`)},
		"in degrees":     {EnabledArea: []byte(`{"type": "Polygon", "coordinates": [[[0, 0], [5e5, 0], [0, 5e5], [0, 0]]]}`)},
		"three corners":  {EnabledArea: []byte(`{"type": "MultiPolygon", "coordinates": [[]]}`)},
		"positive":       {SnapRadius: -1},
		"has no Polygon": {EnabledArea: []byte(`{"type": "FeatureCollection", "features": []}`)},
	} {
		if _, _, err := town.AddNetwork(problemAt(highStreet), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// TestMonaco checks snapping against trying every segment, and the network and the table against the map's own uncontracted roads.
func TestMonaco(t *testing.T) {
	folder := os.Getenv("LASTLEG_TESTDATA")
	if folder == "" {
		t.Skip("LASTLEG_TESTDATA is unset")
	}
	monaco := must(Read(t.Context(), filepath.Join(folder, "inputs", "roads", "monaco.osm.pbf"), Car))
	random, points := rand.New(rand.NewPCG(1, 1)), make([]orb.Point, 200)
	for i := range points {
		along := between(orb.Point{7.413, 43.729}, orb.Point{7.435, 43.749}, random.Float64())
		points[i] = orb.Point{along.Lon() + 0.004*(random.Float64()-0.5), along.Lat()}
		nearest := math.Inf(1)
		for k, segment := range monaco.segments {
			if segment.preferred {
				nearest = min(nearest, monaco.project(points[i], int32(k)).metres)
			}
		}
		if got := monaco.snap(points[i], DefaultSnapRadius).metres; got != nearest {
			t.Fatalf("%v snaps %v m away, but a road is %v m away", points[i], got, nearest)
		}
	}

	cut := monaco.cut(must(monaco.snapAll(points, DefaultSnapRadius)))
	var arcs []roads.Arc
	var times []float64
	for _, p := range cut.pieces {
		metres, edge := metresBetween(cut.point(p.from), cut.point(p.to))+1e-12, int32(len(times))
		arcs = append(arcs, roads.Arc{From: p.from, To: p.to, Edge: edge}, roads.Arc{From: p.to, To: p.from, Edge: edge + 1})
		times = append(times, metres*3.6/cut.ways[p.way].forward, metres*3.6/cut.ways[p.way].backward)
	}
	plain := roads.FromArcs(cut.nodes(), arcs).Weigh(func(edge int) float64 { return times[edge] }).NewSearch()
	row, metres, seconds := must(must(monaco.Router(points, DefaultSnapRadius)).Table(t.Context())).NewRows(), make([]float64, len(points)), make([]float64, len(points))
	for _, options := range []NetworkOptions{{EnabledClasses: []string{"primary", "secondary"}}, {KeepShapes: true}} {
		problem, _, err := monaco.AddNetwork(problemAt(points...), options)
		must(problem.Validate(must(model.Limits{}, err)))
		t.Logf("%d segments became %d edges", len(monaco.segments), len(problem.RoadNetwork.Edges))
		search := roads.New(problem).Weigh(func(edge int) float64 { return *problem.RoadNetwork.Edges[edge].Duration }).NewSearch()
		for from := range 30 {
			search.Run(from, nil)
			plain.Run(cut.stops[from], nil)
			row(from, metres, seconds)
			for to := range points {
				if got, want := search.Cost(to), plain.Cost(cut.stops[to]); !(math.Abs(got-want) < 0.5 && math.Abs(seconds[to]-want) < 1e-6) {
					t.Fatalf("from %d to %d takes %v s on the network and %v in the table, want %v", from, to, got, seconds[to], want)
				}
			}
		}
	}
}
