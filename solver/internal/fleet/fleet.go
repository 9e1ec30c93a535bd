package fleet

import (
	"encoding/json"
	"math"
	"strconv"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
)

const none = instance.None

var infinity = math.Inf(1)

// fleet is what all workers know of an instance.
type fleet struct {
	in       *instance.Instance
	sorter   *lns.Sorter
	coupling Coupling
	// types groups the vehicles that differ only in their ids. A coupling's are the first type.
	types  [][]int
	typeOf []int
	Parameters
	// LegCost is the scale of a move.
	LegCost float64
	// plannedLeg is the mean leg of the first plan, which windows can make several times as dear.
	plannedLeg float64
	// iterationsPerTask is about how many the search will do.
	iterationsPerTask float64
	// timely lists each task and then its neighbours by windows as well as by distance.
	timely [][]int32
	// serviceCosts holds what serving each job costs at least, or is nil if that is nothing.
	serviceCosts []float64
	traits
}

// traits say which moves can matter on an instance.
type traits struct {
	// irregular travel may lack the triangle inequality, or a way at all.
	irregular bool
	// choosy jobs don't all go with the same vehicles, and priced vehicles don't all cost the same.
	choosy, priced bool
	// fixedCosts says that some vehicle has one.
	fixedCosts bool
	// small instances can afford moves that seldom pay.
	small                                 bool
	optional, shipments, reloads, windows bool
	// tasksPerAddress is the mean number of tasks at a task's address, itself among them.
	tasksPerAddress float64
}

const smallTasks = 12

func newFleet(in *instance.Instance, coupling Coupling) *fleet {
	f := &fleet{in: in, coupling: coupling}
	f.groupVehicles()
	f.findTraits()
	f.LegCost = f.meanLegCost()
	f.Parameters = f.chooseParameters()
	f.describeJobs()
	return f
}

// describeJobs fills in what is numbered by job or task.
func (f *fleet) describeJobs() {
	f.sorter = lns.NewSorter(f.in)
	f.serviceCosts = f.minServiceCosts()
	f.timely = f.in.Near
}

// findTimelyNeighbours is left until there is a first plan, since it takes longer than that.
func (f *fleet) findTimelyNeighbours() {
	if v := &f.in.Vehicles[f.types[0][0]]; f.windows && !f.small && v.Travel.Stored() {
		f.timely = f.in.TimelyNeighbours(v)
	}
}

func (f *fleet) findTraits() {
	in := f.in
	f.small = in.Tasks <= smallTasks
	f.tasksPerAddress = f.countTasksPerAddress()
	for i := range in.Jobs {
		job := &in.Jobs[i]
		f.optional = f.optional || job.Weight == 0
		f.choosy = f.choosy || job.Class > 0
		f.shipments = f.shipments || job.Second != none
	}
	for task := range in.Tasks {
		f.windows = f.windows || in.Nodes[task].Due < infinity
	}
	for _, vehicles := range f.types {
		v := &in.Vehicles[vehicles[0]]
		f.irregular = f.irregular || !in.Network.Profile(v.Spec.Profile).Geometric()
		f.priced = f.priced || v.Rates != in.Vehicles[f.types[0][0]].Rates || f.coupling != nil
		f.fixedCosts = f.fixedCosts || v.Rates.Fixed > 0
		f.reloads = f.reloads || len(v.Reloads) > 0
	}
}

func (f *fleet) meanLegCost() (mean float64) {
	const maxSampled = 8
	sampled := f.types[:min(len(f.types), maxSampled)]
	for _, vehicles := range sampled {
		mean += f.in.LegCost(&f.in.Vehicles[vehicles[0]]) / float64(len(sampled))
	}
	return mean
}

// minServiceCosts returns the least that any vehicle is paid for serving each job, or its penalty if that is less.
func (f *fleet) minServiceCosts() []float64 {
	rate, services := infinity, map[*float64][]float64{}
	for i := range f.in.Vehicles {
		if v := &f.in.Vehicles[i]; v.Count > 0 {
			rate = min(rate, v.Rates.Serving())
			services[&v.Service[0]] = v.Service
		}
	}
	if rate == 0 || rate == infinity {
		return nil
	}
	costs := make([]float64, len(f.in.Jobs))
	for i := range costs {
		job, seconds := &f.in.Jobs[i], infinity
		for _, service := range services {
			own := service[job.First]
			if job.Second != none {
				own += service[job.Second]
			}
			seconds = min(seconds, own)
		}
		costs[i] = rate * seconds
		if job.Weight == 0 {
			costs[i] = min(costs[i], job.Penalty)
		}
	}
	return costs
}

func (f *fleet) groupVehicles() {
	pinned, coupled, typeByKey := map[string]bool{}, map[int]bool{}, map[string]int{}
	for i := range f.in.Jobs {
		for _, id := range f.in.Jobs[i].Spec.Vehicles {
			pinned[id] = true
		}
	}
	f.typeOf = make([]int, len(f.in.Vehicles))
	if f.coupling != nil {
		f.types = append(f.types, f.coupling.Vehicles())
		for _, vehicle := range f.types[CoupledType] {
			coupled[vehicle] = true
		}
	}
	for i := range f.in.Vehicles {
		v := &f.in.Vehicles[i]
		if coupled[i] || v.Count == 0 {
			continue
		}
		key := typeKey(v, pinned[v.Spec.ID])
		if _, known := typeByKey[key]; !known {
			typeByKey[key] = len(f.types)
			f.types = append(f.types, nil)
		}
		f.typeOf[i] = typeByKey[key]
		f.types[f.typeOf[i]] = append(f.types[f.typeOf[i]], i)
	}
}

// typeKey is the same for vehicles that could stand in for each other.
func typeKey(v *instance.Vehicle, pinned bool) string {
	spec := *v.Spec
	spec.ID = ""
	spec.Name = ""
	spec.UnitNames = nil
	spec.Count = nil
	text, err := json.Marshal(spec)
	if pinned || err != nil {
		return strconv.Itoa(v.Index)
	}
	return string(text)
}

func (f *fleet) countTypesServing(job *instance.Job) (count int) {
	for _, vehicles := range f.types {
		if f.in.Vehicles[vehicles[0]].Serves(job) {
			count++
		}
	}
	return count
}

// isCoupled reports whether a vehicle is one of the coupling's.
func (f *fleet) isCoupled(vehicle int) bool {
	return f.coupling != nil && f.typeOf[vehicle] == CoupledType
}
