package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// workshop changes days, and keeps a journal by which any number of steps can be undone.
type workshop struct {
	*setting
	eval *route.Evaluator
	rng  *search.Rand

	stamp   uint64
	slotLog []slotEntry
	unitLog []unitEntry
	tallies []tallyEntry
	spare   []*route.Route

	// hurried counts the places tried by fillInHaste.
	hurried int
	// queue holds the pending orders.
	queue []int32
	// wanted is scratch space for a tail of each unit.
	wanted  [][]int32
	stops   []int32
	trial   route.Route
	gone    []bool
	seen    []uint64
	visit   uint64
	strings lns.Strings
	cutter  cutter
}

type slotEntry struct {
	day  *day
	unit int32
	old  slot
}

type unitEntry struct {
	day       *day
	task, old int32
}

type tallyEntry struct {
	day *day
	old tally
}

// mark is a place in the journal.
type mark struct{ slots, units, tallies int }

func (s *setting) newWorkshop() *workshop {
	return &workshop{
		setting: s, eval: route.NewEvaluator(s.in), rng: search.NewRand(0, 0), strings: lns.DefaultStrings(),
		wanted: make([][]int32, len(s.units)), gone: make([]bool, len(s.in.Nodes)), seen: make([]uint64, max(len(s.units), s.in.Tasks)),
	}
}

// begin starts a step on a day, and returns the mark that undoes it.
func (w *workshop) begin(d *day) mark {
	m := mark{len(w.slotLog), len(w.unitLog), len(w.tallies)}
	w.stamp++
	w.tallies, w.queue = append(w.tallies, tallyEntry{d, d.tally}), w.queue[:0]
	return m
}

func (w *workshop) undo(m mark) {
	for _, entry := range slices.Backward(w.slotLog[m.slots:]) {
		w.recycle(entry.day.slots[entry.unit].route)
		entry.day.slots[entry.unit] = entry.old
	}
	for _, entry := range slices.Backward(w.unitLog[m.units:]) {
		entry.day.unitOf[entry.task] = entry.old
	}
	for _, entry := range slices.Backward(w.tallies[m.tallies:]) {
		entry.day.tally = entry.old
	}
	w.slotLog, w.unitLog, w.tallies = w.slotLog[:m.slots], w.unitLog[:m.units], w.tallies[:m.tallies]
}

// keep makes every step so far final.
func (w *workshop) keep() {
	for _, entry := range w.slotLog {
		w.recycle(entry.old.route)
		entry.day.changed = true
	}
	for _, entry := range w.tallies {
		if d := entry.day; entry.old.Cost > 16*d.Cost || entry.old.Missing != d.Missing {
			w.recount(d) // A huge figure may have gone, and left its rounding error behind.
		}
	}
	w.slotLog, w.unitLog, w.tallies = w.slotLog[:0], w.unitLog[:0], w.tallies[:0]
}

func (w *workshop) recycle(r *route.Route) {
	if r != nil {
		w.spare = append(w.spare, r)
	}
}

// rewrite takes a unit's route out of the tally, and returns it with the route to write its new form into. The two are
// the same after the step's first change. Call rewritten afterwards.
func (w *workshop) rewrite(d *day, u int32) (old, fresh *route.Route) {
	s := &d.slots[u]
	d.count(u, -1)
	if old = s.route; s.stamp != w.stamp {
		w.slotLog = append(w.slotLog, slotEntry{d, u, *s})
		s.route, s.stamp = nil, w.stamp
	}
	if last := len(w.spare) - 1; s.route == nil && last >= 0 {
		s.route, w.spare = w.spare[last], w.spare[:last]
	} else if s.route == nil {
		s.route = &route.Route{}
	}
	return old, s.route
}

func (w *workshop) rewritten(d *day, u int32) {
	s, p := &d.slots[u], d.posts[u]
	if len(s.route.Stops)-2 > len(p.stops) {
		s.cost = w.costOf(w.eval, p, s.route)
	} else {
		w.recycle(s.route)
		s.route, s.cost = nil, p.bareCost
	}
	d.count(u, 1)
}

// place notes where an order is now.
func (w *workshop) place(d *day, task, u int32) {
	old := d.unitOf[task]
	if old == u {
		return
	}
	w.unitLog, d.unitOf[task] = append(w.unitLog, unitEntry{d, task, old}), u
	if old == leftOut {
		w.leaveOut(d, task, -1)
	} else if u == leftOut {
		w.leaveOut(d, task, 1)
	}
	if u == pending {
		w.queue = append(w.queue, task)
	}
}

func (w *workshop) leaveOut(d *day, task int32, sign int) {
	job := &w.in.Jobs[task]
	d.Missing, d.Cost, d.absent = d.Missing+float64(sign)*job.Weight, d.Cost+float64(sign)*job.Penalty, d.absent+sign
}

func (w *workshop) recount(d *day) {
	d.tally = tally{}
	for _, u := range d.units {
		d.count(u, 1)
	}
	for task, u := range d.unitOf {
		if u == leftOut {
			w.leaveOut(d, int32(task), 1)
		}
	}
}

// reset makes a day that of a scenario in which only the morning's orders are served. The journal must be empty.
func (w *workshop) reset(d *day, l *lineup, s scenario) *day {
	if d == nil {
		d = &day{slots: make([]slot, len(w.units)), unitOf: make([]int32, w.in.Tasks)}
	}
	for _, u := range d.units {
		w.recycle(d.slots[u].route)
		d.slots[u] = slot{}
	}
	d.scenario, d.lineup, d.units, d.changed = s, l, w.unitsOf(s.turnout, d.units[:0]), true
	for _, u := range d.units {
		d.slots[u].cost = l.posts[u].bareCost
	}
	copy(d.unitOf, l.owner)
	w.recount(d)
	return d
}
