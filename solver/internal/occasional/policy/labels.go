package policy

import "math/bits"

// orderSet has a bit for each order.
type orderSet uint64

func (s orderSet) has(order int) bool { return s>>order&1 == 1 }

func (s orderSet) members(yield func(order int) bool) {
	for ; s != 0; s &= s - 1 {
		if !yield(bits.TrailingZeros64(uint64(s))) {
			return
		}
	}
}

// label is a path between a node and the start or the end. Its parent is the path that is one leg shorter.
type label struct {
	served orderSet
	cost   float64
	// time is better the lower it is: when an opening is free to leave its node, or minus the last moment at which a
	// tail may leave its own.
	time         float64
	parent, node int32
}

// labels holds paths by their length, so that each comes after its parent.
type labels struct {
	all []label
	// uses holds each label's sums of the fleet's limits.
	uses   []float64
	limits []Limit

	// sameState lists, for the paths of the length being made, those of the same node and orders.
	sameState map[state]int32
	next      []label
	nextUse   []float64
	links     []int32
	use       []float64
}

type state struct {
	served orderSet
	node   int32
}

func newLabels(limits []Limit) *labels {
	return &labels{limits: limits, sameState: map[state]int32{}, use: make([]float64, len(limits))}
}

func (l *labels) useOf(index int32) []float64 {
	return l.uses[int(index)*len(l.limits):][:len(l.limits)]
}

// offer adds a path of the next length, whose last leg this is, unless it breaks a limit or another is as good.
func (l *labels) offer(path label, from, to int) {
	for k, limit := range l.limits {
		l.use[k] = 0
		if limit.Max < infinity && from >= 0 {
			l.use[k] = limit.Use(from, to)
		}
		if path.parent >= 0 {
			l.use[k] += l.useOf(path.parent)[k]
		}
		if l.use[k] > limit.Max {
			return
		}
	}
	key := state{path.served, path.node}
	first := l.sameState[key] - 1
	for at := first; at >= 0; at = l.links[at] {
		rival := &l.next[at]
		use := l.nextUse[int(at)*len(l.use):][:len(l.use)]
		if rival.cost <= path.cost && rival.time <= path.time && noMore(use, l.use) {
			return
		}
		if path.cost <= rival.cost && path.time <= rival.time && noMore(l.use, use) {
			rival.cost = infinity
		}
	}
	l.next = append(l.next, path)
	l.nextUse = append(l.nextUse, l.use...)
	l.links = append(l.links, first)
	l.sameState[key] = int32(len(l.next))
}

func noMore(a, b []float64) bool {
	for k := range a {
		if a[k] > b[k] {
			return false
		}
	}
	return true
}

// grow extends every path, one length after another, from those offered so far. It reports whether it finished before
// stop, which is asked with the number of labels held.
func (l *labels) grow(extend func(index int32), stop func(held int) bool) bool {
	for len(l.next) > 0 {
		first := len(l.all)
		for at, path := range l.next {
			if path.cost < infinity {
				l.all = append(l.all, path)
				l.uses = append(l.uses, l.nextUse[at*len(l.use):][:len(l.use)]...)
			}
		}
		l.next = l.next[:0]
		l.nextUse = l.nextUse[:0]
		l.links = l.links[:0]
		clear(l.sameState)
		for index := first; index < len(l.all); index++ {
			extend(int32(index))
			if index%256 == 0 && stop(len(l.all)+len(l.next)) {
				return false
			}
		}
	}
	l.sameState = nil
	l.next = nil
	l.nextUse = nil
	l.links = nil
	return true
}

// orders returns the orders of a path, from its node on, but for any that it doesn't serve.
func (l *labels) orders(index int32) (orders []int) {
	for served := l.all[index].served; index >= 0; index = l.all[index].parent {
		if node := int(l.all[index].node); served.has(node) {
			orders = append(orders, node)
		}
	}
	return orders
}
