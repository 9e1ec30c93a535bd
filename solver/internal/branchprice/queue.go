package branchprice

// queue is a binary heap of labels, by key and then by cost. container/heap would allocate for every label.
type queue []queued

type queued struct {
	key float64
	// cost only breaks ties, so it can be short.
	cost  float32
	label int32
}

func (a queued) before(b queued) bool { return a.key < b.key || a.key == b.key && a.cost < b.cost }

// next returns the least key, which is infinite when there is none.
func (q queue) next() float64 {
	if len(q) == 0 {
		return inf
	}
	return q[0].key
}

func (q *queue) push(item queued) {
	heap := append(*q, item)
	index := len(heap) - 1
	for ; index > 0 && item.before(heap[(index-1)/2]); index = (index - 1) / 2 {
		heap[index] = heap[(index-1)/2]
	}
	heap[index] = item
	*q = heap
}

func (q *queue) pop() int32 {
	heap := *q
	first := heap[0].label
	last := heap[len(heap)-1]
	heap = heap[:len(heap)-1]
	index := 0
	for child := 1; child < len(heap); child = 2*index + 1 {
		if child+1 < len(heap) && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(last) {
			break
		}
		heap[index] = heap[child]
		index = child
	}
	if len(heap) > 0 {
		heap[index] = last
	}
	*q = heap
	return first
}
