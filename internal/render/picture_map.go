package render

import (
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/internal/svg"
	"github.com/lastleg/lastleg/model"
)

var (
	ordinaryRoad = svg.Style{Stroke: "#cfd5db", Width: 1}
	enabledRoad  = svg.Style{Stroke: "#bfe6c8", Width: 6}
	remoteRoad   = svg.Style{Stroke: remoteColour, Width: 8}
)

const (
	sortieDash           = "4 3"
	mostRoutesDrawnWhole = 30
	mostMaps             = 4
)

// extent is the box around some positions, in a plane where both axes have one scale.
type extent struct {
	// origin and squeeze make longitudes comparable with latitudes, also across the 180th meridian.
	origin, squeeze float64
	wraps           bool
	low, high       position
}

func (e *extent) flatten(at position) position {
	east := at[0] - e.origin
	if e.wraps {
		east = math.Remainder(east, 360)
	}
	return position{east * e.squeeze, at[1]}
}

// extentOf returns the extent of everything that the days show, or nil if nothing has coordinates.
func (p *plan) extentOf(days []day) *extent {
	var all, leftOut []position
	for _, d := range days {
		for _, r := range d.routes {
			all = append(all, p.lineThrough(r.Stops)...)
			for _, sortie := range r.Sorties {
				all = append(all, p.sortieLine(r, sortie)...)
			}
		}
		for _, e := range p.leftOut(d) {
			leftOut = p.extend(leftOut, e.Location)
		}
	}
	if driven := p.extentAround(all); driven != nil {
		leftOut = slices.DeleteFunc(leftOut, driven.isFarFrom)
	}
	return p.extentAround(append(all, leftOut...))
}

// isFarFrom reports whether showing a position too would shrink the extent to a speck.
func (e *extent) isFarFrom(at position) bool {
	const spans = 10
	span := max(e.high[0]-e.low[0], e.high[1]-e.low[1])
	flat := e.flatten(at)
	return span > 0 && math.Hypot(flat[0]-e.low[0], flat[1]-e.low[1]) > spans*span
}

func (p *plan) extentAround(all []position) *extent {
	if len(all) == 0 {
		return nil
	}
	e := &extent{origin: all[0][0], squeeze: 1, wraps: p.geographic}
	if p.geographic {
		e.squeeze = math.Cos(all[0][1] * math.Pi / 180)
	}
	e.low, e.high = e.flatten(all[0]), e.flatten(all[0])
	for _, at := range all {
		for axis, value := range e.flatten(at) {
			e.low[axis], e.high[axis] = min(e.low[axis], value), max(e.high[axis], value)
		}
	}
	return e
}

// frame places an extent in a rectangle of the picture.
type frame struct {
	*extent
	corner        svg.Point
	width, height float64
	// scale is in pixels a unit of the plane.
	scale float64
}

func newFrame(e *extent, corner svg.Point, width, height float64) frame {
	const padding = 30
	scale := min((width-2*padding)/(e.high[0]-e.low[0]), (height-2*padding)/(e.high[1]-e.low[1]))
	if math.IsInf(scale, 1) {
		scale = 1e4 // All is in one place.
	}
	return frame{e, corner, width, height, scale}
}

func (f frame) place(at position) svg.Point {
	flat := f.flatten(at)
	return svg.Point{
		X: f.corner.X + f.width/2 + (flat[0]-(f.low[0]+f.high[0])/2)*f.scale,
		Y: f.corner.Y + f.height/2 - (flat[1]-(f.low[1]+f.high[1])/2)*f.scale,
	}
}

// placeAll leaves out the lines that lie wholly beyond one side of the frame.
func (f frame) placeAll(lines ...[]position) [][]svg.Point {
	var runs [][]svg.Point
	for _, line := range lines {
		run := make([]svg.Point, len(line))
		low, high := svg.Point{X: math.Inf(1), Y: math.Inf(1)}, svg.Point{X: math.Inf(-1), Y: math.Inf(-1)}
		for i, at := range line {
			run[i] = f.place(at)
			low, high = svg.Point{X: min(low.X, run[i].X), Y: min(low.Y, run[i].Y)}, svg.Point{X: max(high.X, run[i].X), Y: max(high.Y, run[i].Y)}
		}
		if high.X >= f.corner.X && low.X <= f.corner.X+f.width && high.Y >= f.corner.Y && low.Y <= f.corner.Y+f.height {
			runs = append(runs, run)
		}
	}
	return runs
}

