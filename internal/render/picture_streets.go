package render

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/svg"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
)

// Streets returns what a map shows of an area that is some pixels across, in the order of drawing.
type Streets func(area orb.Bound, pixels float64) []roadmap.Feature

const (
	landColour  = "#f4f3ef"
	waterColour = "#cfe3f0"
)

// streetStyles are pale, so that the routes stand out, on paper too.
var streetStyles = map[roadmap.Kind]svg.Style{
	roadmap.Sea:        {Fill: waterColour},
	roadmap.Land:       {Fill: landColour},
	roadmap.Lake:       {Fill: waterColour},
	roadmap.Island:     {Fill: landColour},
	roadmap.Shore:      {Stroke: "#b5d1e4", Width: 0.8},
	roadmap.Stream:     {Stroke: "#b5d1e4", Width: 0.8},
	roadmap.River:      {Stroke: waterColour, Width: 3},
	roadmap.Path:       {Stroke: "#dddbd4", Width: 0.6},
	roadmap.Lane:       {Stroke: "#d6d4cd", Width: 0.8},
	roadmap.Street:     {Stroke: "#cfcdc6", Width: 1.4},
	roadmap.MainStreet: {Stroke: "#c4bfb2", Width: 2.6},
	roadmap.Motorway:   {Stroke: "#d9c49a", Width: 3.4},
}

func (p *picture) streetsIn(f frame) []roadmap.Feature {
	if p.streets == nil || !p.geographic {
		return nil
	}
	centre := orb.Point{f.origin + (f.low[0]+f.high[0])/2/f.squeeze, (f.low[1] + f.high[1]) / 2}
	east := f.width / 2 / f.scale / f.squeeze
	north := f.height / 2 / f.scale
	area := orb.Bound{
		Min: orb.Point{centre.Lon() - east, centre.Lat() - north},
		Max: orb.Point{centre.Lon() + east, centre.Lat() + north},
	}
	return p.streets(area, math.Max(f.width, f.height))
}

func (p *picture) groundColour() string {
	if len(p.backdrop) > 0 {
		return landColour
	}
	return "#fafbfc"
}

func (p *picture) drawStreets(f frame) {
	var lines [][]position
	for i, feature := range p.backdrop {
		if feature.Kind.IsPlace() {
			break
		}
		line := make([]position, len(feature.Line))
		for k, point := range feature.Line {
			line[k] = point
		}
		lines = append(lines, line)
		// Rings that wind in opposite ways would cancel in one shape.
		if feature.Kind.IsArea() || i+1 == len(p.backdrop) || p.backdrop[i+1].Kind != feature.Kind {
			p.Lines(streetStyles[feature.Kind], f.placeAll(lines...)...)
			lines = nil
		}
	}
	for _, feature := range p.backdrop {
		if feature.Label == nil {
			continue
		}
		font := svg.Font{Size: 9.5, Colour: svg.Faint, Anchor: "middle", Slant: feature.Label.Slant, Halo: true}
		if feature.Kind.IsPlace() {
			font.Size = 11
			font.Bold = feature.Kind != roadmap.Quarter
		}
		p.Text(f.place(feature.Label.At), feature.Name, font)
	}
}

func (p *picture) drawCredit(f frame) {
	if len(p.backdrop) > 0 {
		corner := svg.Point{X: f.corner.X + 8, Y: f.corner.Y + f.height - 7}
		p.Text(corner, roadmap.Credit, svg.Font{Size: 10, Colour: svg.Faint, Halo: true})
	}
}
