package roadplan

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFreeTimesAreThoseWithAnOperatorToSpare(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		limit, held := random.IntN(4), [30]int{}
		operators := NewOperators(&limit)
		for range random.IntN(12) {
			start, length := random.IntN(25), 1+random.IntN(4)
			span := []Span{{float64(start), float64(start + length)}}
			if operators.Hold(span); random.IntN(4) == 0 {
				operators.Release(span)
				continue
			}
			for second := range length {
				held[start+second]++
			}
		}
		for second, count := range held {
			free := slices.ContainsFunc(operators.Free(), func(s Span) bool { return s.Start <= float64(second) && float64(second+1) <= s.End })
			if free != (count < limit) {
				t.Fatalf("with %d operators and %v held, second %d is free: %v", limit, held, second, free)
			}
		}
		if operators.Suffice() != (slices.Max(held[:]) <= limit) {
			t.Fatalf("%d operators suffice for %v: %v", limit, held, operators.Suffice())
		}
	}
}
