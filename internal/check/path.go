package check

import "github.com/lastleg/lastleg/model"

// followPath drives the edges that lead to a stop.
func (w *walker) followPath(stop *model.Stop, where pointer) {
	auto := w.vehicle.Autonomous
	if auto != nil && auto.OperatorAtStops && len(stop.Path) > 0 && len(w.before.Path) > 0 &&
		w.ordinary(w.before.Path[len(w.before.Path)-1]) && w.ordinary(stop.Path[0]) {
		w.holdOperator(w.before.Arrival, w.freeAt)
	}
	here := w.before.Location
	now := w.freeAt
	steps := where.field("path")
	for i, step := range stop.Path {
		if edge := w.edge(step); edge == nil {
			w.fail(codeUnknownID, steps.item(i).field("edge"), "the road network has no edge %d", step.Edge)
		} else {
			forward := edge.From == here && edge.To == step.To
			backward := edge.TwoWay && edge.To == here && edge.From == step.To
			if !forward && !backward {
				w.fail(codePath, steps.item(i), "edge %d doesn't lead from %q to %q", step.Edge, here, step.To)
			}
			w.driveEdge(edge, now, step, steps.item(i))
		}
		here = step.To
		now = step.Arrival
	}
	if here != stop.Location {
		w.fail(codePath, steps, "the path ends at %q, not at %q", here, stop.Location)
	} else if !near(stop.Arrival, now) {
		w.mistimed(codeTiming, where.field("arrival"), "%s is reached at %v, but its path gets there at %v",
			describe(stop), moment(stop.Arrival), moment(now))
	}
}

func (c *Checker) edge(step model.PathStep) *model.Edge {
	if edges := c.problem.RoadNetwork.Edges; step.Edge >= 0 && step.Edge < len(edges) {
		return &edges[step.Edge]
	}
	return nil
}

func (c *Checker) ordinary(step model.PathStep) bool {
	edge := c.edge(step)
	return edge != nil && !edge.AVEnabled
}

func (w *walker) driveEdge(edge *model.Edge, enters float64, step model.PathStep, where pointer) {
	normal := valueOr(edge.Duration, edge.Length/w.profile.Speed()) / w.speedFactor
	quickest := normal
	slowest := normal
	costFactor := 1.0
	if auto := w.vehicle.Autonomous; auto != nil {
		quickest *= valueOr(edge.MinTimeFactor, valueOr(auto.MinTimeFactor, 1))
		slowest *= valueOr(edge.MaxTimeFactor, valueOr(auto.MaxTimeFactor, 1))
		costFactor = valueOr(auto.EnabledCostFactor, 1)
		if !edge.AVEnabled {
			costFactor = valueOr(auto.OrdinaryCostFactor, 1)
			w.holdOperator(enters, step.Arrival)
		}
	}
	taken := step.Arrival - enters
	if taken < quickest-slack {
		w.mistimed(codeTiming, where.field("arrival"), "edge %d is driven in %v s, but takes at least %v", step.Edge,
			taken, quickest)
	} else if taken > slowest+slack {
		w.mistimed(codeTiming, where.field("arrival"), "edge %d is driven in %v s, but takes at most %v",
			step.Edge, taken, slowest)
	}
	w.distance += edge.Length
	w.pricedDistance += edge.Length * costFactor
	w.driving += taken
	w.pricedDriving += normal * costFactor
}

// holdOperator notes a need for an operator, joined to the one before if it follows on directly.
func (w *walker) holdOperator(start, end float64) {
	if last := len(w.holds) - 1; last >= 0 && near(w.holds[last].End, start) {
		w.holds[last].End = end
	} else {
		w.holds = append(w.holds, model.OperatorSpan{Start: start, End: end})
	}
}
