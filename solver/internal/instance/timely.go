package instance

import (
	"math"
	"slices"
)

const (
	// timelyCount is the length of the lists of timely neighbours.
	timelyCount = 64
	// waitWeight is what a second of waiting counts there, against one of driving.
	waitWeight = 0.25
)

// TimelyNeighbours lists each task, and then those that a vehicle could best serve just before or after it. With narrow
// windows they are seldom the nearest. The vehicle's travel must be stored.
func (in *Instance) TimelyNeighbours(v *Vehicle) [][]int32 {
	lists, ranking := make([][]int32, in.Tasks), []uint64(nil)
	for task := range int32(in.Tasks) {
		ranking = ranking[:0]
		for _, other := range in.Near[task][1:] {
			ranking = append(ranking, in.rankOf(v, task, other))
		}
		slices.Sort(ranking)
		if len(ranking) >= timelyCount {
			// The nearest set a bound that leaves few of all the tasks to rank.
			bound := ranking[timelyCount-1]
			farthest := float64(math.Float32frombits(uint32(bound>>32&math.MaxInt32))) * (1 + 1e-6)
			into, outOf := v.Travel.Rows(task)
			ranking = ranking[:0]
			for other := range int32(in.Tasks) {
				if other == task || bound < tooLate && min(into[other], outOf[other])*v.Travel.Scale > farthest {
					continue
				}
				if rank := in.rankOf(v, task, other); rank <= bound {
					ranking = append(ranking, rank)
				}
			}
			slices.Sort(ranking)
		}
		lists[task] = append(make([]int32, 0, timelyCount+1), task)
		for _, rank := range ranking[:min(len(ranking), timelyCount)] {
			lists[task] = append(lists[task], int32(uint32(rank)))
		}
	}
	return lists
}

// tooLate is set in the rank of a task that can come neither before nor after.
const tooLate = 1 << 63

// rankOf has the drive between two tasks and a share of the least wait in its high half, and the other task in its low.
func (in *Instance) rankOf(v *Vehicle, task, other int32) uint64 {
	separation := func(from, to int32) uint64 {
		a := &in.Nodes[from]
		b := &in.Nodes[to]
		seconds := v.Travel.At(from, to)
		late := uint64(0)
		if busy := v.Service[from] + seconds; a.Open+busy > b.Due {
			late = tooLate
		} else if wait := b.Open - a.Due - busy; wait > 0 {
			seconds += waitWeight * wait
		}
		return late | uint64(math.Float32bits(float32(seconds)))<<32
	}
	return min(separation(task, other), separation(other, task)) | uint64(other)
}