// drawMaps draws the day, or the likeliest scenarios, and returns where they end.
func (p *picture) drawMaps(top float64) float64 {
	days := p.likeliest(mostMaps)
	e := p.extentOf(days)
	if e == nil {
		return top
	}
	const gap, tallest, flattest = 12, 0.85, 0.45
	across := min(2, len(days))
	width := (mapWidth - gap*float64(across-1)) / float64(across)
	height := width * tallest
	if wide := e.high[0] - e.low[0]; wide > 0 {
		height = width * min(tallest, max(flattest, (e.high[1]-e.low[1])/wide))
	}
	bottom := top
	for i, d := range days {
		corner := svg.Point{X: margin + float64(i%across)*(width+gap), Y: top + float64(i/across)*(height+gap)}
		f := newFrame(e, corner, width, height)
		if i == 0 {
			p.backdrop = p.streetsIn(f)
		}
		p.Rect(corner, width, height, svg.Style{Fill: p.groundColour(), Stroke: svg.Rule})
		p.Clipped(corner, width, height, func() { p.drawMap(f, d) })
		bottom = corner.Y + height
	}
	p.drawMapKey(bottom+lineHeight, days)
	return bottom + lineHeight
}

func (p *picture) drawMap(f frame, d day) {
	visits := 0
	for _, r := range d.routes {
		visits += r.visits()
	}
	size := min(4, max(0.8, f.width/16/math.Sqrt(float64(visits+1)))) // of a stop's mark: smaller where they crowd

	p.drawStreets(f)
	p.Lines(ordinaryRoad, f.placeAll(p.roads(false)...)...)
	p.Lines(enabledRoad, f.placeAll(p.roads(true)...)...)
	for _, r := range d.routes {
		for _, span := range r.spans {
			p.Lines(remoteRoad, f.placeAll(p.remoteLine(r, span))...)
		}
	}
	if d.scenario > 0 {
		for _, r := range p.days[0].routes {
			p.Lines(svg.Style{Stroke: p.colour[r.driver], Width: 7, Opacity: 0.3}, f.placeAll(p.lineThrough(r.Stops))...)
		}
	}
	for _, r := range d.routes {
		p.drawRoute(f, r, size, len(d.routes) > mostRoutesDrawnWhole)
	}
	p.drawCredit(f)
	bases := map[string]bool{}
	for _, r := range d.routes {
		for _, e := range p.entries(r) {
			if at, ok := p.positionOf(e.Location); ok && !bases[e.Location] && isBase(e) {
				bases[e.Location] = true
				p.drawBase(f.place(at), e.Location)
			}
		}
	}
	for _, e := range p.leftOut(d) {
		if at, ok := p.positionOf(e.Location); ok {
			p.drawCross(f.place(at), max(3, size+1), e.ID+": "+e.reason)
		}
	}
	if d.scenario > 0 {
		caption := p.scenarioTitle(d.scenario) + "; cost " + money(p.solution.Scenarios[d.scenario-1].Cost).Text
		p.Text(svg.Point{X: f.corner.X + 8, Y: f.corner.Y + 16}, caption, svg.Font{MaxWidth: f.width - 16})
	}
	p.drawScale(f)
}

func isBase(e entry) bool {
	return e.Type == model.StopStart || e.Type == model.StopEnd || e.Type == model.StopReload
}

// drawRoute fades the first and last legs in a crowded map, where those of all routes would hide the rest.
func (p *picture) drawRoute(f frame, r route, size float64, crowded bool) {
	colour := p.colour[r.driver]
	stops := r.Stops
	if crowded && len(stops) > 2 {
		p.Lines(svg.Style{Stroke: colour, Width: 0.5, Opacity: 0.12}, f.placeAll(p.lineThrough(stops))...)
		stops = slices.Clone(stops[1 : len(stops)-1])
		stops[0] = model.Stop{Location: stops[0].Location}
	}
	p.Lines(svg.Style{Stroke: colour, Width: max(0.6, size/2), Opacity: 0.85, Tip: r.driver}, f.placeAll(p.lineThrough(stops))...)
	for _, sortie := range r.Sorties {
		p.Lines(svg.Style{Stroke: colour, Width: 1, Dash: sortieDash}, f.placeAll(oneWay(p.sortieLine(r, sortie)))...)
	}
	for _, e := range p.entries(r) {
		at, ok := p.positionOf(e.Location)
		if !ok {
			continue
		}
		tip := strings.Join(strings.Fields(r.driver+": "+e.kind+" "+e.ID+" "+e.task.Name+" at "+p.clock.brief(e.Start)), " ")
		switch centre := f.place(at); {
		case e.Type == model.StopPark:
			p.Rect(svg.Point{X: centre.X - size, Y: centre.Y - size}, 2*size, 2*size, svg.Style{Fill: "#fff", Stroke: colour, Width: 2, Tip: tip})
		case servesJob(e.Stop) && e.assistant > 0:
			p.Circle(centre, size*0.8, svg.Style{Fill: "#fff", Stroke: colour, Width: 1.3, Tip: tip})
		case servesJob(e.Stop):
			p.Circle(centre, size, svg.Style{Fill: colour, Tip: tip})
		}
	}
}

