// Package randomday draws small problems that mix many features, for property tests. Those of Draw are of the standard
// variant, and every time in them is a whole number below Horizon, so that a test can try all timetables.
package randomday

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
)

// Horizon is past every window and shift.
const Horizon = 200

// Recipe says what to draw.
type Recipe struct {
	// Tasks is the number of orders, pickups and deliveries.
	Tasks int
	// Without lists the features never to use. Each other one is in some of the problems.
	Without []feature.Feature
	// Metric keeps to x/y travel, rounded to whole units. Otherwise some problems have asymmetric matrices with holes.
	Metric bool
}

type drawing struct {
	*rand.Rand
	recipe  Recipe
	problem *model.Problem
	inUse   map[feature.Feature]bool
}

// Draw returns the valid problem of a seed.
func (r Recipe) Draw(seed uint64) *model.Problem { return r.draw(seed).problem }

func (r Recipe) draw(seed uint64) *drawing {
	d := &drawing{rand.New(rand.NewPCG(seed, 0)), r, &model.Problem{}, map[feature.Feature]bool{}}
	d.addPlaces()
	for i := range 1 + d.IntN(3) {
		d.problem.Vehicles = append(d.problem.Vehicles, d.vehicle("v"+strconv.Itoa(i)))
	}
	for left := r.Tasks; left > 0; left-- {
		if job := d.job("j" + strconv.Itoa(left)); left > 1 && d.uses(feature.Shipments) {
			d.problem.Shipments = append(
				d.problem.Shipments,
				model.Shipment{Job: job, Load: d.load(), Pickup: d.visit(), Delivery: d.visit()},
			)
			left--
		} else {
			d.problem.Orders = append(d.problem.Orders, d.order(job))
		}
	}
	return d
}

// uses decides once whether the problem has a feature, and then whether this part of it does.
func (d *drawing) uses(f feature.Feature) bool {
	if _, decided := d.inUse[f]; !decided {
		d.inUse[f] = d.IntN(5) < 2 && !slices.Contains(d.recipe.Without, f)
	}
	return d.inUse[f] && d.IntN(3) > 0
}

func (d *drawing) between(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }

func (d *drawing) maybe(f feature.Feature, low, high int) *float64 {
	if d.uses(f) {
		return new(d.between(low, high))
	}
	return nil
}

func (d *drawing) place() string { return d.problem.Locations[d.IntN(len(d.problem.Locations))].ID }

func (d *drawing) addPlaces() {
	p := d.problem
	for i := range d.recipe.Tasks + 2 {
		p.Locations = append(
			p.Locations,
			model.Location{ID: "p" + strconv.Itoa(i), X: new(d.between(0, 20)), Y: new(d.between(0, 20))},
		)
	}
	for i := range 1 + d.IntN(2) {
		profile := model.Profile{
			ID:           "by" + strconv.Itoa(i),
			Rounding:     model.RoundingNearest,
			DetourFactor: new(float64(1 + i)),
		}
		if !d.recipe.Metric && d.IntN(3) == 0 {
			profile = model.Profile{ID: profile.ID, Durations: d.matrix(d.IntN(3)), Distances: d.matrix(0)}
			if d.uses(feature.CostMatrices) {
				profile.Costs = d.matrix(0)
			}
		}
		p.Profiles = append(p.Profiles, profile)
	}
}

func (d *drawing) matrix(holesInTen int) model.Matrix {
	matrix := make(model.Matrix, len(d.problem.Locations))
	for i := range matrix {
		for j := range matrix {
			cell := d.between(1, 25)
			if i == j {
				cell = 0
			} else if d.IntN(10) < holesInTen {
				cell = math.Inf(1)
			}
			matrix[i] = append(matrix[i], cell)
		}
	}
	return matrix
}

func (d *drawing) window(latestStart, longest int) model.Window {
	start := d.between(0, latestStart)
	return model.Window{Start: model.At(start), End: model.At(start + d.between(0, longest))}
}

func (d *drawing) load() model.Load {
	load := model.Load{"kg": d.between(0, 5)}
	if d.IntN(4) == 0 {
		load["crates"] = d.between(1, 2)
	}
	return load
}

