package roads

import "math/bits"

// entry is a node and the bits of its cost. Floats that aren't negative have the order of their bits, and integers
// can be compared without a branch.
type entry struct {
	key  uint64
	node int32
}

// queue is a binary heap with the least key first.
type queue []entry

func (q *queue) push(e entry) {
	*q = append(*q, e)
	q.rise(len(*q)-1, e)
}

func (q *queue) rise(hole int, e entry) {
	heap := *q
	for hole > 0 && heap[(hole-1)/2].key > e.key {
		heap[hole] = heap[(hole-1)/2]
		hole = (hole - 1) / 2
	}
	heap[hole] = e
}

// pop sinks the hole to a leaf and lets the last entry rise from there, so that no branch on the way down depends on
// the keys: mispredicting those is most of a plain heap's time.
func (q *queue) pop() entry {
	heap := *q
	least, last, hole := heap[0], len(heap)-1, 0
	for child := 1; child < last; child = 2*hole + 1 {
		_, rightIsLess := bits.Sub64(heap[child+1].key, heap[child].key, 0)
		child += int(rightIsLess)
		heap[hole], hole = heap[child], child
	}
	q.rise(hole, heap[last])
	*q = heap[:last]
	return least
}
