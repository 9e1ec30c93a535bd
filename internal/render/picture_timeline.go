package render

import (
	"fmt"
	"math"
	"time"

	"github.com/lastleg/lastleg/internal/svg"
)

const (
	timelineLeft = margin + 130
	laneHeight   = 18
	mostLanes    = 40

	drivingOpacity = 0.35
)

// activityOrder is that of the key.
var activityOrder = []Activity{Driving, Setup, Service, Waiting, Rest, Reload, Late, Operated}

// barStyle returns how to draw an activity, with its thickness as the width, and how far below the lane's middle.
func barStyle(activity Activity, colour string, thickness float64) (style svg.Style, below float64) {
	switch activity {
	case Driving:
		return svg.Style{Stroke: colour, Width: thickness / 2, Opacity: drivingOpacity}, 0
	case Setup:
		return svg.Style{Stroke: colour, Width: thickness, Opacity: 0.55}, 0
	case Waiting:
		return svg.Style{Stroke: svg.Faint, Width: 1, Dash: "1 3"}, 0
	case Rest:
		return svg.Style{Stroke: "#aab3bc", Width: thickness}, 0
	case Reload:
		return svg.Style{Stroke: svg.Ink, Width: thickness}, 0
	case Late:
		return svg.Style{Stroke: alarm, Width: 2}, thickness/2 + 1.5
	case Operated:
		return svg.Style{Stroke: remoteColour, Width: thickness + 3}, 0
	}
	return svg.Style{Stroke: colour, Width: thickness}, 0
}

// drawLane draws a lane's segments along a line, where x places a time.
func (p *picture) drawLane(l Lane, d day, entries [][]entry, x func(float64) float64, y float64) {
	const thinnest = 1 // Work that takes no time still shows.
	thickness := 12.0
	if l.Kind == "assistant" {
		thickness = 7
	}
	for _, s := range l.Segments {
		style, below := barStyle(s.Activity, d.routes[s.Route].colour, thickness)
		style.Tip = fmt.Sprintf("%s, %s to %s", s.Activity, p.clock.minute(s.From), p.clock.minute(s.To))
		if s.Row != nil && s.From == s.To {
			style.Tip = p.label(&entries[s.Route][*s.Row])
		} else if s.Row != nil {
			style.Tip = p.label(&entries[s.Route][*s.Row]) + "; " + style.Tip
		} else if s.Activity == Operating {
			style.Tip = d.routes[s.Route].driver + "; " + style.Tip
		}
		left, right := x(s.From), max(x(s.To), x(s.From)+thinnest)
		p.Lines(style, []svg.Point{{X: left, Y: y + below}, {X: right, Y: y + below}})
		if s.Activity != Service || l.Kind != "vehicle" {
			continue
		}
		if number := fmt.Sprint(entries[s.Route][*s.Row].number()); svg.TextWidth(number, 9)+1 < right-left {
			p.Text(svg.Point{X: (left + right) / 2, Y: y + 3}, number, svg.Font{Size: 9, Colour: "#fff", Anchor: "middle"})
		}
	}
}

// drawTimeline draws the day, or the likeliest scenario, and returns where it ends.
func (p *picture) drawTimeline(top, right float64) float64 {
	d := p.likeliest(1)[0]
	entries := p.entriesByRoute(d)
	lanes := p.lanes(d, entries)
	hidden := max(0, len(lanes)-mostLanes)
	lanes = lanes[:len(lanes)-hidden]
	first, last := math.Inf(1), math.Inf(-1)
	drawn := map[Activity]bool{}
	for _, l := range lanes {
		for _, s := range l.Segments {
			drawn[s.Activity] = true
			if s.Activity != Late {
				first = min(first, s.From)
				last = max(last, s.To)
			}
		}
	}
	if last <= first {
		return top
	}
	right -= 16 // Room for the last label.
	x := func(seconds float64) float64 {
		return timelineLeft + max(0, seconds-first)/(last-first)*(right-timelineLeft)
	}
	lanesTop := top + lineHeight
	bottom := lanesTop + laneHeight*float64(len(lanes))

	for _, tick := range p.clock.ticks(first, last) {
		p.Line(svg.Point{X: x(tick), Y: lanesTop}, svg.Point{X: x(tick), Y: bottom}, svg.Style{Stroke: svg.Rule})
		p.Text(svg.Point{X: x(tick), Y: lanesTop - 6}, p.clock.brief(tick), svg.Font{Size: 11, Colour: svg.Faint, Anchor: "middle"})
	}
	for i, l := range lanes {
		y := lanesTop + laneHeight*(float64(i)+0.5)
		p.Text(svg.Point{X: timelineLeft - 10, Y: y + 4}, l.Title, svg.Font{Anchor: "end", MaxWidth: timelineLeft - margin - 10})
		p.drawLane(l, d, entries, x, y)
	}

	k := key{&p.Canvas, svg.Point{X: timelineLeft, Y: bottom + lineHeight}}
	for _, activity := range activityOrder {
		style, _ := barStyle(activity, colourOf(0), 10)
		meaning := string(activity)
		if activity == Operated {
			meaning = "remote operator"
		}
		k.addLine(drawn[activity], meaning, style)
	}
	if drivers := p.problem.OccasionalDrivers; drivers != nil && drivers.RevealTime.Seconds >= first && drivers.RevealTime.Seconds <= last {
		news := svg.Style{Stroke: svg.Ink, Dash: "3 3"}
		p.Line(svg.Point{X: x(drivers.RevealTime.Seconds), Y: lanesTop}, svg.Point{X: x(drivers.RevealTime.Seconds), Y: bottom}, news)
		k.addLine(true, "drivers become known", news)
	}
	note := ""
	if hidden > 0 {
		note = fmt.Sprintf("%d more rows are not shown", hidden)
	} else if d.scenario > 0 {
		note = fmt.Sprintf("scenario %d", d.scenario)
	}
	p.Text(svg.Point{X: right, Y: k.at.Y}, note, svg.Font{Size: 11, Colour: svg.Faint, Anchor: "end"})
	return k.at.Y
}

// ticks returns about ten round times.
func (c clock) ticks(first, last float64) []float64 {
	least := (last - first) / 12
	if c.kind == plainNumbers {
		return svg.Ticks(first, last, svg.RoundStep(least))
	}
	step := 86400 * svg.RoundStep(max(1, least/86400))
	for _, minutes := range []float64{720, 360, 180, 120, 60, 30, 15, 10, 5, 2, 1} {
		if minutes*60 >= least {
			step = minutes * 60
		}
	}
	offset := 0
	if c.kind == timestamps {
		_, offset = time.Unix(0, 0).In(c.zone).Zone()
	}
	ticks := svg.Ticks(first+float64(offset), last+float64(offset), step)
	for i := range ticks {
		ticks[i] -= float64(offset)
	}
	return ticks
}
