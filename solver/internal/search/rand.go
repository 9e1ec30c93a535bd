package search

import "math/rand/v2"

// Rand is a seeded generator whose methods inline, which those of rand.Rand don't.
type Rand struct{ pcg rand.PCG }

// NewRand returns the generator of one stream of a seed.
func NewRand(seed, stream uint64) *Rand {
	r := &Rand{}
	r.pcg.Seed(seed, stream)
	return r
}

// Uint64 makes Rand a rand.Source.
func (r *Rand) Uint64() uint64 { return r.pcg.Uint64() }

// IntN returns a number in [0, n), for n below 2³².
func (r *Rand) IntN(n int) int { return int(r.pcg.Uint64() >> 32 * uint64(n) >> 32) }

// Float64 returns a number in [0, 1).
func (r *Rand) Float64() float64 { return float64(int64(r.pcg.Uint64()>>11)) * 0x1p-53 }

// Chance returns true with this probability.
func (r *Rand) Chance(probability float64) bool { return r.Float64() < probability }

// Shuffle puts items in a random order.
func Shuffle[T any](r *Rand, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.IntN(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
