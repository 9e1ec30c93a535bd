package render

import (
	"github.com/lastleg/lastleg/model"
)

// position is longitude and latitude, or x and y.
type position = [2]float64

func (p *plan) positionOf(locationID string) (position, bool) {
	switch l := p.locations[locationID]; {
	case l == nil:
	case l.Lat != nil && l.Lon != nil:
		return position{*l.Lon, *l.Lat}, true
	case l.X != nil && l.Y != nil:
		return position{*l.X, *l.Y}, true
	}
	return position{}, false
}

// extend adds a location to a line, unless it has no coordinates or the line is there already.
func (p *plan) extend(line []position, locationID string) []position {
	if at, ok := p.positionOf(locationID); ok && (len(line) == 0 || line[len(line)-1] != at) {
		return append(line, at)
	}
	return line
}

// lineThrough follows the roads between stops where the solution has them, and goes straight elsewhere.
func (p *plan) lineThrough(stops []model.Stop) []position {
	var line []position
	for _, stop := range stops {
		line = append(line, stop.Geometry...)
		for _, step := range stop.Path {
			line = p.extend(line, step.To)
		}
		line = p.extend(line, stop.Location)
	}
	return line
}

func (p *plan) sortieLine(r route, sortie model.Sortie) []position {
	stops := append([]model.Stop{{Location: r.Stops[sortie.LaunchStop].Location}}, sortie.Stops...)
	return p.lineThrough(append(stops, model.Stop{Location: r.Stops[sortie.RecoverStop].Location}))
}

// remoteLine returns the roads that a route drives during one operator's span.
func (p *plan) remoteLine(r route, span model.OperatorSpan) []position {
	var line []position
	at := ""
	for _, stop := range r.Stops {
		for _, step := range stop.Path {
			if step.Arrival > span.Start+tolerance && step.Arrival <= span.End+tolerance {
				line = p.extend(p.extend(line, at), step.To)
			}
			at = step.To
		}
		if stop.Location != "" {
			at = stop.Location
		}
	}
	return line
}

// roads returns the network's edges that are enabled for autonomous vehicles, or those that aren't.
func (p *plan) roads(enabled bool) [][]position {
	if p.problem.RoadNetwork == nil {
		return nil
	}
	var lines [][]position
	for _, edge := range p.problem.RoadNetwork.Edges {
		if edge.AVEnabled != enabled {
			continue
		}
		if line := p.extend(p.extend(nil, edge.From), edge.To); len(line) == 2 {
			lines = append(lines, line)
		}
	}
	return lines
}
