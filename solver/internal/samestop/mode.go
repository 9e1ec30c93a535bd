package samestop

import (
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// mode is what the shared loop needs of same-stop routes.
type mode struct {
	*workingSolution
	loop    lns.Loop
	strings lns.Strings
	// relocating says that the calls which this change has cut go back whole. They are lifted, with liftedOrders.
	relocating   bool
	lifted       []liftedCall
	liftedOrders []int32
	// spares are routes under construction.
	spares [2]route
}

func (d *robotInstance) newMode() *mode {
	m := &mode{workingSolution: d.newWorkingSolution(), strings: lns.DefaultStrings()}
	m.loop = m.newLoop(m)
	return m
}

// reconnectShare is the share of changes that only rearrange calls, and so need no repair.
const reconnectShare = 0.38

// The shares of the ruins. What is left over removes the orders around one.
const (
	relocateShare  = 0.13
	stringsShare   = 0.27
	changeVanShare = 0.016
)

// Change implements search.WorkingSolution.
func (m *mode) Change(rng *search.Rand, limit search.Score) bool {
	m.rng = rng
	m.limit = limit
	m.scanOptions = scanOptions{blink: 0.01, rehosts: true, everywhere: m.small}
	if rng.Chance(reconnectShare) {
		return m.reconnect(m.loop.Seed(rng)) && m.Score().Less(limit)
	}
	return m.loop.Change(rng, limit)
}

// Ruin implements lns.Mode.
func (m *mode) Ruin(rng *search.Rand, seed int32) bool {
	m.relocating = false
	if m.UsedRoutes == 0 {
		return true
	}
	// Taking whole routes apart gets about as much time whatever their length.
	dissolveShare := min(0.05, 0.16*float64(m.UsedRoutes)/float64(m.in.Tasks))
	near := m.in.Near[seed]
	draw := rng.Float64()
	switch {
	case draw < relocateShare:
		m.relocating = true
		m.cutStrings(near, 6, 8)
	case draw < relocateShare+stringsShare:
		m.cutStrings(near, 4, 4)
	case draw < relocateShare+stringsShare+changeVanShare:
		return m.changeVan()
	case draw < relocateShare+stringsShare+changeVanShare+dissolveShare:
		m.pullRoute(m.shortRoute())
	default:
		m.pullAround(near)
	}
	return m.removePulled()
}

// Reshape implements lns.Mode.
func (m *mode) Reshape(*search.Rand) (refund float64, ok bool) {
	if m.relocating {
		return 0, m.relocate()
	}
	if len(m.Queue) > 0 {
		m.openBoldly(m.Queue[0])
	}
	return 0, m.Infeasible == 0
}

// pullAround pulls some of the orders nearest to one, whichever routes they are on.
func (m *mode) pullAround(near []int32) {
	const maxPulled, chance = 12, 0.6
	wanted := len(m.Queue) + 1 + m.rng.IntN(maxPulled)
	for i := 0; i < len(near) && len(m.Queue) < wanted; i++ {
		if m.rng.Chance(chance) {
			m.pull(near[i])
		}
	}
}

// cutStrings pulls strings of calls.
func (m *mode) cutStrings(near []int32, meanRemoved, maxLength float64) {
	calls := 0
	for _, slot := range m.UsedSlots() {
		calls += len(m.Routes[slot].calls) - 2
	}
	m.lifted = m.lifted[:0]
	m.liftedOrders = m.liftedOrders[:0]
	m.strings.MeanRemoved = meanRemoved
	m.strings.MaxLength = maxLength
	m.strings.Ruin(m.rng, m, near, float64(calls)/float64(m.UsedRoutes))
}

// Removable implements lns.Routes.
func (m *mode) Removable(slot int32) []int32 {
	r := m.Routes[slot]
	return r.hosts[r.locked+1 : r.last()]
}

// Cut implements lns.Routes.
func (m *mode) Cut(slot int32, cut lns.Cut) {
	r := m.Routes[slot]
	for index := cut.First; index < cut.Last; index++ {
		if cut.Holds(index) {
			m.lift(r, r.locked+1+index)
			m.pullCall(slot, r.locked+1+index)
		}
	}
}

// shortRoute returns the shorter of two routes.
func (m *mode) shortRoute() int32 {
	one := m.RandomSlot(m.rng)
	other := m.RandomSlot(m.rng)
	if m.Routes[other].size() < m.Routes[one].size() {
		return other
	}
	return one
}

// openBoldly now and then begins with something that pays only once other orders have joined it: fixed costs, a stop
// where a robot would be cheaper, a parking place, or a new route.
func (m *mode) openBoldly(order int32) {
	parking := m.parking[order]
	draw := m.rng.Float64()
	switch {
	case draw < 0.05:
		m.waivesFixed = true
	case draw < 0.12:
		if m.scan(order, asStop, infinity) {
			m.occupy(m.best, order)
		}
	case draw < 0.3:
		if len(parking) > 0 && m.scanVisit(parking[m.rng.IntN(len(parking))], []int32{order}, infinity) {
			m.occupy(m.best, order)
		}
	case draw < 0.31 || m.small && draw < 0.5:
		m.wander()
	}
}
