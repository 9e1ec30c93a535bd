package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// board is one thread's working plan, whose last change can be undone. It is all of a search.WorkingSolution but Change.
// Tours live in numbered slots, and an empty tour is a free slot.
type board struct {
	*day
	rng   *search.Rand
	slots []slot
	// slotOf is each order's slot, or none.
	slotOf []int32
	// used counts each van's tours, and blanks holds an empty tour for each.
	used   []int
	blanks []tour
	// score counts the pending orders as neither served nor left out.
	score search.Score
	// omitted holds the orders that were left out when the last change was kept.
	omitted []int32

	// What the present change has done so far.
	before  search.Score
	touched []int32
	pending []int32
	moves   []move
	// spoiled says that some tour breaks a rule.
	spoiled bool

	// gone marks the orders about to be removed from the slots in cut.
	gone []bool
	cut  []int32
	scanner
}

type slot struct {
	tour *tour
	// saved is the tour as it was before this change, if touched, and otherwise spare memory.
	saved   *tour
	touched bool
	// best is the tour in the plan last remembered, and changed says that it may differ from the present one.
	best    outline
	changed bool
	// met is the last scan to have listed the slot.
	met uint64
}

// move notes where an order was.
type move struct{ order, from int32 }

func (d *day) newBoard() *board {
	b := &board{
		day: d, slotOf: make([]int32, d.in.Tasks), gone: make([]bool, d.in.Tasks),
		used: make([]int, len(d.vans)), blanks: make([]tour, len(d.vans)),
	}
	for i := range b.blanks {
		b.blanks[i].clear(&d.vans[i])
		b.blanks[i].refresh()
	}
	return b
}

func (b *board) Score() search.Score { return b.score }

func (b *board) Actual() (search.Score, bool) { return b.score, true }

func (b *board) Load(p plan) {
	b.slots, b.omitted = b.slots[:0], b.omitted[:0]
	b.forget()
	clear(b.used)
	for order := range b.slotOf {
		b.slotOf[order], b.omitted = none, append(b.omitted, int32(order))
	}
	for k, o := range p {
		t := &tour{}
		t.follow(b.day, o)
		b.slots = append(b.slots, slot{tour: t, saved: &tour{}, changed: true})
		b.used[o.van]++
		b.claim(int32(k))
	}
	b.Keep()
}

func (b *board) Remember() {
	for k := range b.slots {
		if s := &b.slots[k]; s.changed && s.tour.empty() {
			s.best, s.changed = outline{}, false
		} else if s.changed {
			s.best, s.changed = s.tour.outline(), false
		}
	}
}

func (b *board) Best() (best plan) {
	for k := range b.slots {
		if o := b.slots[k].best; o.stops != nil {
			best = append(best, o)
		}
	}
	return best
}

func (b *board) current() plan {
	b.Remember()
	return b.Best()
}

// Keep sums the score afresh, so that rounding error doesn't build up.
func (b *board) Keep() {
	b.score = search.Score{}
	for k := range b.slots {
		b.score.Cost += b.slots[k].tour.price
	}
	b.omitted = append(b.omitted, b.pending...)
	candidates := b.omitted
	b.omitted = b.omitted[:0]
	for _, order := range candidates {
		if b.slotOf[order] == none && !b.gone[order] {
			b.gone[order], b.omitted = true, append(b.omitted, order)
			b.omit(order, 1)
		}
	}
	for _, order := range b.omitted {
		b.gone[order] = false
	}
	b.commit()
}

// commit keeps a change that left no order out. The list of those left out is stale until the next Keep.
func (b *board) commit() {
	for _, k := range b.touched {
		b.slots[k].touched, b.slots[k].changed = false, true
	}
	b.forget()
}

func (b *board) Undo() {
	for _, k := range b.touched {
		s := &b.slots[k]
		b.count(s.tour, -1)
		s.tour, s.saved, s.touched = s.saved, s.tour, false
		b.count(s.tour, 1)
	}
	for _, m := range slices.Backward(b.moves) {
		b.slotOf[m.order] = m.from
	}
	b.score = b.before
	b.forget()
}

func (b *board) forget() {
	b.before, b.spoiled = b.score, false
	b.touched, b.pending, b.moves = b.touched[:0], b.pending[:0], b.moves[:0]
}

// count adds a tour to the plan's totals, or with a sign of -1 takes it out.
func (b *board) count(t *tour, sign int) {
	if !t.empty() && t.price < infinity {
		b.used[t.van.Index] += sign
		b.score.Cost += float64(sign) * t.price
	}
}

// omit counts an order as left out, or with a sign of -1 no longer.
func (b *board) omit(order int32, sign float64) {
	job := &b.in.Jobs[order]
	b.score.Missing += sign * job.Weight
	b.score.Cost += sign * job.Penalty
}

// edit returns a slot's tour, ready to be changed. Call edited afterwards.
func (b *board) edit(k int32) *tour {
	s := &b.slots[k]
	if b.count(s.tour, -1); !s.touched {
		old, t := s.tour, s.saved
		t.van, t.locked = old.van, old.locked
		t.calls, t.launched = append(t.calls[:0], old.calls...), append(t.launched[:0], old.launched...)
		s.tour, s.saved, s.touched, b.touched = t, old, true, append(b.touched, k)
	}
	return s.tour
}

// edited reports whether the slot's tour keeps every rule.
func (b *board) edited(k int32) bool {
	t := b.slots[k].tour
	valid := t.refresh()
	b.count(t, 1)
	return valid
}

func (b *board) assign(order, k int32) {
	if from := b.slotOf[order]; from != k {
		b.moves, b.slotOf[order] = append(b.moves, move{order, from}), k
	}
}

// claim assigns all the orders of a slot's tour to it.
func (b *board) claim(k int32) {
	t := b.slots[k].tour
	for _, host := range t.hosts {
		if b.isOrder(host) {
			b.assign(host, k)
		}
	}
	for _, order := range t.launched {
		b.assign(order, k)
	}
}

// freeSlot returns a slot with an empty tour.
func (b *board) freeSlot() int32 {
	for k := range b.slots {
		if b.slots[k].tour.empty() {
			return int32(k)
		}
	}
	t := &tour{}
	t.clear(&b.vans[0])
	t.refresh()
	b.slots = append(b.slots, slot{tour: t, saved: &tour{}})
	return int32(len(b.slots) - 1)
}

func (b *board) tourCount() (count int) {
	for _, tours := range b.used {
		count += tours
	}
	return count
}

// randomTour returns a slot that is in use, or none.
func (b *board) randomTour() int32 {
	for step, first := 0, b.rng.IntN(len(b.slots)); step < len(b.slots); step++ {
		if k := (first + step) % len(b.slots); !b.slots[k].tour.empty() {
			return int32(k)
		}
	}
	return none
}
