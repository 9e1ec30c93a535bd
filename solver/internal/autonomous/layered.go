package autonomous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
)

// layered is the paper's program, with waiting. Each unit of a vehicle has a copy of the network for each leg, and
// climbs to the next by serving an order.
//
// A leg passes a node once, so the paper's program has no loops that are driven only to let time pass. This one relaxes
// them: a van may linger at a node without an operator, for no less than any loop from there would cost and take. So
// its optimum bounds every valid plan, and is one unless it lingers.
type layered struct {
	*roadInstance
	*program
	scale float64
	units []*unit
	// loops holds the binaries of lingering.
	loops []int
}

// streets is the network as one vehicle drives it.
type streets struct {
	arcs   []roads.Arc
	drives []roadnet.Drive
	// loopCharge and loopTime hold the least of each for a loop from each node, and loopRate the least charge a second.
	loopCharge, loopTime []float64
	loopRate             float64
}

func (s *solver) newLayered(model *mip.Model, cost float64) *layered {
	l := &layered{
		roadInstance: s.roadInstance,
		program: &program{
			Model:     model,
			operators: instance.Or(s.network.Problem.RoadNetwork.RemoteOperators, math.MaxInt32),
		},
	}
	all := map[int]*streets{}
	for _, vehicle := range s.fleet {
		all[vehicle] = l.streetsOf(vehicle)
	}
	l.setHorizon(all)
	// A required job is left out at a price above that of any plan, and only if the search left some out.
	omission := 0.0
	if s.score.Missing > 0 {
		omission = l.dearestPlan(all) + 1
	}
	l.scale = scaledCost / (cost + omission*s.score.Missing)
	model.SetCutoff(scaledCost - proofMargin)
	for _, vehicle := range s.fleet {
		for number := range min(s.in.Vehicles[vehicle].Count, len(s.in.Jobs)) {
			u := l.addUnit(&s.in.Vehicles[vehicle], all[vehicle])
			if number > 0 {
				l.order(l.units[len(l.units)-1], u)
			}
			l.units = append(l.units, u)
		}
	}
	for j := range s.in.Jobs {
		var servers []mip.Term
		for _, u := range l.units {
			servers = append(servers, u.serving(j, 1)...)
		}
		if job := &s.in.Jobs[j]; job.Weight == 0 || omission > 0 {
			servers = append(servers, term(l.binary(l.scale*(job.Penalty+omission*job.Weight)), 1))
		}
		model.AddRow(1, 1, servers...)
	}
	return l
}

// order tells like units apart: the later one serves an order only if the earlier serves one that comes before it.
func (l *layered) order(earlier, later *unit) {
	var before []mip.Term
	for j := range l.in.Jobs {
		l.AddRow(-mip.Inf, 0, slices.Concat(later.serving(j, 1), before)...)
		before = append(before, earlier.serving(j, -1)...)
	}
}

func (l *layered) streetsOf(vehicle int) *streets {
	class, graph, edges := l.class(vehicle), l.network.Graph, l.network.Problem.RoadNetwork.Edges
	s := &streets{loopRate: infinity}
	closed := func(d roadnet.Drive) bool { return l.operators == 0 && d.Ordinary && d.MinTime > 0 }
	for node := range graph.Nodes() {
		for _, arc := range graph.Out(node) {
			d := class.Drive(&edges[arc.Edge])
			if !closed(d) && d.MaxTime > 0 {
				s.loopRate = min(s.loopRate, d.Charge/d.MaxTime)
			}
			if !closed(d) && arc.From != arc.To {
				s.arcs = append(s.arcs, arc)
				s.drives = append(s.drives, d)
			}
		}
	}
	leastLoops := func(measure func(roadnet.Drive) float64) []float64 {
		weigh := func(edge int) float64 {
			if d := class.Drive(&edges[edge]); !closed(d) {
				return measure(d)
			}
			return infinity
		}
		back, least := graph.Reverse().Weigh(weigh).NewSearch(), slices.Repeat([]float64{infinity}, graph.Nodes())
		for node := range least {
			var neighbours []int
			for _, arc := range graph.Out(node) {
				neighbours = append(neighbours, int(arc.To))
			}
			if neighbours != nil {
				back.Run(node, neighbours)
			}
			for _, arc := range graph.Out(node) {
				least[node] = min(least[node], weigh(int(arc.Edge))+back.Cost(int(arc.To)))
			}
		}
		return least
	}
	if class.Shares || !class.Waits || l.in.Vehicles[vehicle].Rates.Waiting > 0 {
		s.loopCharge = leastLoops(func(d roadnet.Drive) float64 { return d.Charge })
		s.loopTime = leastLoops(func(d roadnet.Drive) float64 { return d.MinTime })
	}
	return s
}

// setHorizon finds a time by which some best plan is over. After the last opening, any moment at which every van could
// be quicker can be cut out of a plan, which leaves no more than the least times of all legs and services in a row.
func (l *layered) setHorizon(all map[int]*streets) {
	lastOpening := 0.0
	latest := 0.0
	longestLeg := 0.0
	services := 0.0
	l.origin = infinity
	for vehicle, s := range all {
		v, leg, serving := &l.in.Vehicles[vehicle], 0.0, 0.0
		l.origin = min(l.origin, v.Earliest)
		lastOpening = max(lastOpening, v.Earliest)
		latest = max(latest, v.Latest)
		into := make([]float64, l.network.Graph.Nodes())
		for i, arc := range s.arcs {
			into[arc.To] = max(into[arc.To], s.drives[i].MinTime)
		}
		for _, time := range slices.Concat(into, s.loopTime) {
			if time < infinity {
				leg += time
			}
		}
		for _, service := range v.Service {
			serving += service
		}
		longestLeg = max(longestLeg, leg)
		services += serving
	}
	for _, node := range l.in.Nodes[:l.in.Tasks] {
		lastOpening = max(lastOpening, node.Open, node.Release)
	}
	l.horizon = min(latest, math.Ceil(lastOpening+services+2*float64(l.in.Tasks)*longestLeg)) - l.origin
}

// dearestPlan returns a cost that no plan worth having exceeds.
func (l *layered) dearestPlan(all map[int]*streets) (dearest float64) {
	for _, vehicle := range l.fleet {
		v := &l.in.Vehicles[vehicle]
		route := v.Rates.Fixed + l.horizon*(v.Rates.Idling()+v.Rates.Service)
		for _, d := range all[vehicle].drives {
			route += 2 * d.Charge
		}
		dearest = max(dearest, float64(l.in.Tasks)*route)
	}
	for i := range l.in.Jobs {
		dearest += l.in.Jobs[i].Penalty
	}
	return dearest
}

// maxOrders is the paper's Proposition 4.3: no more orders than the smallest ones that fit.
func (l *layered) maxOrders(v *instance.Vehicle, jobs []int) int {
	most, loads := min(len(jobs), v.MaxStops), &l.in.Loads
	for kind, room := range v.Capacity {
		var amounts []float64
		for _, j := range jobs {
			amounts = append(amounts, loads.Of(loads.Drop, l.in.Jobs[j].First)[kind])
		}
		slices.Sort(amounts)
		for count, amount := range amounts {
			room -= amount
			if room < 0 {
				most = min(most, count)
			}
		}
	}
	return most
}
