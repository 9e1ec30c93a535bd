package render

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lastleg/lastleg/internal/svg"
	"github.com/lastleg/lastleg/model"
)

const (
	timelineLeft = margin + 130
	laneHeight   = 18
	mostLanes    = 40

	vehicleThickness   = 12
	assistantThickness = 7
	drivingOpacity     = 0.35
	breakColour        = "#aab3bc"
)

// lane is one row of the timeline: a vehicle, an assistant or an operator.
type lane struct {
	name string
	bars []bar
}

// bar spans a time. Its style's Width is its thickness.
type bar struct {
	from, to float64
	style    svg.Style
}

func (l *lane) add(from, to float64, colour string, thickness, opacity float64, tip string) {
	if to >= from {
		l.bars = append(l.bars, bar{from, to, svg.Style{Stroke: colour, Width: thickness, Opacity: opacity, Tip: tip}})
	}
}

// addStops shows waiting as a thin line, driving as a pale bar and work as a full one.
func (p *picture) addStops(l *lane, stops []model.Stop, colour string, byAssistant bool) {
	thickness := float64(vehicleThickness)
	if byAssistant {
		thickness = assistantThickness
	}
	for i, stop := range stops {
		if i > 0 && stop.Arrival > stops[i-1].Departure {
			l.add(stops[i-1].Departure, stop.Arrival, colour, thickness, drivingOpacity, "")
		}
		if stop.Departure > stop.Arrival {
			l.add(stop.Arrival, stop.Departure, colour, 1, 0, "")
		}
		tip := fmt.Sprintf("%s %s at %s", stop.Type, stop.ID, p.clock.brief(stop.Start))
		switch {
		case stop.Type == model.StopBreak:
			l.add(stop.Start, stop.Departure, breakColour, thickness, 0, tip)
		case servesJob(stop):
			l.add(stop.Start, p.workEnds(stop, byAssistant), colour, thickness, 0, tip)
		case stop.Type == model.StopReload:
			l.add(stop.Start, stop.Departure, svg.Ink, thickness, 0, tip)
		}
	}
}

// workEnds tells service from the waiting after it, as for a robot or for news of drivers.
func (p *picture) workEnds(stop model.Stop, byAssistant bool) float64 {
	visit := p.taskAt(stop).visit
	if byAssistant || len(visit.ServiceByType) > 0 {
		return stop.Departure
	}
	return min(stop.Departure, stop.Start+visit.Service)
}

func (p *picture) lanes(d day) []lane {
	var lanes []lane
	for _, span := range p.roster() {
		name := fmt.Sprintf("operator %d", span.Operator+1)
		if len(lanes) == 0 || lanes[len(lanes)-1].name != name {
			lanes = append(lanes, lane{name: name})
		}
		driver := d.routes[span.Route].driver
		lanes[len(lanes)-1].add(span.Start, span.End, p.colour[driver], vehicleThickness, 0, driver)
	}
	for _, r := range d.routes {
		vehicle := lane{name: r.driver}
		p.addStops(&vehicle, r.Stops, p.colour[r.driver], false)
		for _, span := range r.spans {
			vehicle.add(span.Start, span.End, remoteColour, 5, 0, fmt.Sprintf("operator %d", span.Operator+1))
		}
		var assistants []lane
		for _, sortie := range r.Sorties {
			for len(assistants) <= sortie.Assistant {
				assistants = append(assistants, lane{name: fmt.Sprintf("assistant %d", len(assistants)+1)})
			}
			stops := slices.Concat([]model.Stop{{Arrival: sortie.Departure, Departure: sortie.Departure}}, sortie.Stops,
				[]model.Stop{{Arrival: sortie.Arrival, Departure: sortie.Arrival}})
			p.addStops(&assistants[sortie.Assistant], stops, p.colour[r.driver], true)
		}
		lanes = append(append(lanes, vehicle), slices.DeleteFunc(assistants, func(l lane) bool { return len(l.bars) == 0 })...)
	}
	return lanes
}

// drawTimeline draws the day, or the likeliest scenario, and returns where it ends.
func (p *picture) drawTimeline(top, right float64) float64 {
	d := p.likeliest(1)[0]
	lanes := p.lanes(d)
	hidden := max(0, len(lanes)-mostLanes)
	lanes = lanes[:len(lanes)-hidden]
	first, last := math.Inf(1), math.Inf(-1)
	for _, l := range lanes {
		for _, b := range l.bars {
			first, last = min(first, b.from), max(last, b.to)
		}
	}
	if last <= first {
		return top
	}
	right -= 16 // Room for the last label.
	x := func(seconds float64) float64 { return timelineLeft + (seconds-first)/(last-first)*(right-timelineLeft) }
	lanesTop := top + lineHeight
	bottom := lanesTop + laneHeight*float64(len(lanes))

	for _, tick := range p.clock.ticks(first, last) {
		p.Line(svg.Point{X: x(tick), Y: lanesTop}, svg.Point{X: x(tick), Y: bottom}, svg.Style{Stroke: svg.Rule})
		p.Text(svg.Point{X: x(tick), Y: lanesTop - 6}, p.clock.brief(tick), svg.Font{Size: 11, Colour: svg.Faint, Anchor: "middle"})
	}
	for i, l := range lanes {
		y := lanesTop + laneHeight*(float64(i)+0.5)
		p.Text(svg.Point{X: timelineLeft - 10, Y: y + 4}, l.name, svg.Font{Anchor: "end", MaxWidth: timelineLeft - margin - 10})
		for _, b := range l.bars {
			const thinnest = 1 // Work that takes no time still shows.
			p.Line(svg.Point{X: x(b.from), Y: y}, svg.Point{X: max(x(b.to), x(b.from)+thinnest), Y: y}, b.style)
		}
	}

	k := key{&p.Canvas, svg.Point{X: timelineLeft, Y: bottom + lineHeight}}
	k.addLine(true, "driving", svg.Style{Stroke: svg.Colour(0), Width: 10, Opacity: drivingOpacity})
	k.addLine(true, "service", svg.Style{Stroke: svg.Colour(0), Width: 10})
	k.addLine(true, "waiting", svg.Style{Stroke: svg.Colour(0), Width: 1})
	k.addLine(paints(lanes, breakColour), "break", svg.Style{Stroke: breakColour, Width: 10})
	k.addLine(paints(lanes, svg.Ink), "reload", svg.Style{Stroke: svg.Ink, Width: 10})
	k.addLine(paints(lanes, remoteColour), "remote operator", svg.Style{Stroke: remoteColour, Width: 5})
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

func paints(lanes []lane, colour string) bool {
	return slices.ContainsFunc(lanes, func(l lane) bool {
		return slices.ContainsFunc(l.bars, func(b bar) bool { return b.style.Stroke == colour })
	})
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
