package assistant

import (
	"cmp"
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// Crew is the assistants of one vehicle, with limits that are left out made infinite. Threads may share one.
type Crew struct {
	Spec *model.Assistants
	// Count is 0 when the vehicle has no assistant that can go out, and then no other field is set.
	Count int
	// Capacity is for one sortie and ExtraCapacity for each assistant that a route uses. Both follow Loads.Names.
	Capacity, ExtraCapacity []float64
	// Radius and Range include room for rounding error.
	Radius, Range, MaxWait   float64
	MaxStops, MaxSorties     int
	LaunchTime, RecoveryTime float64
	DepotLaunch              bool
	Rates                    instance.Rates

	// Distance and Travel are a leg's metres and seconds.
	Distance, Travel instance.Table
	// Cost is all that depends on the leg alone, without a tie-break. A sortie's other costs are Rates.Serving for its
	// service, Rates.Idling for its waits (at orders and for the vehicle), and lateness. Launch and recovery are free
	// for the assistant and count as the vehicle's waiting.
	Cost instance.Table
	// Service is each task's time with an assistant, its setup included. That is too much for an order with a setup
	// that follows a stop at its own location: refuse setups, or mind that.
	Service []float64

	serves []bool
}

// Crews returns the crew of each of the instance's vehicles. Call it before any search runs on the instance.
func Crews(in *instance.Instance) []Crew {
	crews := make([]Crew, len(in.Vehicles))
	for i := range crews {
		crews[i] = compile(in, &in.Vehicles[i])
	}
	return crews
}

func compile(in *instance.Instance, v *instance.Vehicle) Crew {
	spec := v.Spec.Assistants
	if spec == nil || spec.Units() == 0 || instance.Or(spec.MaxStops, 1) == 0 || instance.Or(spec.MaxSorties, 1) == 0 {
		return Crew{}
	}
	const roundingError = 1e-7
	profile := cmp.Or(spec.Profile, v.Spec.Profile)
	c := Crew{
		Spec: spec, Count: spec.Units(),
		Capacity: in.Loads.Capacity(spec.Capacity), ExtraCapacity: in.Loads.Amounts(spec.ExtraCapacity),
		Radius: instance.Limit(spec.Radius) + roundingError, Range: instance.Limit(spec.Range) + roundingError,
		MaxWait:  instance.Limit(spec.MaxWait),
		MaxStops: instance.Or(spec.MaxStops, math.MaxInt32), MaxSorties: instance.Or(spec.MaxSorties, math.MaxInt32),
		LaunchTime: spec.LaunchTime, RecoveryTime: spec.RecoveryTime, DepotLaunch: spec.DepotLaunch,
		Rates:    instance.RatesOf(instance.Or(spec.Costs, model.Costs{})),
		Distance: in.Table(profile, 1, 0), Travel: in.Table(profile, 0, 1),
		Service: make([]float64, in.Tasks), serves: make([]bool, in.Tasks),
	}
	c.Cost = in.CostTable(profile, c.Rates)
	for i := range in.Jobs {
		if job := &in.Jobs[i]; job.Order != nil {
			c.Service[job.First] = serviceTime(job.Order, v.Spec.Type)
			c.serves[job.First] = job.Order.ServedBy != model.ServedByVehicle && v.Serves(job) &&
				holds(c.Capacity, &in.Loads, job.First)
		}
	}
	return c
}

func serviceTime(order *model.Order, vehicleType string) float64 {
	setup := order.Setup
	service := order.Service
	if seconds, ok := order.SetupByType[vehicleType]; ok {
		setup = seconds
	}
	if seconds, ok := order.ServiceByType[vehicleType]; ok {
		service = seconds
	}
	return setup + instance.Or(order.AssistantService, service)
}

// holds reports whether a capacity has room for a task's goods.
func holds(capacity []float64, loads *instance.Loads, task int32) bool {
	for dim, room := range capacity {
		if at := int(task)*loads.Dimensions + dim; max(loads.Drop[at], loads.Gain[at]) > room {
			return false
		}
	}
	return true
}

// Serves reports whether an assistant may serve a task: it is an order that allows assistants and this vehicle, and its
// goods fit.
func (c *Crew) Serves(task int32) bool { return c.Count > 0 && c.serves[task] }

// Room returns a van's capacity in one load dimension when this many of its assistants go out.
func (c *Crew) Room(v *instance.Vehicle, dim, used int) float64 {
	if used == 0 {
		return v.Capacity[dim]
	}
	return v.Capacity[dim] + float64(used)*c.ExtraCapacity[dim]
}

// VanServes reports whether the vehicle may serve a job itself.
func VanServes(v *instance.Vehicle, job *instance.Job) bool {
	return v.Serves(job) && !OnlyByAssistant(job)
}

// OnlyByAssistant reports whether the job is an order that no vehicle may serve itself.
func OnlyByAssistant(job *instance.Job) bool {
	return job.Order != nil && job.Order.ServedBy == model.ServedByAssistant
}

// Worth returns the most that it pays to spend on serving a job.
func Worth(job *instance.Job) float64 {
	if job.Weight == 0 {
		return job.Penalty
	}
	return math.Inf(1)
}
