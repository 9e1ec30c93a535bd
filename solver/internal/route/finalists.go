package route

// finalist is a position that has passed the first stage. Its Cost lacks the change in timing unless that is known,
// and the price of overload unless loadKnown.
type finalist struct {
	Insertion
	route     *Route
	loadKnown bool
	// unpaired says that it stands for a pickup's position with every position of the delivery.
	unpaired bool
}

// finalists is a heap of them, by lower bound.
type finalists struct {
	all  []finalist
	heap []boundedFinalist
}

type boundedFinalist struct {
	bound float64
	index int
}

func (f *finalists) clear() {
	f.all = f.all[:0]
	f.heap = f.heap[:0]
}

// add returns a new finalist with this lower bound, to be filled in.
func (f *finalists) add(bound float64) *finalist {
	at := len(f.heap)
	f.heap = append(f.heap, boundedFinalist{})
	for at > 0 && f.heap[(at-1)/2].bound > bound {
		f.heap[at] = f.heap[(at-1)/2]
		at = (at - 1) / 2
	}
	f.heap[at] = boundedFinalist{bound, len(f.all)}
	f.all = append(f.all, finalist{})
	return &f.all[len(f.all)-1]
}

// pop removes and returns the finalist with the least bound, or nil once none is below limit.
func (f *finalists) pop(limit float64) *finalist {
	if len(f.heap) == 0 || f.heap[0].bound >= limit {
		f.clear()
		return nil
	}
	least, size := &f.all[f.heap[0].index], len(f.heap)-1
	moved, at := f.heap[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && f.heap[child+1].bound < f.heap[child].bound {
			child++
		}
		if f.heap[child].bound >= moved.bound {
			break
		}
		f.heap[at] = f.heap[child]
		at = child
	}
	f.heap[at] = moved
	f.heap = f.heap[:size]
	return least
}
