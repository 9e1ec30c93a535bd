package lns

import "github.com/lastleg/lastleg/solver/internal/search"

// ChangeAround is Change around a task of the caller's choice.
func (l *Loop) ChangeAround(rng *search.Rand, seed int32, limit search.Score) bool {
	l.Retry(rng, seed)
	return l.Mode.Ruin(rng, seed) && l.Repair(rng, limit)
}

// Repair is what Change does after the ruin. It serves for jobs that have become pending by other means too.
func (l *Loop) Repair(rng *search.Rand, limit search.Score) bool {
	l.Sorter.Sort(rng, l.Solution.Queue)
	refund, ok := l.Mode.Reshape(rng)
	lenient := limit
	lenient.Cost += refund
	return ok && l.Recreate(rng, lenient) && l.Mode.Settle(limit) && l.Mode.Score().Less(limit)
}
