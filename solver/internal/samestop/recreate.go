package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// recreate inserts the pending orders one by one, and reports whether the score ends below the limit.
func (b *board) recreate(limit search.Score) bool {
	// An order may need a host, a robot's extra capacity or a way there that a later one brings.
	var waiting [8]int32
	failed := waiting[:0]
	for i := 0; i < len(b.pending) && !b.spoiled; i++ {
		order, bar := b.pending[i], infinity
		if b.slotOf[order] != none {
			continue
		}
		if b.score.Missing >= limit.Missing && !b.small {
			bar = limit.Cost - b.score.Cost
		}
		if b.insert(order, bar) {
			continue
		}
		if bar < infinity && b.in.Jobs[order].Weight > 0 {
			return false
		}
		failed = append(failed, order)
	}
	for _, order := range failed {
		if b.slotOf[order] == none && (b.spoiled || b.in.Jobs[order].Weight == 0 && !b.small || !b.insert(order, infinity)) {
			b.omit(order, 1)
		}
	}
	return !b.spoiled && b.score.Less(limit)
}

// worth returns the most that serving an order may cost.
func (b *board) worth(order int32) float64 {
	if job := &b.in.Jobs[order]; job.Weight == 0 && !b.eager {
		return job.Penalty
	}
	return infinity
}

// insert puts an order in its cheapest place below the bar, if it has one that is worth it.
func (b *board) insert(order int32, bar float64) bool {
	bar = smaller(bar, b.worth(order))
	found := b.scan(order, anyRole, bar)
	if !found && bar == infinity && !b.everywhere {
		b.everywhere = true
		found = b.scan(order, anyRole, bar)
		b.everywhere = false
	}
	if found {
		b.occupy(b.best, order)
		return true
	}
	return (bar == infinity || b.in.Jobs[order].Order.ServedBy == model.ServedByAssistant) && b.insertWithHost(order, bar)
}

// insertWithHost sends a robot to an order from a new stop at another one, which has no place yet either.
func (b *board) insertWithHost(order int32, bar float64) bool {
	const neighbours = 20
	best, near := place{cost: bar}, b.in.Near[order]
	for _, host := range near[1:min(len(near), neighbours)] {
		if b.slotOf[host] == none && b.wanted[host] && b.scanVisit(host, []int32{order, host}, best.cost) {
			best = b.best
		}
	}
	if !(best.cost < bar) {
		return false
	}
	if !slices.Contains(b.pending, best.host) {
		b.omit(best.host, -1)
	}
	b.occupy(best, order, best.host)
	return true
}

// fill gives each order that is left out its cheapest place, if that is worth it, until the run ends.
func (b *board) fill(run *search.Run) {
	orders := slices.Clone(b.omitted)
	search.Shuffle(b.rng, orders)
	// Required orders come first, and among equals those that need a host while there are hosts to choose from.
	rank := func(order int32) float64 {
		job := &b.in.Jobs[order]
		if job.Order.ServedBy == model.ServedByAssistant {
			return job.Weight + 0.5
		}
		return job.Weight
	}
	slices.SortStableFunc(orders, func(x, y int32) int { return int(2 * (rank(y) - rank(x))) })
	for i, order := range orders {
		if i%16 == 0 && run.Expired() {
			break
		}
		if b.slotOf[order] == none && b.wanted[order] {
			b.omit(order, -1)
			b.pending = append(b.pending, order)
			if b.insert(order, infinity) && !b.spoiled && b.score.Less(b.before) {
				b.commit()
			} else {
				b.Undo()
			}
		}
	}
	b.Keep()
}
