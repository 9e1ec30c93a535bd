package lns

import (
	"testing"

	"github.com/lastleg/lastleg/solver/internal/search"
)

func TestAStringSpansItsStopAndStaysInTheTour(t *testing.T) {
	rng, strings := search.NewRand(1, 1), DefaultStrings()
	for range 20_000 {
		size := 1 + rng.IntN(40)
		at := rng.IntN(size)
		cut, removed := strings.choose(rng, size, at, 10), 0
		for i := range size {
			if cut.Holds(i) {
				removed++
			}
		}
		if cut.First < 0 || cut.First > at || cut.Last <= at || cut.Last > size || removed < 1 || removed > 11 {
			t.Fatalf("%+v removes %d of %d stops around stop %d", cut, removed, size, at)
		}
	}
}
