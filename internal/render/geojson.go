package render

import (
	"encoding/json"
	"io"
	"math"
)

type feature struct {
	Type string `json:"type"`
	// Geometry is null where the problem has no coordinates.
	Geometry   *geometry  `json:"geometry"`
	Properties properties `json:"properties"`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// properties use the solution's names and numbers. Their "kind" says what a feature is.
type properties map[string]any

// with returns the properties and more, without what is empty or unknown.
func (p properties) with(more properties) properties {
	all := make(properties, len(p)+len(more))
	for _, source := range []properties{p, more} {
		for name, value := range source {
			if number, ok := value.(float64); value != "" && (!ok || !math.IsNaN(number)) {
				all[name] = value
			}
		}
	}
	return all
}

func writeGeoJSON(w io.Writer, p *plan) error {
	features := []feature{}
	if roads := p.roads(true); len(roads) > 0 {
		features = append(features, feature{"Feature", &geometry{"MultiLineString", roads}, properties{"kind": "enabled_roads"}})
	}
	solution := p.solution
	for _, d := range p.days {
		common := properties{}
		if d.scenario > 0 {
			common = properties{"scenario": d.scenario, "probability": solution.Scenarios[d.scenario-1].Probability}
		} else if len(p.days) > 1 {
			common = properties{"committed": true}
		}
		for _, r := range d.routes {
			features = append(features, p.routeFeatures(r, common)...)
		}
		for _, e := range p.leftOut(d) {
			features = append(features, p.point(e, common.with(properties{"kind": "unassigned", "reason": e.reason, "marker-color": alarm})))
		}
	}

	summary := properties{}.with(properties{
		"status": solution.Status, "variant": solution.Variant, "cost": solution.Cost, "distance": solution.Distance,
		"duration": solution.Duration, "lower_bound": solution.LowerBound, "estimate": solution.Estimate, "crowd": solution.Crowd,
		"baselines": solution.Baselines, "warnings": solution.Warnings, "case": p.caseTitle(),
	})
	return json.NewEncoder(w).Encode(struct {
		Type     string     `json:"type"`
		Name     string     `json:"name,omitempty"`
		Summary  properties `json:"summary"`
		Features []feature  `json:"features"`
	}{"FeatureCollection", p.problem.Name, summary, features})
}

func (p *plan) routeFeatures(r route, common properties) []feature {
	colour := r.colour
	common = common.with(properties{"route": r.number, "driver": r.driver, "vehicle": r.Vehicle, "unit": r.Unit})
	whole := common.with(properties{"kind": "route", "cost": r.Cost, "distance": r.Distance, "duration": r.Duration, "stroke": colour})
	if r.CrowdRank > 0 {
		whole["crowd_rank"], whole["fallback_probability"] = r.CrowdRank, r.FallbackProbability
	}
	features := []feature{line(p.lineThrough(r.Stops), whole)}
	for _, sortie := range r.Sorties {
		features = append(features, line(p.sortieLine(r, sortie), common.with(properties{
			"kind": "sortie", "assistant": sortie.Assistant, "departure": sortie.Departure, "arrival": sortie.Arrival,
			"distance": sortie.Distance, "stroke": colour, "stroke-width": 1,
		})))
	}
	for _, span := range r.spans {
		features = append(features, line(p.remoteLine(r, span), common.with(properties{
			"kind": "operator_span", "operator": span.Operator, "start": span.Start, "end": span.End,
		})))
	}
	for _, e := range p.entries(r) {
		if e.kind == entryLaunch || e.kind == entryRecover {
			continue
		}
		fields := common.with(properties{"kind": "stop", "arrival": e.Arrival, "start": e.Start, "departure": e.Departure, "marker-color": colour})
		if p.clock.kind != plainNumbers {
			fields["time"] = p.clock.at(e.Start).Text
		}
		if e.assistant > 0 {
			fields["assistant"] = e.assistant - 1
			fields["sortie"] = e.sortie
		} else {
			fields["stop"] = e.number()
		}
		if e.late > 0 {
			fields["lateness"] = e.late
		}
		features = append(features, p.point(e, fields))
	}
	return features
}

func line(positions []position, fields properties) feature {
	if len(positions) < 2 {
		return feature{"Feature", nil, fields}
	}
	return feature{"Feature", &geometry{"LineString", positions}, fields}
}

func (p *plan) point(e entry, fields properties) feature {
	f := feature{Type: "Feature", Properties: fields.with(properties{"type": e.Type, "id": e.ID, "name": e.task.Name, "location": e.Location})}
	if address := p.locationOf(&e).Address; address != nil {
		f.Properties["address"] = address.String()
	}
	if len(e.Load) > 0 {
		f.Properties["load"] = e.Load
	}
	if len(e.task.Notes) > 0 {
		f.Properties["notes"] = e.task.Notes
	}
	if at, ok := p.positionOf(e.Location); ok {
		f.Geometry = &geometry{"Point", at}
	}
	return f
}
