package linked

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

const (
	// A task is tried beside this many neighbours. With windows, many of those have no time for it.
	besideUntimed = 2 * lanes
	besideTimed   = 3 * lanes
	// timelyCount is the length of the lists in timely.
	timelyCount = 64
	// waitWeight is what a second of waiting counts there, against one of driving.
	waitWeight = 0.25
)

func (d *Day) addNeighbours(in *instance.Instance) {
	for _, near := range in.Near {
		list := make([]id, len(near))
		for i, other := range near {
			list[i] = id(other)
		}
		d.near = append(d.near, list)
	}
	if d.timely, d.besideCount = d.near, besideUntimed; d.travel != nil {
		d.timely, d.besideCount = d.timelyNeighbours(), besideTimed
	}
	d.beside = make([]id, d.tasks*d.besideCount)
	for task, list := range d.timely {
		copy(d.beside[task*d.besideCount:][:d.besideCount], list[1:])
	}
}

// timelyNeighbours lists each task, and then those that it is least separated from.
func (d *Day) timelyNeighbours() (lists [][]id) {
	var ranking []uint64
	for task := range id(d.tasks) {
		into, outOf, here := d.travel.into(task), d.travel.from(task), &d.sites[task]
		keyOf := func(other id) uint64 {
			there := &d.sites[other]
			return uint64(min(separation(here, there, outOf[other]), separation(there, here, into[other])))<<16 | uint64(other)
		}
		// Those near by distance set a bound that leaves few to sort.
		ranking = ranking[:0]
		for _, other := range d.near[task][1:] {
			ranking = append(ranking, keyOf(other))
		}
		bound := uint64(math.MaxUint64)
		if slices.Sort(ranking); len(ranking) >= timelyCount {
			bound = ranking[timelyCount-1]
		}
		ranking = ranking[:0]
		for other := range id(d.tasks) {
			if key := keyOf(other); key <= bound && other != task {
				ranking = append(ranking, key)
			}
		}
		slices.Sort(ranking)
		list := append(make([]id, 0, timelyCount+1), task)
		for _, key := range ranking[:min(len(ranking), timelyCount)] {
			list = append(list, id(key))
		}
		lists = append(lists, list)
	}
	return lists
}

// separation is the drive from one site to another and a share of the least wait, or huge if it comes too late.
func separation(from, to *site, drive int32) int64 {
	busy := int64(from.service) + int64(drive)
	if int64(from.open)+busy > int64(to.close) {
		return 1<<40 + int64(drive)
	}
	return int64(drive) + int64(waitWeight*float64(max(0, int64(to.open)-int64(from.close)-busy)))
}
