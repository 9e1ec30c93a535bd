package instance

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Vehicle is a type of vehicle, with limits that are left out made infinite.
type Vehicle struct {
	Spec         *model.Vehicle
	Index, Count int
	Start, End   int32
	Reloads      []int32
	// Earliest and Latest are the shift.
	Earliest, Latest float64
	// Capacity follows Loads.Names and includes room for rounding error.
	Capacity                             []float64
	Rates                                Rates
	MaxDuration, MaxDistance, MaxDriving float64
	MaxStops                             int
	// Breaks are those that a route can owe, by the close of their last window.
	Breaks []Break
	// Service is each node's service time with this vehicle, with its setup where that is certain.
	Service []float64
	// Setup is each node's further time unless the stop before has the same location. It is nil when no task has a
	// setup at a location that it shares with another node.
	Setup []float64

	// Distance and Travel are a leg's metres and seconds.
	Distance, Travel Table
	// Cost is all that depends on the leg alone: its distance, its time at the hourly rates, its cell in a cost
	// matrix, and the tie-break. A route's other costs are Rates.Fixed, Serving, Idling and Resting, and lateness.
	Cost Table

	servesClass []bool
}

// Rates are prices a metre and a second.
type Rates struct {
	Fixed, Distance, Duration, Driving, Waiting, Service float64
}

// RatesOf converts the costs of a vehicle or an assistant.
func RatesOf(c model.Costs) Rates {
	return Rates{
		c.Fixed,
		c.PerKm / 1000,
		c.PerHour / 3600,
		c.PerDrivingHour / 3600,
		c.PerWaitingHour / 3600,
		c.PerServiceHour / 3600,
	}
}

// Serving is the whole price of a second of setup or service at a task.
func (r *Rates) Serving() float64 { return r.Duration + r.Service }

// Idling is the whole price of a second of waiting.
func (r *Rates) Idling() float64 { return r.Duration + r.Waiting }

// Resting is the whole price of a second of a break or a reload.
func (r *Rates) Resting() float64 { return r.Duration }

// Break is a rest that a route may owe.
type Break struct {
	Spec    *model.Break
	Windows []Window
	// MaxLoad follows Loads.Names, and is nil without a limit.
	MaxLoad []float64
}

// Close is the last moment at which the break may start.
func (b *Break) Close() float64 { return b.Windows[len(b.Windows)-1].Close }

// Serves reports whether the vehicle has the job's skills and is among those that it allows.
func (v *Vehicle) Serves(job *Job) bool { return v.servesClass[job.Class] }

func (in *Instance) addVehicles() {
	type site struct {
		kind     Kind
		location string
		service  float64
	}
	nodes := map[site]int32{}
	nodeAt := func(s site) int32 {
		if _, ok := nodes[s]; !ok {
			nodes[s] = in.addNode(s.kind, &model.Visit{Location: s.location, Service: s.service})
		}
		return nodes[s]
	}
	in.Open = nodeAt(site{kind: Place})
	for _, location := range in.Problem.Parking {
		in.Parking = append(in.Parking, nodeAt(site{kind: Place, location: location}))
	}
	classes := in.jobOfEachClass()
	for index, spec := range in.Problem.AllVehicles() {
		v := Vehicle{
			Spec: spec, Index: index, Count: spec.Units(), Rates: in.ratesOf(spec),
			Start: nodeAt(site{kind: Place, location: spec.Start}), End: nodeAt(site{kind: Place, location: spec.End}),
			MaxDuration: Limit(spec.MaxDuration), MaxDistance: Limit(spec.MaxDistance), MaxDriving: Limit(spec.MaxDriving),
			MaxStops: Or(spec.MaxStops, math.MaxInt32),
		}
		v.Earliest, v.Latest = spec.Shift.Bounds()
		if spec.Shift.Start == nil {
			v.Earliest = 0
		}
		for _, location := range spec.ReloadLocations {
			v.Reloads = append(v.Reloads, nodeAt(site{Reload, location, spec.ReloadService}))
		}
		v.Breaks = compileBreaks(spec, v.Earliest)
		for _, job := range classes {
			v.servesClass = append(v.servesClass, Allows(job, spec) && len(MissingSkills(job, spec)) == 0)
		}
		in.Vehicles = append(in.Vehicles, v)
	}
}

func (in *Instance) jobOfEachClass() (jobs []*model.Job) {
	for i := range in.Jobs {
		if int(in.Jobs[i].Class) == len(jobs) {
			jobs = append(jobs, in.Jobs[i].Spec)
		}
	}
	return jobs
}

// Allows reports whether the job's list of vehicles, if it has one, names this vehicle.
func Allows(job *model.Job, vehicle *model.Vehicle) bool {
	return len(job.Vehicles) == 0 || slices.Contains(job.Vehicles, vehicle.ID)
}

// MissingSkills returns the job's skills that the vehicle lacks.
func MissingSkills(job *model.Job, vehicle *model.Vehicle) (missing []string) {
	for _, skill := range job.Skills {
		if !slices.Contains(vehicle.Skills, skill) {
			missing = append(missing, skill)
		}
	}
	return missing
}

func (in *Instance) ratesOf(spec *model.Vehicle) Rates {
	switch {
	case spec.Costs != nil:
		return RatesOf(*spec.Costs)
	case in.Network.Profile(spec.Profile).HasCosts():
		return Rates{}
	}
	return Rates{Driving: 1}
}

func compileBreaks(spec *model.Vehicle, shiftStart float64) (breaks []Break) {
	for i := range spec.Breaks {
		rule := &spec.Breaks[i]
		windows := rule.Windows
		if len(windows) == 0 {
			windows = []model.Window{rule.Window}
		}
		if b := (Break{Spec: rule, Windows: mergeWindows(windows)}); rule.Always || b.Close() >= shiftStart {
			breaks = append(breaks, b)
		}
	}
	slices.SortStableFunc(breaks, func(a, b Break) int { return cmp.Compare(a.Close(), b.Close()) })
	return breaks
}
