package samestop

import "slices"

// pull marks an order for removal and makes it pending. Its sorties go with a host. A locked host stays.
func (b *board) pull(order int32) {
	k := b.slotOf[order]
	if k == none || b.gone[order] {
		return
	}
	if i := slices.Index(b.slots[k].tour.hosts, order); i >= 0 {
		b.pullCall(k, i)
	} else {
		b.mark(order, k)
	}
}

// pullCall marks all the orders of a call, but for a host that is locked.
func (b *board) pullCall(k int32, i int) {
	t := b.slots[k].tour
	if b.isOrder(t.hosts[i]) && t.movable(i) {
		b.mark(t.hosts[i], k)
	}
	for _, order := range t.sortiesOf(i) {
		b.mark(order, k)
	}
}

func (b *board) pullTour(k int32) {
	for i := range b.slots[k].tour.calls {
		b.pullCall(k, i)
	}
}

func (b *board) mark(order, k int32) {
	if b.gone[order] {
		return
	}
	if b.gone[order], b.pending = true, append(b.pending, order); !slices.Contains(b.cut, k) {
		b.cut = append(b.cut, k)
	}
}

// removePulled takes the marked orders out of their tours. That can break a tour, where a detour is quicker than the
// direct way or a robot's extra capacity is lost. A short tour is then taken apart, and a long one spoils the change.
func (b *board) removePulled() {
	const mostRebuilt = 3 * smallDay
	for _, k := range b.cut {
		valid := b.removeFrom(k)
		if !valid && b.slots[k].tour.size() <= mostRebuilt {
			b.pullTour(k)
			valid = b.removeFrom(k)
		}
		b.spoiled = b.spoiled || !valid
	}
	b.cut = b.cut[:0]
}

func (b *board) removeFrom(k int32) bool {
	t := b.edit(k)
	remove := func(order int32) bool {
		if !b.gone[order] {
			return false
		}
		b.gone[order] = false
		b.assign(order, none)
		return true
	}
	calls, launched := 0, int32(0)
	for i := range t.calls {
		c, first := &t.calls[i], launched
		for _, order := range t.sortiesOf(i) {
			if !remove(order) {
				t.launched[launched] = order
				launched++
			}
		}
		if b.isOrder(c.host) && remove(c.host) || !b.isOrder(c.host) && launched == first && t.movable(i) {
			continue
		}
		if c.first = first; launched-first != c.sorties {
			c.visit, _ = t.van.gather(c.host, t.launched[first:launched])
		}
		t.calls[calls] = *c
		calls++
	}
	t.calls, t.launched = t.calls[:calls], t.launched[:launched]
	return b.edited(k)
}

// retry makes pending some of the orders near a task that are left out.
func (b *board) retry(near []int32) {
	const mostRetried = 12
	if len(b.omitted) == 0 {
		return
	}
	if len(b.omitted) <= mostRetried && b.rng.Chance(0.5) {
		near = b.omitted
	}
	most := len(b.pending) + 1 + b.rng.IntN(mostRetried)
	for _, order := range near[:min(len(near), 3*mostRetried)] {
		if b.slotOf[order] == none && b.wanted[order] && len(b.pending) < most && !slices.Contains(b.pending, order) {
			b.omit(order, -1)
			b.pending = append(b.pending, order)
		}
	}
}
