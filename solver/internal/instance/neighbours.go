package instance

import (
	"math"
	"runtime"
	"sync"
)

// nearCount returns the length of each list in Near. Large problems keep fewer, to start quickly.
func nearCount(tasks int) int {
	if tasks > MaxStoredNodes {
		return 48
	}
	return min(tasks, 100)
}

func (in *Instance) nearestTasks() [][]int32 {
	count, profile := nearCount(in.Tasks), in.mainProfile()
	locations := make([]int32, in.Tasks)
	for task := range locations {
		locations[task] = in.Nodes[task].Location
	}
	collect := func(task int32, found *nearest) {
		from := int(locations[task])
		// Tasks are in spatial order, so walking outward meets the near ones first and keeps the list steady.
		for step := 1; step < in.Tasks; step++ {
			for _, other := range [2]int{int(task) - step, int(task) + step} {
				if other >= 0 && other < in.Tasks {
					_, duration := profile.Leg(from, int(locations[other]))
					found.offer(int32(other), min(duration, math.MaxFloat64))
				}
			}
		}
	}
	in.Points = in.pointsAt(locations)
	if in.byCoordinates() {
		collect = newKDTree(in.Points).collect
	}
	near, cells := make([][]int32, in.Tasks), make([]int32, in.Tasks*count)
	var workers sync.WaitGroup
	threads := min(runtime.GOMAXPROCS(0), Or(in.Problem.Options.Threads, 1))
	for thread := range threads {
		workers.Go(func() {
			found := nearest{distances: make([]float64, 0, count)}
			for task := in.Tasks * thread / threads; task < in.Tasks*(thread+1)/threads; task++ {
				found.tasks = cells[task*count : task*count : (task+1)*count]
				found.distances = found.distances[:0]
				found.offer(int32(task), -1)
				collect(int32(task), &found)
				near[task] = found.tasks
			}
		})
	}
	workers.Wait()
	return near
}

// nearest keeps the nearest tasks offered, in order, up to the capacity of its slices.
type nearest struct {
	tasks     []int32
	distances []float64
}

// reach is the distance that a task must beat to get in.
func (n *nearest) reach() float64 {
	if len(n.tasks) < cap(n.tasks) {
		return math.Inf(1)
	}
	return n.distances[len(n.distances)-1]
}

func (n *nearest) offer(task int32, distance float64) {
	if distance >= n.reach() {
		return
	}
	if len(n.tasks) < cap(n.tasks) {
		n.tasks = append(n.tasks, 0)
		n.distances = append(n.distances, 0)
	}
	at := len(n.tasks) - 1
	for ; at > 0 && n.distances[at-1] > distance; at-- {
		n.tasks[at] = n.tasks[at-1]
		n.distances[at] = n.distances[at-1]
	}
	n.tasks[at] = task
	n.distances[at] = distance
}

// byCoordinates reports whether straight lines decide what is near.
func (in *Instance) byCoordinates() bool {
	return in.mainProfile().Geometric() && in.Network.Points() != nil
}

// spatialOrder returns the indices of locations so that those close in the result are close on the ground.
func (in *Instance) spatialOrder(locations []int32) []int32 {
	return newKDTree(in.pointsAt(locations)).order
}

// pointsAt returns the locations' coordinates or, for a matrix, their travel times from three far-flung ones.
func (in *Instance) pointsAt(locations []int32) [][3]float64 {
	points := make([][3]float64, len(locations))
	if in.byCoordinates() {
		all := in.Network.Points()
		for i, location := range locations {
			points[i] = all[location]
		}
		return points
	}
	profile, pivot := in.mainProfile(), 0
	for axis := 0; axis < 3 && len(locations) > 0; axis++ {
		from, farthest := int(locations[pivot]), 0.0
		for i, location := range locations {
			if _, duration := profile.Leg(from, int(location)); !math.IsInf(duration, 1) {
				points[i][axis] = duration
			}
			if spread := min(points[i][0], points[i][axis]); spread > farthest {
				pivot, farthest = i, spread
			}
		}
	}
	return points
}
