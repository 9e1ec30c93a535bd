package branchprice

import "slices"

const (
	subsetCutsPerRound = 40
	// cutsPerOrder spreads one round's cuts over the orders.
	cutsPerOrder = 4
	// maxPoolCuts is the most subset-row cuts in the master of a node that needs no labels.
	maxPoolCuts = 300
)

var everyOrder = orderSet{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

// subsetCut says that of three orders, at most one route serves two or more.
func subsetCut(members, memory orderSet) *row {
	return &row{lower: -inf, upper: 1, role: roleSubsetCut, members: members, memory: memory}
}

// addSubsetCuts reports whether it found any. A cut that is there already has its memory widened.
func (t *tree) addSubsetCuts(s *relaxation, at *node) bool {
	present := map[orderSet]*row{}
	for _, r := range t.master.rows {
		if r.role == roleSubsetCut {
			present[r.members] = r
		}
	}
	room := maxPricedCuts - len(present)
	if at.listed {
		room = maxPoolCuts - len(present)
	}
	var cuts []*row
	widened := map[*row]bool{}
	uses := make([]int, len(s.omitted))
	for _, found := range violatedTriples(s) {
		members := slices.DeleteFunc(indicesUpTo(len(uses)), func(order int) bool { return !found.members.has(order) })
		if slices.ContainsFunc(members, func(order int) bool { return uses[order] >= cutsPerOrder }) {
			continue
		}
		memory := everyOrder
		if !at.listed {
			memory = minimalMemory(found.members, s)
		}
		if old := present[found.members]; old != nil {
			memory = memory.or(&old.memory)
			widened[old] = true
		} else if room > 0 {
			room--
		} else {
			continue
		}
		for _, order := range members {
			uses[order]++
		}
		cuts = append(cuts, subsetCut(found.members, memory))
		if len(cuts) == subsetCutsPerRound {
			break
		}
	}
	t.master.removeRows(func(r *row) bool { return widened[r] })
	return t.addCuts(cuts)
}

func violatedTriples(s *relaxation) []violatedCut {
	orders := len(s.omitted)
	// together is how much of the routes serve both of two orders. A triple's three pairs bound its activity.
	together := make([]float64, orders*orders)
	for _, used := range s.used {
		for i, a := range used.path {
			for _, b := range used.path[:i] {
				together[int(a)*orders+int(b)] += used.value
				together[int(b)*orders+int(a)] += used.value
			}
		}
	}
	var found []violatedCut
	for a := range orders {
		for b := range a {
			for c := range b {
				ab := together[a*orders+b]
				ac := together[a*orders+c]
				bc := together[b*orders+c]
				if ab+ac+bc < 1+minViolation || max(ab, ac, bc) > 1-negligible && max(ab, ac, bc) < 1+negligible {
					continue
				}
				cut := row{role: roleSubsetCut, memory: everyOrder}
				cut.members.add(a)
				cut.members.add(b)
				cut.members.add(c)
				if violation := cut.activity(s) - 1; violation > minViolation {
					found = append(found, violatedCut{subsetCut(cut.members, everyOrder), violation})
				}
			}
		}
	}
	mostViolatedFirst(found)
	return found
}

// minimalMemory returns the orders that a cut must remember to count every pair of visits in a relaxation.
func minimalMemory(members orderSet, s *relaxation) orderSet {
	memory := members
	for _, used := range s.used {
		opened := -1
		for i, order := range used.path {
			switch {
			case !members.has(int(order)):
			case opened < 0:
				opened = i
			default:
				for _, between := range used.path[opened:i] {
					memory.add(int(between))
				}
				opened = -1
			}
		}
	}
	return memory
}
