package rule

import "github.com/lastleg/lastleg/solver/internal/instance"

// legMargin forgives rounding error in a sum of legs. A whole route is forgiven twice as much as a change to one.
const legMargin = 1e-6

// checkLegs judges a limit on the sum of a route's legs.
func checkLegs(table instance.Table, stops []int32, limit float64) (Usage, bool) {
	last := len(stops) - 1
	sum := along(table, stops[0], stops[1:last], stops[last])
	return Usage{Needed: sum, Allowed: limit}, sum <= limit+2*legMargin
}

// allowsLegs judges a change by such a limit.
func allowsLegs(table instance.Table, stops []int32, limit float64, usage Usage, c Change) bool {
	before, after := stops[c.From-1], stops[c.To]
	sum := along(table, before, c.Nodes, after)
	if len(stops) > 2 {
		sum += usage.Needed - along(table, before, stops[c.From:c.To], after)
	}
	return sum <= limit+legMargin
}

// along sums the legs from one node, through some others, to a last.
func along(table instance.Table, from int32, through []int32, to int32) (sum float64) {
	for _, node := range through {
		sum += table.At(from, node)
		from = node
	}
	return sum + table.At(from, to)
}
