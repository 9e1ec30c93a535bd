package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
)

const (
	none = instance.None
	// maxSmallTasks is the size up to which a search can afford moves that seldom pay.
	maxSmallTasks = 25
)

var infinity = math.Inf(1)

// stochasticInstance is the compiled problem, which threads share. It has only orders, so a job and its task have the
// same number.
type stochasticInstance struct {
	// in describes each driver as a vehicle that begins after the reveal and costs what the driver is paid.
	in      *instance.Instance
	spec    *model.OccasionalDrivers
	reveal  float64
	parcels bool
	// vehicles holds each vehicle as it is, and staying the empty prefix of one that waits at its start for the reveal.
	vehicles []route.Vehicle
	staying  []*prefixRoute
	// units lists the vans, and from firstDriver on the drivers.
	units       []unit
	firstDriver int32
	// committed is the first stage that the problem gives, or nil.
	committed []prefix

	sorter      *lns.Sorter
	legCost     float64
	payFactor   float64
	hasLateness bool
	small       bool
}

// compile returns faults for committed legs that can't be kept.
func compile(problem *model.Problem) (*stochasticInstance, model.Faults) {
	spec := problem.OccasionalDrivers
	given := instance.New(problem)
	s := &stochasticInstance{
		spec:        spec,
		reveal:      spec.RevealTime.Seconds,
		parcels:     spec.Goods == model.GoodsParcels,
		sorter:      lns.NewSorter(given),
		legCost:     given.LegCost(&given.Vehicles[0]),
		payFactor:   max(instance.Or(spec.PayFactor, 1), 1e-15), // A table's scale must be positive.
		hasLateness: feature.Uses(problem, feature.Lateness),
		small:       given.Tasks <= maxSmallTasks,
	}
	vehicles := slices.Clone(given.Vehicles)
	for i := len(problem.Vehicles); i < len(vehicles); i++ {
		driver := &vehicles[i]
		s.priceAsPay(driver, given.DrivingTieBreak)
		if !s.holdUntilReveal(driver) {
			driver.Count = 0
		}
	}
	s.in = given.WithVehicles(vehicles)
	eval := route.NewEvaluator(s.in)
	s.vehicles = eval.Vehicles
	for i, held := range vehicles {
		onDuty := s.holdUntilReveal(&held)
		staying := s.newPrefixRoute(eval, s.vehicles[i].Retimed(&held), prefix{})
		staying.extendable = onDuty
		s.staying = append(s.staying, staying)
	}
	s.addUnits()
	return s, s.readCommitted(eval)
}

// holdUntilReveal makes a vehicle begin no sooner than the reveal, and reports whether its shift lasts until then. One
// whose shift doesn't stays as it is, since no shift may end before it starts.
func (s *stochasticInstance) holdUntilReveal(v *instance.Vehicle) bool {
	if v.Latest < s.reveal {
		return false
	}
	v.Earliest = max(v.Earliest, s.reveal)
	return true
}

// deterministic returns the instance as it is when these drivers are sure to come and no others.
func (s *stochasticInstance) deterministic(t turnout) *instance.Instance {
	vehicles := slices.Clone(s.in.Vehicles)
	for driver := range len(t) {
		if !t.has(driver) {
			vehicles[len(s.in.Problem.Vehicles)+driver].Count = 0
		}
	}
	return s.in.WithVehicles(vehicles)
}
