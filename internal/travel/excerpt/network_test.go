package excerpt

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/maptest"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/model"
)

// unit is the metres in 0.001 degrees.
const unit = 111.195

// Places in the town.
var (
	highStreet = orb.Point{0.001, -0.0002} // between nodes 1 and 2
	backStreet = orb.Point{0.003, 0.0021}  // between 4 and 6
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

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const townFile = "../osm/testdata/town.osm"

func read(t *testing.T, extract string) *Map {
	return New(must(roadmap.Library{}.Open(t.Context(), extract)))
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
	town := read(t, townFile)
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
	town := read(t, townFile)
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

// TestMonaco checks the network against the map's own segments.
func TestMonaco(t *testing.T) {
	monaco := read(t, maptest.Public(t, "monaco"))
	random, points := rand.New(rand.NewPCG(1, 1)), make([]orb.Point, 200)
	snaps := make([]snap, len(points))
	for i := range points {
		along := between(orb.Point{7.413, 43.729}, orb.Point{7.435, 43.749}, random.Float64())
		points[i] = orb.Point{along.Lon() + 0.004*(random.Float64()-0.5), along.Lat()}
		snaps[i] = monaco.snap(points[i], roadmap.DefaultSnapRadius)
	}

	cut := monaco.cut(snaps)
	var arcs []roads.Arc
	var times []float64
	for _, p := range cut.pieces {
		metres, edge := metresBetween(cut.point(p.from), cut.point(p.to))+1e-12, int32(len(times))
		arcs = append(arcs, roads.Arc{From: p.from, To: p.to, Edge: edge}, roads.Arc{From: p.to, To: p.from, Edge: edge + 1})
		times = append(times, metres*3.6/cut.ways[p.way].forward, metres*3.6/cut.ways[p.way].backward)
	}
	plain := roads.FromArcs(cut.nodes(), arcs).Weigh(func(edge int) float64 { return times[edge] }).NewSearch()
	for _, options := range []NetworkOptions{{EnabledClasses: []string{"primary", "secondary"}}, {KeepShapes: true}} {
		problem, _, err := monaco.AddNetwork(problemAt(points...), options)
		must(problem.Validate(must(model.Limits{}, err)))
		t.Logf("%d segments became %d edges", len(monaco.segments), len(problem.RoadNetwork.Edges))
		search := roads.New(problem).Weigh(func(edge int) float64 { return *problem.RoadNetwork.Edges[edge].Duration }).NewSearch()
		for from := range 30 {
			search.Run(from, nil)
			plain.Run(cut.stops[from], nil)
			for to := range points {
				if got, want := search.Cost(to), plain.Cost(cut.stops[to]); !(math.Abs(got-want) < 0.5) {
					t.Fatalf("from %d to %d takes %v s on the network, want %v", from, to, got, want)
				}
			}
		}
	}
}
