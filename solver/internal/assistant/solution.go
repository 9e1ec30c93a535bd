package assistant

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Route is what a Solution needs of a mode's route.
type Route[R any] interface {
	*R
	// CopyFrom makes the route a copy of another, in its own memory.
	CopyFrom(other *R)
	Summary() working.Summary
	// AppendOrders lists the orders that the van and its assistants serve.
	AppendOrders(list []int32) []int32
}

// Solution is the working solution over routes with sorties. It is all of a search.WorkingSolution but Change, and its
// plans are lists of valid, evaluated routes that nothing changes any more.
type Solution[R any, P Route[R]] struct {
	*working.Solution[R]
	// best holds each slot's route in the plan last remembered, or nil.
	best []*R
	// listedIn holds, for each slot, the last listing to have it.
	listedIn []uint64
	listing  uint64
	slots    []int32
	orders   []int32
}

// NewSolution returns a solution that leaves every order out.
func NewSolution[R any, P Route[R]](in *instance.Instance, crews []Crew) Solution[R, P] {
	s := Solution[R, P]{Solution: working.New[R](in)}
	s.Servable = func(order int32) bool { return mayBeServed(in, crews, order) }
	return s
}

// mayBeServed rules out an order that no vehicle may take, has room for, or is on shift for.
func mayBeServed(in *instance.Instance, crews []Crew, order int32) bool {
	node := &in.Nodes[order]
	for i := range in.Vehicles {
		v := &in.Vehicles[i]
		crew := &crews[i]
		allowed := v.Count > 0 && (VanServes(v, &in.Jobs[order]) || crew.Serves(order))
		onShift := node.Close >= v.Earliest && max(node.Open, node.Release) <= v.Latest
		if allowed && onShift && (crew.Serves(order) || holds(v.Capacity, &in.Loads, order)) {
			return true
		}
	}
	return false
}

// Score is the plan's true score, to which pending orders add nothing.
func (s *Solution[R, P]) Score() search.Score { return s.Totals.Score }

// Actual implements search.WorkingSolution. Changes that break a rule are never kept.
func (s *Solution[R, P]) Actual() (search.Score, bool) { return s.Totals.Score, true }

// Adapt implements search.Adapter, to shed rounding error.
func (s *Solution[R, P]) Adapt(float64) { s.Recount() }

// Load implements search.WorkingSolution.
func (s *Solution[R, P]) Load(plan []*R) {
	s.Clear()
	for _, planned := range plan {
		slot := s.FreeSlot()
		_, fresh := s.Edit(slot)
		P(fresh).CopyFrom(planned)
		s.Commit(slot, P(fresh).Summary())
		s.ClaimOrders(slot)
	}
	s.Keep()
	s.Recount()
	for order := range int32(s.Instance.Tasks) {
		s.NoteWanted(order)
	}
}

// ClaimOrders moves all the orders of a slot's route to it.
func (s *Solution[R, P]) ClaimOrders(slot int32) {
	s.orders = P(s.Routes[slot]).AppendOrders(s.orders[:0])
	s.Claim(slot, s.orders)
}

// Remember implements search.WorkingSolution.
func (s *Solution[R, P]) Remember() {
	s.best = append(s.best, make([]*R, len(s.Routes)-len(s.best))...)
	for _, slot := range s.TakeChanged() {
		if !s.Summaries[slot].Used {
			s.best[slot] = nil
			continue
		}
		if s.best[slot] == nil {
			s.best[slot] = new(R)
		}
		P(s.best[slot]).CopyFrom(s.Routes[slot])
	}
}

// Best implements search.WorkingSolution.
func (s *Solution[R, P]) Best() (plan []*R) {
	for _, best := range s.best {
		if best != nil {
			clone := new(R)
			P(clone).CopyFrom(best)
			plan = append(plan, clone)
		}
	}
	return plan
}

// Current returns the plan as it was last kept.
func (s *Solution[R, P]) Current() []*R {
	s.Remember()
	return s.Best()
}

// RouteOf implements lns.Routes.
func (s *Solution[R, P]) RouteOf(order int32) int32 { return s.SlotOf[order] }

// HasUnit reports whether a vehicle has a unit that isn't out.
func (s *Solution[R, P]) HasUnit(v *instance.Vehicle) bool { return s.UnitsUsed[v.Index] < v.Count }

// RandomSlot returns a slot that is in use, or instance.None.
func (s *Solution[R, P]) RandomSlot(rng *search.Rand) int32 {
	if s.UsedRoutes == 0 {
		return instance.None
	}
	for {
		slot := rng.IntN(len(s.Routes))
		if s.Summaries[slot].Used {
			return int32(slot)
		}
	}
}

// UsedSlots lists the slots that are in use, until it or SlotsNear is called again.
func (s *Solution[R, P]) UsedSlots() []int32 {
	s.slots = s.slots[:0]
	for slot := range s.Summaries {
		if s.Summaries[slot].Used {
			s.slots = append(s.slots, int32(slot))
		}
	}
	return s.slots
}

// SlotsNear lists the slots in use that this change has touched or that serve one of an order's nearest neighbours.
func (s *Solution[R, P]) SlotsNear(order int32, neighbours int) []int32 {
	s.listing++
	s.slots = s.slots[:0]
	if len(s.listedIn) < len(s.Routes) {
		s.listedIn = slices.Grow(s.listedIn, len(s.Routes))[:len(s.Routes)]
	}
	for _, slot := range s.Touched {
		s.list(slot)
	}
	near := s.Instance.Near[order]
	for _, other := range near[:min(len(near), neighbours)] {
		s.list(s.SlotOf[other])
	}
	return s.slots
}

func (s *Solution[R, P]) list(slot int32) {
	if slot >= 0 && s.listedIn[slot] != s.listing && s.Summaries[slot].Used {
		s.listedIn[slot] = s.listing
		s.slots = append(s.slots, slot)
	}
}
