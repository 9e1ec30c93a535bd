package hierarchy

import "math"

// Descent is all the ways down to one target.
type Descent []label

// Descent searches backwards from a target's seeds.
func (s *Search) Descent(target []Seed) Descent {
	s.climb(target, &s.h.Down, &s.h.Up)
	descent := make(Descent, len(s.settled))
	for i, index := range s.settled {
		descent[i] = s.labels[index]
	}
	return descent
}

// Buckets holds, at each vertex, the targets that can be reached downwards from it. It is safe to share.
type Buckets struct {
	targets  int
	bucketOf map[int32]int32
	first    []int32
	entries  []entry
	costs    []Cost
}

type entry struct {
	target int32
	weight uint32
}

// NewBuckets sorts the targets' descents by vertex.
func NewBuckets(descents []Descent) *Buckets {
	b := &Buckets{targets: len(descents), bucketOf: map[int32]int32{}}
	var buckets, next []int32
	for _, descent := range descents {
		for _, l := range descent {
			bucket, known := b.bucketOf[l.vertex]
			if !known {
				bucket = int32(len(next))
				b.bucketOf[l.vertex] = bucket
				next = append(next, 0)
			}
			next[bucket]++
			buckets = append(buckets, bucket)
		}
	}
	b.first = make([]int32, len(next)+1)
	for bucket, size := range next {
		b.first[bucket+1] = b.first[bucket] + size
		next[bucket] = b.first[bucket]
	}
	b.entries = make([]entry, len(buckets))
	b.costs = make([]Cost, len(buckets))
	for target, descent := range descents {
		for i, l := range descent {
			at := next[buckets[i]]
			next[buckets[i]]++
			b.entries[at] = entry{int32(target), l.cost.Weight}
			b.costs[at] = l.cost
		}
		buckets = buckets[len(descent):]
	}
	return b
}

// NoWay is the cost that Row gives a target that can't be reached.
var NoWay = Cost{Weight: unreached}

// Row fills in the cost of the lightest path from the seeds to each target.
func (s *Search) Row(source []Seed, b *Buckets, row []Cost) {
	s.climb(source, &s.h.Up, &s.h.Down)
	// A key is a path's weight above the turn at which its highest vertex was settled, so that min has no branch.
	best := s.best[:0]
	for range b.targets {
		best = append(best, math.MaxUint64)
	}
	s.best = best
	buckets := make([]int32, len(s.settled))
	for turn, index := range s.settled {
		bucket, filled := b.bucketOf[s.labels[index].vertex]
		if !filled {
			continue
		}
		buckets[turn] = bucket
		key := uint64(s.labels[index].cost.Weight)<<32 | uint64(turn)
		for _, e := range b.entries[b.first[bucket]:b.first[bucket+1]] {
			best[e.target] = min(best[e.target], key+uint64(e.weight)<<32)
		}
	}
	// Entries are in the order of their targets, so one cursor for each bucket finds the winners again.
	cursors := buckets
	for turn, bucket := range buckets {
		cursors[turn] = b.first[bucket]
	}
	for target, key := range best {
		if key == math.MaxUint64 {
			row[target] = NoWay
			continue
		}
		turn := uint32(key)
		up := s.labels[s.settled[turn]].cost
		winner := entry{int32(target), uint32(key>>32) - up.Weight}
		at := cursors[turn]
		for b.entries[at] != winner {
			at++
		}
		cursors[turn] = at
		row[target] = up.Plus(b.costs[at])
	}
}
