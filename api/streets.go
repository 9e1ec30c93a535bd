package api

import (
	"context"
	"math"
	"net/http"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
)

type mapFacts struct {
	Streets   bool      `json:"streets"`
	Addresses bool      `json:"addresses"`
	Bounds    []float64 `json:"bounds,omitempty"`
	Credit    string    `json:"credit,omitempty"`
}

func (s *server) describeMap(w http.ResponseWriter, r *http.Request) error {
	var facts mapFacts
	if len(s.Providers) > 0 {
		var err error
		facts, err = mapFactsTask.run(s, r, struct{}{})
		if err != nil {
			return err
		}
	}
	return sendJSON(w, http.StatusOK, facts)
}

var mapFactsTask = newTask("describe map", func(b *workbench, ctx context.Context, _ struct{}) (mapFacts, error) {
	providers, err := b.providers()
	if err != nil {
		return mapFacts{}, err
	}
	facts := mapFacts{Addresses: providers.HasGeocoder()}
	bounds, hasMap, err := providers.Bounds(ctx)
	if hasMap {
		facts.Streets = true
		facts.Bounds = []float64{bounds.Left(), bounds.Bottom(), bounds.Right(), bounds.Top()}
		facts.Credit = roadmap.Credit
	}
	return facts, err
})

// streetView is an area, and the pixels along its longer side.
type streetView struct {
	Area   orb.Bound
	Pixels int
}

const leastPixels, usualPixels, mostPixels = 16, 1024, 4096

func readStreetView(r *http.Request) (view streetView, err error) {
	var edges []float64
	for text := range strings.SplitSeq(r.URL.Query().Get("bbox"), ",") {
		degrees, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || math.IsInf(degrees, 0) {
			degrees = math.NaN()
		}
		edges = append(edges, degrees)
	}
	if len(edges) != 4 || !(edges[0] < edges[2] && edges[1] < edges[3]) {
		return view, badParameter("bbox must be WEST,SOUTH,EAST,NORTH in degrees, such as 9.5,47.1,9.55,47.15")
	}
	view.Area = orb.Bound{Min: orb.Point{edges[0], edges[1]}, Max: orb.Point{edges[2], edges[3]}}
	view.Pixels = usualPixels
	if text := r.URL.Query().Get("pixels"); text != "" {
		view.Pixels, err = strconv.Atoi(text)
	}
	if err != nil || view.Pixels < leastPixels || view.Pixels > mostPixels {
		return view, badParameter("pixels must be a whole number from %d to %d", leastPixels, mostPixels)
	}
	return view, nil
}

func (s *server) getStreets(w http.ResponseWriter, r *http.Request) error {
	view, err := readStreetView(r)
	if err != nil {
		return err
	}
	features, err := streetsTask.run(s, r, view)
	if err != nil {
		return err
	}
	send(w, http.StatusOK, "application/geo+json", features)
	return nil
}

// streets are for a plan's picture, which a map that can't be read must not withhold. /v1/map says what is wrong.
func (b *workbench) streets(ctx context.Context) render.Streets {
	providers, _ := b.providers()
	return providers.Backdrop(ctx, func(error) {})
}

var streetsTask = newTask("streets", func(b *workbench, ctx context.Context, view streetView) ([]byte, error) {
	providers, err := b.providers()
	if err != nil {
		return nil, err
	}
	features, err := providers.Streets(ctx, view.Area, float64(view.Pixels))
	if err != nil {
		return nil, err
	}
	features = append([]roadmap.Feature{}, features...)
	return jsonLine(map[string]any{"type": "FeatureCollection", "features": features, "attribution": roadmap.Credit})
})
