package branchprice

import "math/bits"

// orderSet is a set of orders.
type orderSet [MaxOrders / 64]uint64

func (s *orderSet) add(order int) { s[order>>6&3] |= 1 << (order & 63) }

// has is false for the depot, also when its index is MaxOrders.
func (s *orderSet) has(order int) bool { return order < MaxOrders && s[order>>6&3]>>(order&63)&1 != 0 }

func (s *orderSet) and(other *orderSet) orderSet {
	return orderSet{s[0] & other[0], s[1] & other[1], s[2] & other[2], s[3] & other[3]}
}

func (s *orderSet) or(other *orderSet) orderSet {
	return orderSet{s[0] | other[0], s[1] | other[1], s[2] | other[2], s[3] | other[3]}
}

func (s *orderSet) within(other *orderSet) bool {
	return s[0]&^other[0]|s[1]&^other[1]|s[2]&^other[2]|s[3]&^other[3] == 0
}

func (s *orderSet) meets(other *orderSet) bool {
	return s[0]&other[0]|s[1]&other[1]|s[2]&other[2]|s[3]&other[3] != 0
}

func (s *orderSet) size() int {
	return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
}

// folded is a one-word digest: subsets have subsets for digests, and sets that meet have digests that meet.
func (s *orderSet) folded() uint64 { return s[0] | s[1] | s[2] | s[3] }

// maxPricedCuts is the most subset-row cuts that labels can keep track of.
const maxPricedCuts = 128

// cutSet is a set of subset-row cuts.
type cutSet struct{ low, high uint64 }

func (s *cutSet) add(cut int) {
	if cut < 64 {
		s.low |= 1 << cut
	} else {
		s.high |= 1 << (cut - 64)
	}
}

func (s cutSet) and(other cutSet) cutSet     { return cutSet{s.low & other.low, s.high & other.high} }
func (s cutSet) without(other cutSet) cutSet { return cutSet{s.low &^ other.low, s.high &^ other.high} }
func (s cutSet) toggled(other cutSet) cutSet { return cutSet{s.low ^ other.low, s.high ^ other.high} }

// price sums the prices of the cuts, but may stop once the sum is over enough.
func (s cutSet) price(prices *[maxPricedCuts]float64, enough float64) float64 {
	sum := 0.0
	for word := s.low; word != 0 && sum <= enough; word &= word - 1 {
		sum += prices[bits.TrailingZeros64(word)&63]
	}
	for word := s.high; word != 0 && sum <= enough; word &= word - 1 {
		sum += prices[64+bits.TrailingZeros64(word)&63]
	}
	return sum
}
