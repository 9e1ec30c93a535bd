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

const none = instance.None

var infinity = math.Inf(1)

// setting is what all searches know of a problem. It has only orders, so a job and its task have the same number.
type setting struct {
	// in describes each driver as a vehicle that begins after the reveal and costs what the driver is paid.
	in      *instance.Instance
	spec    *model.OccasionalDrivers
	reveal  float64
	parcels bool
	// anyTime holds each vehicle as it is, and staying the post of one that begins after the reveal.
	anyTime []route.Vehicle
	staying []*post
	// units lists the vans, and from firstDriver on the drivers.
	units       []unit
	firstDriver int32
	// committed is the morning that the problem gives, or nil.
	committed []outing

	sorter    *lns.Sorter
	legCost   float64
	payFactor float64
	lateness  bool
	// small problems can afford moves that seldom pay.
	small bool
}

// unit is one van or driver.
type unit struct {
	vehicle, number int
	// locked are the stops that its route must begin with.
	locked []int32
}

const smallTasks = 25

// newSetting returns faults for committed legs that can't be kept.
func newSetting(problem *model.Problem) (*setting, model.Faults) {
	spec, given := problem.OccasionalDrivers, instance.New(problem)
	s := &setting{
		spec: spec, reveal: spec.RevealTime.Seconds, parcels: spec.Goods == model.GoodsParcels, small: given.Tasks <= smallTasks,
		payFactor: max(instance.Or(spec.PayFactor, 1), 1e-15), // A table's scale must be positive.
		lateness:  feature.Uses(problem, feature.Lateness), sorter: lns.NewSorter(given),
	}
	vehicles := slices.Clone(given.Vehicles)
	for i := len(problem.Vehicles); i < len(vehicles); i++ {
		s.pay(&vehicles[i], given.DrivingTieBreak)
	}
	s.in = given.WithVehicles(vehicles)
	eval := route.NewEvaluator(s.in)
	s.anyTime = eval.Vehicles
	for i := range vehicles {
		late := vehicles[i]
		onDuty := s.holdUntilReveal(&late)
		staying := s.newPost(eval, s.anyTime[i].Retimed(&late), outing{})
		if !onDuty {
			staying.offDuty = true
			staying.scannable = false
		}
		s.staying = append(s.staying, staying)
	}
	s.legCost = given.LegCost(&given.Vehicles[0])
	s.addUnits()
	return s, s.commit(eval)
}

// holdUntilReveal makes a vehicle begin no sooner than the reveal, and reports whether its shift lasts until then. One
// whose shift doesn't stays as it is, since no shift may end before it starts.
func (s *setting) holdUntilReveal(v *instance.Vehicle) bool {
	if v.Latest < s.reveal {
		return false
	}
	v.Earliest = max(v.Earliest, s.reveal)
	return true
}

// pay turns a driver's vehicle into one whose route costs the driver's pay, unless its detour is negative.
func (s *setting) pay(v *instance.Vehicle, tieBreak float64) {
	direct := v.Cost.At(v.Start, v.End) - tieBreak*v.Travel.At(v.Start, v.End)
	if !(direct < infinity) {
		v.Count, direct = 0, 0 // With no way straight home there is no detour to price.
	}
	if !s.holdUntilReveal(v) {
		v.Count = 0
	}
	factor, r := s.payFactor, v.Rates
	v.Rates = instance.Rates{
		Fixed: r.Fixed - factor*direct, Distance: factor * r.Distance, Duration: factor * r.Duration,
		Driving: factor * r.Driving, Waiting: factor * r.Waiting, Service: factor * r.Service,
	}
	v.Cost.Scale *= factor
	// The standard search takes vehicles with equal descriptions for interchangeable, which a driver and a van are not.
	described := *v.Spec
	described.Type += " of a driver"
	v.Spec = &described
}

// addUnits lists as many units of each vehicle as the orders could use, those with committed or initial routes first.
func (s *setting) addUnits() {
	problem, tasks := s.in.Problem, s.in.TaskIndex()
	spoken, entries := map[string][]unit{}, map[string]int{}
	for _, given := range s.spec.Committed {
		spoken[given.Vehicle] = append(spoken[given.Vehicle], unit{number: given.Unit})
	}
	for _, given := range problem.InitialRoutes {
		if given.Locked > 0 {
			u := unit{number: entries[given.Vehicle]}
			for _, stop := range given.Stops[:given.Locked] {
				u.locked = append(u.locked, tasks[stop])
			}
			spoken[given.Vehicle] = append(spoken[given.Vehicle], u)
		}
		entries[given.Vehicle]++
	}
	for i := range problem.Vehicles {
		v, taken := &s.in.Vehicles[i], map[int]bool{}
		units := spoken[v.Spec.ID]
		for _, u := range units {
			taken[u.number] = true
		}
		for number := 0; len(units) < min(v.Count, s.in.Tasks); number++ {
			if !taken[number] {
				units = append(units, unit{number: number})
			}
		}
		for _, u := range units {
			u.vehicle = i
			s.units = append(s.units, u)
		}
	}
	s.firstDriver = int32(len(s.units))
	for i := len(problem.Vehicles); i < len(s.in.Vehicles); i++ {
		s.units = append(s.units, unit{vehicle: i})
	}
}

// unitsOf lists the drivers who come, and then the vans.
func (s *setting) unitsOf(t turnout, into []int32) []int32 {
	for driver := range len(t) {
		if u := s.firstDriver + int32(driver); t.has(driver) && s.vehicleOf(u).Count > 0 {
			into = append(into, u)
		}
	}
	for u := range s.firstDriver {
		into = append(into, u)
	}
	return into
}

func (s *setting) vehicleOf(u int32) *route.Vehicle { return &s.anyTime[s.units[u].vehicle] }

func (s *setting) isDriver(v *instance.Vehicle) bool { return v.Index >= len(s.in.Problem.Vehicles) }

// withOnly returns the instance as it is when these drivers are sure to come and no others.
func (s *setting) withOnly(t turnout) *instance.Instance {
	vehicles := slices.Clone(s.in.Vehicles)
	for driver := range len(t) {
		if !t.has(driver) {
			vehicles[len(s.in.Problem.Vehicles)+driver].Count = 0
		}
	}
	return s.in.WithVehicles(vehicles)
}

func (s *setting) nobody() turnout {
	return turnoutOf(len(s.spec.Drivers), func(int) bool { return false })
}

func (s *setting) everybody() turnout {
	return turnoutOf(len(s.spec.Drivers), func(int) bool { return true })
}
