package roadmap

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/simplify"
)

// Label says where a feature's name is written.
type Label struct {
	// At is the middle of the text.
	At orb.Point
	// Slant is in degrees clockwise, from -90 to 90.
	Slant float64
}

// The room that a label takes, in pixels.
const (
	letterWidth = 6
	labelCell   = 12
	// repeatApart is how far from itself a name may come again.
	repeatApart = 350
)

// placeLabels names whatever has room, the most important first.
func (v *view) placeLabels() {
	taken := map[[2]int]bool{}
	written := map[string][]orb.Point{}
	for i, feature := range slices.Backward(v.features) {
		if feature.Name == "" {
			continue
		}
		width := float64(letterWidth * utf8.RuneCountInString(feature.Name))
		label, fits := v.labelFor(feature, width)
		at := v.inPixels(label.At)
		repeats := func(other orb.Point) bool { return planar.Distance(at, other) < repeatApart }
		if !fits || !v.area.Contains(label.At) || slices.ContainsFunc(written[feature.Name], repeats) {
			continue
		}
		cells := cellsUnder(at, label.Slant, width)
		if slices.ContainsFunc(cells, func(cell [2]int) bool { return taken[cell] }) {
			continue
		}
		for _, cell := range cells {
			for k := range 9 {
				taken[[2]int{cell[0] + k%3 - 1, cell[1] + k/3 - 1}] = true
			}
		}
		written[feature.Name] = append(written[feature.Name], at)
		v.features[i].Label = &label
	}
}

// inPixels measures from the view's north-west corner.
func (v *view) inPixels(p orb.Point) orb.Point {
	return orb.Point{(p.Lon() - v.area.Left()) * v.shrink / v.degreesAPixel, (v.area.Top() - p.Lat()) / v.degreesAPixel}
}

// labelFor puts a name on a place, in the middle of an area, or along a line's longest stretch that is about straight.
func (v *view) labelFor(feature Feature, width float64) (label Label, fits bool) {
	switch {
	case feature.Kind.IsPlace():
		return Label{At: feature.Line[0]}, true
	case feature.Kind.IsArea():
		ring := orb.Ring(feature.Line)
		bound := ring.Bound()
		across := v.inPixels(bound.Max).X() - v.inPixels(bound.Min).X()
		return Label{At: bound.Center()}, across > width && planar.RingContains(ring, bound.Center())
	}
	// Mappers split a street at every change, so a name may overhang its piece.
	const straightPixels, leastCovered = 3, 0.6
	longest := 0.0
	for _, seen := range clip.LineString(v.area, slices.Clone(feature.Line)) {
		line := simplify.DouglasPeucker(straightPixels * v.degreesAPixel).LineString(seen)
		for i := 1; i < len(line); i++ {
			from := v.inPixels(line[i-1])
			to := v.inPixels(line[i])
			if length := planar.Distance(from, to); length > longest {
				longest = length
				label.At = line[i-1 : i+1].Bound().Center()
				label.Slant = math.Atan((to.Y()-from.Y())/(to.X()-from.X())) * 180 / math.Pi
			}
		}
	}
	return label, longest >= leastCovered*width
}

func cellsUnder(middle orb.Point, slant, width float64) (cells [][2]int) {
	down, across := math.Sincos(slant * math.Pi / 180)
	for along := -width / 2; along <= width/2; along += labelCell / 2 {
		cells = append(
			cells,
			[2]int{int((middle.X() + along*across) / labelCell), int((middle.Y() + along*down) / labelCell)},
		)
	}
	return cells
}
