package hierarchy

import "math/bits"

// queue is a binary heap of vertices by weight. A vertex may be in it several times.
type queue []uint64

func (q *queue) push(weight uint32, vertex int32) {
	key := uint64(weight)<<32 | uint64(vertex)
	heap := append(*q, key)
	i := len(heap) - 1
	for i > 0 && heap[(i-1)/2] > key {
		heap[i] = heap[(i-1)/2]
		i = (i - 1) / 2
	}
	heap[i] = key
	*q = heap
}

func (q *queue) pop() (weight uint32, vertex int32) {
	heap := *q
	top := heap[0]
	size := len(heap) - 1
	last := heap[size]
	i := 0
	for child := 1; child < size; child = 2*i + 1 {
		// The last key is still in place beyond size, so this read is safe, and choosing it ends the loop.
		// The borrow picks the lesser child without a branch, which would be mispredicted half the time.
		_, borrow := bits.Sub64(heap[child+1], heap[child], 0)
		child += int(borrow)
		if heap[child] >= last {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = last
	*q = heap[:size]
	return uint32(top >> 32), int32(uint32(top))
}