func (d *drawing) vehicle(id string) model.Vehicle {
	v := model.Vehicle{
		ID: id, Count: new(1 + d.IntN(2)), Profile: d.problem.Profiles[d.IntN(len(d.problem.Profiles))].ID, Costs: d.costs(),
		MaxDuration: d.maybe(feature.MaxDuration, 30, 120), MaxDistance: d.maybe(feature.MaxDistance, 25, 90),
		MaxDriving: d.maybe(feature.MaxDriving, 25, 90),
	}
	for _, end := range []*string{&v.Start, &v.End} {
		if !d.uses(feature.OpenRoutes) {
			*end = d.problem.Locations[d.IntN(4)/3].ID
		}
	}
	if d.IntN(2) == 0 {
		v.Shift = model.Window{Start: model.At(d.between(0, 30)), End: model.At(d.between(90, Horizon-1))}
	}
	if d.IntN(5) > 0 {
		v.Capacity = (model.Load{"kg": d.between(4, 12)})
		if d.IntN(2) == 0 {
			v.Capacity["crates"] = d.between(2, 4)
		}
	}
	if d.uses(feature.Skills) {
		v.Skills = []string{"cold"}
	}
	if d.uses(feature.MaxStops) {
		v.MaxStops = new(2 + d.IntN(3))
	}
	if d.uses(feature.SpeedFactor) {
		v.SpeedFactor = new(0.5)
	}
	if d.uses(feature.ServiceByType) {
		v.Type = "slow"
	}
	if d.uses(feature.Reloads) {
		v.ReloadLocations = []string{d.problem.Locations[d.IntN(2)].ID}
		v.ReloadService = d.between(0, 5)
	}
	for len(v.Breaks) < 2 && d.uses(feature.Breaks) {
		v.Breaks = append(v.Breaks, d.rest("b"+strconv.Itoa(len(v.Breaks))))
	}
	return v
}

func (d *drawing) costs() *model.Costs {
	if d.IntN(4) == 0 {
		return nil
	}
	rate := func(f feature.Feature) float64 {
		if d.uses(f) {
			return 1800 * d.between(1, 4)
		}
		return 0
	}
	return &model.Costs{
		Fixed:          15 * d.between(0, 3),
		PerKm:          500 * d.between(0, 3),
		PerDrivingHour: 1800 * d.between(0, 2),
		PerHour: rate(
			feature.DurationCost,
		),
		PerWaitingHour: rate(feature.WaitingCost),
		PerServiceHour: rate(feature.ServiceCost),
	}
}

func (d *drawing) rest(id string) model.Break {
	rest := model.Break{ID: id, Duration: d.between(0, 12), Window: d.window(80, 30), Always: d.IntN(4) == 0}
	if d.uses(feature.SeveralWindows) {
		rest.Windows = []model.Window{rest.Window, d.window(100, 10)}
		rest.Window = model.Window{}
	}
	if d.IntN(6) == 0 {
		rest.MaxLoad = model.Load{"kg": d.between(0, 5)}
	}
	return rest
}

func (d *drawing) job(id string) model.Job {
	job := model.Job{ID: id, Penalty: d.maybe(feature.Penalties, 0, 70)}
	if job.Penalty == nil && d.uses(feature.Priority) {
		job.Priority = d.IntN(3)
	}
	if d.uses(feature.Skills) && d.IntN(2) == 0 {
		job.Skills = []string{"cold"}
	}
	if d.uses(feature.Pinning) && d.IntN(2) == 0 {
		job.Vehicles = []string{d.problem.Vehicles[d.IntN(len(d.problem.Vehicles))].ID}
	}
	return job
}

func (d *drawing) visit() model.Visit {
	visit := model.Visit{Location: d.place(), Service: d.between(0, 6)}
	if d.IntN(2) == 0 {
		visit.Windows = append(visit.Windows, d.window(100, 40))
		if d.uses(feature.SeveralWindows) {
			visit.Windows = append(visit.Windows, d.window(120, 15))
		}
		if d.uses(feature.Lateness) {
			visit.LateCostPerHour = new(900 * d.between(0, 8))
		}
	}
	if d.uses(feature.Setup) {
		visit.Setup = d.between(1, 5)
	}
	if d.uses(feature.ServiceByType) {
		visit.ServiceByType = map[string]float64{"slow": d.between(5, 12)}
	}
	return visit
}

func (d *drawing) order(job model.Job) model.Order {
	order := model.Order{Job: job, Visit: d.visit(), Delivery: d.load()}
	if d.uses(feature.Pickups) {
		order.Pickup = d.load()
	}
	if d.uses(feature.Release) {
		order.Release = model.At(d.between(0, 70))
	}
	return order
}