// oneWay halves a trip there and back, whose dashes would otherwise fill each other's gaps.
func oneWay(line []position) []position {
	if len(line) == 3 && line[0] == line[2] {
		return line[:2]
	}
	return line
}

func (p *picture) drawBase(centre svg.Point, tip string) {
	p.Rect(svg.Point{X: centre.X - 5, Y: centre.Y - 5}, 10, 10, svg.Style{Fill: svg.Ink, Stroke: "#fff", Tip: tip})
}

func (p *picture) drawCross(c svg.Point, reach float64, tip string) {
	p.Lines(svg.Style{Stroke: alarm, Width: reach / 2.5, Tip: tip},
		[]svg.Point{{X: c.X - reach, Y: c.Y - reach}, {X: c.X + reach, Y: c.Y + reach}},
		[]svg.Point{{X: c.X - reach, Y: c.Y + reach}, {X: c.X + reach, Y: c.Y - reach}})
}

func (p *picture) drawScale(f frame) {
	const kmPerDegree = 111.195
	pixelsAUnit, unit := f.scale, ""
	if p.geographic {
		pixelsAUnit, unit = f.scale/kmPerDegree, " km"
	}
	length := svg.RoundStep(f.width / 16 / pixelsAUnit)
	right := svg.Point{X: f.corner.X + f.width - 10, Y: f.corner.Y + f.height - 10}
	left := svg.Point{X: right.X - length*pixelsAUnit, Y: right.Y}
	p.Line(left, right, svg.Style{Stroke: svg.Faint, Width: 1.5})
	p.Text(svg.Point{X: left.X - 5, Y: left.Y + 3}, grid.Number(length, 6).Text+unit, svg.Font{Size: 10, Colour: svg.Faint, Anchor: "end"})
}

func (p *picture) drawMapKey(y float64, days []day) {
	var sorties, parks, leftOut bool
	for _, d := range days {
		leftOut = leftOut || len(d.unassigned) > 0
		for _, r := range d.routes {
			sorties = sorties || len(r.Sorties) > 0
			parks = parks || slices.ContainsFunc(r.Stops, func(s model.Stop) bool { return s.Type == model.StopPark })
		}
	}
	k := key{&p.Canvas, svg.Point{X: margin, Y: y}}
	k.add(true, "start or end", func(c svg.Point) { p.drawBase(c, "") })
	k.add(true, "stop", func(c svg.Point) { p.Circle(c, 4, svg.Style{Fill: svg.Faint}) })
	k.add(parks, "parking", func(c svg.Point) {
		p.Rect(svg.Point{X: c.X - 4, Y: c.Y - 4}, 8, 8, svg.Style{Stroke: svg.Faint, Width: 2})
	})
	k.add(sorties, "served by an assistant", func(c svg.Point) { p.Circle(c, 3.2, svg.Style{Stroke: svg.Faint, Width: 1.3}) })
	k.addLine(sorties, "sortie", svg.Style{Stroke: svg.Faint, Dash: sortieDash})
	k.add(leftOut, "left out", func(c svg.Point) { p.drawCross(c, 4, "") })
	k.addLine(len(p.days) > 1, "driven before it is known who comes", svg.Style{Stroke: svg.Faint, Width: 7, Opacity: 0.3})
	k.addLine(len(p.roads(true)) > 0, "enabled road", enabledRoad)
	k.addLine(len(p.solution.OperatorSpans) > 0, "remote operator", remoteRoad)
}
