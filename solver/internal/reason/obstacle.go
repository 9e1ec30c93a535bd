package reason

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

type explainer struct {
	eval  *route.Evaluator
	in    *instance.Instance
	clock func(seconds float64) string
	stops []int32
}

func newExplainer(eval *route.Evaluator) *explainer {
	return &explainer{eval: eval, in: eval.Instance, clock: clockOf(eval.Instance.Problem)}
}

// obstacle is what keeps one vehicle from serving some tasks.
type obstacle struct {
	route.Breach
	vehicle *route.Vehicle
	// refused is the job that the vehicle may not serve, if that is the obstacle.
	refused *instance.Job
	// from and to are the leg that the breach is about.
	from, to int32
}

func (x *explainer) obstacle(v *route.Vehicle, tasks []int32) obstacle {
	for _, task := range tasks {
		if job := &x.in.Jobs[x.in.Nodes[task].Job]; !v.Serves(job) {
			return obstacle{vehicle: v, refused: job}
		}
	}
	x.stops = append(append(append(x.stops[:0], v.Start), tasks...), v.End)
	o := obstacle{Breach: x.eval.Breach(v, x.stops), vehicle: v}
	if o.Rule == route.NoWay || o.Rule == route.Window {
		o.from = x.stops[o.At-1]
		o.to = x.stops[o.At]
	}
	return o
}

// alone returns why no vehicle can serve the job even alone, or nil if one can. Each rule that stops a vehicle that
// the job allows is named once, for the vehicle that comes closest.
func (x *explainer) alone(job *instance.Job) []model.Reason {
	tasks := []int32{job.First}
	if job.Second != instance.None {
		tasks = append(tasks, job.Second)
	}
	var closest []obstacle
	able := 0
	for i := range x.eval.Vehicles {
		v := &x.eval.Vehicles[i]
		if v.Count == 0 || !v.Serves(job) {
			continue
		}
		o := x.obstacle(v, tasks)
		if o.Rule == route.NoRule {
			return nil
		}
		if len(v.Reloads) > 0 && o.Rule != route.Capacity {
			if _, valid := x.eval.WithReloads(v, tasks); valid {
				return nil
			}
		}
		closest = keepClosest(closest, o)
		able++
	}
	if able == 0 {
		return []model.Reason{x.noTaker(job)}
	}
	var reasons []model.Reason
	slices.SortStableFunc(closest, func(a, b obstacle) int { return int(b.Rule - a.Rule) })
	for _, o := range closest {
		reasons = append(reasons, x.word(o, len(closest) == 1 && able == len(x.eval.Vehicles) && x.isLargest(o)))
	}
	return reasons
}

// keepClosest adds an obstacle to a list that has, for each rule, the one that is missed by least.
func keepClosest(closest []obstacle, o obstacle) []obstacle {
	at := slices.IndexFunc(closest, func(known obstacle) bool { return known.Rule == o.Rule && known.Which == o.Which })
	if at < 0 {
		return append(closest, o)
	}
	if o.Needed-o.Allowed < closest[at].Needed-closest[at].Allowed {
		closest[at] = o
	}
	return closest
}

// isLargest reports whether the obstacle is a load of which no vehicle carries more.
func (x *explainer) isLargest(o obstacle) bool {
	return o.Rule == route.Capacity && !slices.ContainsFunc(x.in.Vehicles, func(v instance.Vehicle) bool {
		return v.Capacity[o.At] > o.vehicle.Capacity[o.At]
	})
}
