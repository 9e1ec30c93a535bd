package instance

// Subset returns the instance of some jobs alone, with this many units of each vehicle. Its nodes are the jobs' tasks
// and then all the nodes that aren't tasks; whole maps each to its number here. jobs must be in rising order.
func (in *Instance) Subset(jobs []int32, units []int) (part *Instance, whole []int32) {
	part = &Instance{Problem: in.Problem, Network: in.Network, Slack: in.Slack, DrivingTieBreak: in.DrivingTieBreak}
	inPart := make([]int32, len(in.Nodes))
	for i := range inPart {
		inPart[i] = None
	}
	add := func(node, job int32) int32 {
		if node == None {
			return None
		}
		inPart[node] = int32(len(whole))
		whole = append(whole, node)
		part.Nodes = append(part.Nodes, in.Nodes[node])
		part.Nodes[inPart[node]].Job = job
		return inPart[node]
	}
	for i, index := range jobs {
		job := in.Jobs[index]
		job.First = add(job.First, int32(i))
		job.Second = add(job.Second, int32(i))
		part.Jobs = append(part.Jobs, job)
	}
	part.Tasks = len(part.Nodes)
	for node := in.Tasks; node < len(in.Nodes); node++ {
		add(int32(node), None)
	}
	part.Open = inPart[in.Open]
	part.Parking = pick(inPart, in.Parking, 1)
	part.Loads = in.Loads
	l := &part.Loads
	l.Drop = pick(l.Drop, whole, l.Dimensions)
	l.Gain = pick(l.Gain, whole, l.Dimensions)
	l.Carry = pick(l.Carry, whole, l.Dimensions)
	part.addVehiclesOf(in, units, inPart, whole)
	part.Near = make([][]int32, part.Tasks)
	cells := make([]int32, 0, part.Tasks*nearCount(in.Tasks))
	for task := range part.Near {
		first := len(cells)
		for _, other := range in.Near[whole[task]] {
			if inPart[other] != None {
				cells = append(cells, inPart[other])
			}
		}
		part.Near[task] = cells[first:]
	}
	part.narrowTables(whole)
	return part, whole
}

func (in *Instance) addVehiclesOf(source *Instance, units []int, inPart, whole []int32) {
	picked := map[*float64][]float64{}
	share := func(times []float64) []float64 {
		if times == nil {
			return nil
		}
		if picked[&times[0]] == nil {
			picked[&times[0]] = pick(times, whole, 1)
		}
		return picked[&times[0]]
	}
	for i, v := range source.Vehicles {
		v.Count = units[i]
		v.Start = inPart[v.Start]
		v.End = inPart[v.End]
		v.Reloads = pick(inPart, v.Reloads, 1)
		v.Service = share(v.Service)
		v.Setup = share(v.Setup)
		in.Vehicles = append(in.Vehicles, v)
	}
}

// narrowTables replaces the vehicles' tables, which are still the whole instance's, with tables of its own nodes.
func (in *Instance) narrowTables(whole []int32) {
	in.openGrids()
	narrowed := map[*grid]*grid{}
	narrow := func(t *Table, store bool) {
		g := narrowed[t.grid]
		if g == nil {
			g = &grid{size: len(in.Nodes), blend: t.blend, locations: in.grids.locations, symmetric: t.symmetric}
			narrowed[t.grid] = g
		}
		if source := t.grid; store && !g.Stored() && in.grids.cellsLeft >= g.size*g.size {
			in.grids.cellsLeft -= g.store(func(from, to int32) float64 { return source.Raw(whole[from], whole[to]) })
		}
		t.grid = g
	}
	for i := range in.Vehicles {
		v := &in.Vehicles[i]
		narrow(&v.Cost, v.Count > 0)
		narrow(&v.Travel, v.Count > 0)
		narrow(&v.Distance, v.Count > 0 && v.Spec.MaxDistance != nil)
	}
}

// pick gathers the groups of width items at these indices.
func pick[T any](items []T, indices []int32, width int) []T {
	picked := make([]T, 0, len(indices)*width)
	for _, i := range indices {
		picked = append(picked, items[int(i)*width:(int(i)+1)*width]...)
	}
	return picked
}
