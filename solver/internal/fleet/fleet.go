package fleet

import (
	"encoding/json"
	"math"
	"strconv"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/working"
)

type (
	// Plan is a set of valid routes.
	Plan = working.Plan
	// Tour is one of them.
	Tour = working.PlannedRoute
)

// Options shape a solve.
type Options struct {
	// Start is a plan to begin from in place of the problem's initial routes.
	Start Plan
	// Ladder lists vehicles whose units a plan must use up in this order, without gaps. They may differ only in
	// their rates.
	Ladder []int
}

// fleet is what all chains know of an instance.
type fleet struct {
	in     *instance.Instance
	sorter *lns.Sorter
	// kinds groups the vehicles that differ only in their ids. The ladder is one kind.
	kinds  [][]int
	kindOf []int
	ladder []int
	pace   pace
	// legCost is the scale of a move.
	legCost float64
	// irregular travel may lack the triangle inequality, or a way at all.
	irregular bool
	// choosy jobs don't all go with the same vehicles, and priced vehicles don't all cost the same.
	choosy, priced bool
	// small instances can afford moves that seldom pay.
	small                                bool
	optional, shipments, reload, windows bool
}

const smallTasks = 12

func newFleet(in *instance.Instance, ladder []int) *fleet {
	f := &fleet{in: in, sorter: lns.NewSorter(in), ladder: ladder, small: in.Tasks <= smallTasks, kindOf: make([]int, len(in.Vehicles))}
	for i := range in.Jobs {
		f.optional = f.optional || in.Jobs[i].Weight == 0
		f.choosy = f.choosy || in.Jobs[i].Class > 0
		f.windows = f.windows || !math.IsInf(in.Nodes[in.Jobs[i].First].Due, 1)
		f.shipments = f.shipments || in.Jobs[i].Second != instance.None
	}
	f.groupVehicles()
	f.pace = f.choosePace()
	sampled := 0.0
	for k, kind := range f.kinds {
		v := &in.Vehicles[kind[0]]
		f.irregular = f.irregular || !in.Network.Profile(v.Spec.Profile).Geometric()
		f.priced = f.priced || v.Rates != in.Vehicles[f.kinds[0][0]].Rates || len(ladder) > 0
		f.reload = f.reload || len(v.Reloads) > 0
		if k < 8 {
			f.legCost, sampled = f.legCost+in.LegCost(v), sampled+1
		}
	}
	f.legCost /= math.Max(1, sampled)
	return f
}

func (f *fleet) groupVehicles() {
	pinned, rungs, kindByKey := map[string]bool{}, map[int]bool{}, map[string]int{}
	for i := range f.in.Jobs {
		for _, id := range f.in.Jobs[i].Spec.Vehicles {
			pinned[id] = true
		}
	}
	for _, vehicle := range f.ladder {
		rungs[vehicle], f.kindOf[vehicle] = true, 0
	}
	if len(f.ladder) > 0 {
		f.kinds = append(f.kinds, f.ladder)
	}
	for i := range f.in.Vehicles {
		spec := *f.in.Vehicles[i].Spec
		if rungs[i] || f.in.Vehicles[i].Count == 0 {
			continue
		}
		key := strconv.Itoa(i)
		if !pinned[spec.ID] {
			spec.ID, spec.Count = "", nil
			if text, err := json.Marshal(spec); err == nil {
				key = string(text)
			}
		}
		kind, known := kindByKey[key]
		if !known {
			kind, kindByKey[key], f.kinds = len(f.kinds), len(f.kinds), append(f.kinds, nil)
		}
		f.kinds[kind], f.kindOf[i] = append(f.kinds[kind], i), kind
	}
}
