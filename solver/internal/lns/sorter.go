package lns

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Sorter orders the jobs that wait to be inserted, by a rule drawn at random each time. Threads may share one.
type Sorter struct {
	// rules holds a key for every job, once for each time that the rule may be drawn. Nil is the random order.
	rules    [][]float32
	smallest []float32
}

// NewSorter draws among random, largest, farthest and nearest first (4:4:2:1) and, with windows, narrowest, earliest
// and latest first.
func NewSorter(in *instance.Instance) *Sorter {
	rule := func(key func(job *instance.Job, node *instance.Node) float64) []float32 {
		keys := make([]float32, len(in.Jobs))
		for i := range in.Jobs {
			keys[i] = float32(key(&in.Jobs[i], &in.Nodes[in.Jobs[i].First]))
		}
		return keys
	}
	sizes, depots := relativeSizes(in), someDepots(in)
	largest := rule(func(job *instance.Job, _ *instance.Node) float64 { return -sizes[job.First] })
	fromDepot := func(job *instance.Job, _ *instance.Node) float64 {
		nearest := math.Inf(1)
		for _, v := range depots {
			nearest = min(nearest, v.Travel.At(v.Start, job.First))
		}
		return nearest
	}
	farthest := rule(func(job *instance.Job, node *instance.Node) float64 { return -fromDepot(job, node) })
	s := &Sorter{
		rules: [][]float32{nil, nil, nil, nil, largest, largest, largest, largest, farthest, farthest, rule(fromDepot)},
	}
	s.smallest = rule(func(job *instance.Job, _ *instance.Node) float64 { return sizes[job.First] })
	for _, node := range in.Nodes[:in.Tasks] {
		if !math.IsInf(node.Due, 1) {
			// Keys count from one window's end, because a float32 of Unix time resolves only minutes.
			s.rules = append(s.rules,
				rule(func(_ *instance.Job, n *instance.Node) float64 { return n.Due - n.Open }),
				rule(func(_ *instance.Job, n *instance.Node) float64 { return n.Open - node.Due }),
				rule(func(_ *instance.Job, n *instance.Node) float64 { return node.Due - n.Due }))
			break
		}
	}
	return s
}

// relativeSizes adds up each task's loads as shares of all the goods of their kind.
func relativeSizes(in *instance.Instance) []float64 {
	l, sizes := &in.Loads, make([]float64, in.Tasks)
	for dimension := range l.Dimensions {
		amount := func(task int) float64 {
			i := task*l.Dimensions + dimension
			return max(l.Drop[i], l.Gain[i], l.Carry[i])
		}
		total := 0.0
		for task := range sizes {
			total += amount(task)
		}
		for task := 0; task < len(sizes) && total > 0; task++ {
			sizes[task] += amount(task) / total
		}
	}
	return sizes
}

// someDepots returns one vehicle for each of the first few starting places.
func someDepots(in *instance.Instance) (vehicles []*instance.Vehicle) {
	seen := map[int32]bool{}
	for i := 0; i < len(in.Vehicles) && len(vehicles) < 16; i++ {
		if v := &in.Vehicles[i]; !seen[v.Start] {
			seen[v.Start] = true
			vehicles = append(vehicles, v)
		}
	}
	return vehicles
}

// maxRanked is the number of jobs up to which ranking them is quicker than sorting.
const maxRanked = 32

// Sort puts jobs in order, with ties at random. It takes quadratic time, which is quickest for the few jobs of one
// ruin.
func (s *Sorter) Sort(rng *search.Rand, jobs []int32) {
	draw := rng.Uint64()
	rule := s.rules[draw>>32*uint64(len(s.rules))>>32]
	if len(jobs) > maxRanked {
		search.Shuffle(rng, jobs)
		sortBy(rule, jobs)
		return
	}
	// Counting the smaller keys leaves the processor no branch to mispredict.
	var space [maxRanked]int64
	var unsorted [maxRanked]int32
	keys := space[:len(jobs)]
	for i, job := range jobs {
		draw = draw*6364136223846793005 + 1442695040888963407
		keys[i] = int64(draw>>39*maxRanked) + int64(i)
		unsorted[i] = job
		if rule != nil {
			bits := int32(math.Float32bits(rule[job]))
			keys[i] += int64(bits^(bits>>31)&math.MaxInt32) << 30
		}
	}
	for i, key := range keys {
		above := int64(0)
		for _, other := range keys {
			above += (other - key) >> 63
		}
		jobs[-above] = unsorted[i]
	}
}

// SmallestFirst puts jobs in the order that serves the most when there isn't room for all.
func (s *Sorter) SmallestFirst(jobs []int32) { sortBy(s.smallest, jobs) }

func sortBy(keys []float32, jobs []int32) {
	for i := 1; i < len(jobs) && keys != nil; i++ {
		job, at := jobs[i], i
		for ; at > 0 && keys[jobs[at-1]] > keys[job]; at-- {
			jobs[at] = jobs[at-1]
		}
		jobs[at] = job
	}
}
