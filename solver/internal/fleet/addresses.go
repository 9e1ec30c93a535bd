package fleet

import "github.com/lastleg/lastleg/solver/internal/lns"

// Addresses: moving some of the jobs at one address saves no leg, so most ruins take all of them. They go back one by
// one, beside each other unless parting them pays.

const (
	wholeAddressesChance = 0.7
	// maxWidening bounds the stops by which a cut grows at either end.
	maxWidening = 50
	// crowdedAddress is the tasksPerAddress from which moving them as one matters more than the speed of linked routes.
	crowdedAddress = 2
)

// sameAddress reports whether two tasks are no way apart, though they may name different locations.
func (f *fleet) sameAddress(a, b int32) bool {
	tasks := int32(f.in.Tasks)
	return a < tasks && b < tasks && f.in.Vehicles[f.types[0][0]].Cost.Raw(a, b) == 0
}

func (f *fleet) countTasksPerAddress() float64 {
	if len(f.types) == 0 || f.in.Tasks == 0 {
		return 1
	}
	others := 0
	for task, near := range f.in.Near {
		for i := 1; i < len(near) && f.sameAddress(int32(task), near[i]); i++ {
			others++
		}
	}
	return 1 + float64(others)/float64(f.in.Tasks)
}

// widen moves a cut's ends outward, and the ends of what it keeps inward, until they part no stops at one address.
func (w *Worker) widen(cut lns.Cut, stops []int32) lns.Cut {
	if w.tasksPerAddress == 1 {
		return cut
	}
	parts := func(at int) bool { return at > 0 && at < len(stops) && w.sameAddress(stops[at-1], stops[at]) }
	for lowest := cut.First - maxWidening; cut.First > lowest && parts(cut.First); {
		cut.First--
	}
	for highest := cut.Last + maxWidening; cut.Last < highest && parts(cut.Last); {
		cut.Last++
	}
	for cut.KeepFirst < cut.KeepLast && parts(cut.KeepFirst) {
		cut.KeepFirst++
	}
	for cut.KeepFirst < cut.KeepLast && parts(cut.KeepLast) {
		cut.KeepLast--
	}
	return cut
}
