package generate

// mersenne is the generator MT19937 of Matsumoto and Nishimura, seeded and read as Python's random module does it,
// so that a recipe can rebuild instances that were drawn there.
type mersenne struct {
	state [mersenneSize]uint32
	next  int
}

const mersenneSize = 624

// newMersenne returns the equal of Python's random.Random(seed).
func newMersenne(seed int64) *mersenne {
	magnitude := uint64(max(seed, -seed))
	key := []uint32{uint32(magnitude)}
	if high := uint32(magnitude >> 32); high > 0 {
		key = append(key, high)
	}
	m := &mersenne{next: mersenneSize}
	state := &m.state
	spread := func(i int, factor uint32) uint32 { return (state[i-1] ^ state[i-1]>>30) * factor }
	state[0] = 19650218
	for i := 1; i < mersenneSize; i++ {
		state[i] = spread(i, 1812433253) + uint32(i)
	}
	i := 1
	for step := range 2*mersenneSize - 1 {
		if j := step % len(key); step < mersenneSize {
			state[i] = (state[i] ^ spread(i, 1664525)) + key[j] + uint32(j)
		} else {
			state[i] = (state[i] ^ spread(i, 1566083941)) - uint32(i)
		}
		i++
		if i == mersenneSize {
			state[0] = state[mersenneSize-1]
			i = 1
		}
	}
	state[0] = 1 << 31
	return m
}

func (m *mersenne) word() uint32 {
	if m.next == mersenneSize {
		for i := range m.state {
			joined := m.state[i]&(1<<31) | m.state[(i+1)%mersenneSize]&(1<<31-1)
			m.state[i] = m.state[(i+397)%mersenneSize] ^ joined>>1 ^ (joined&1)*0x9908b0df
		}
		m.next = 0
	}
	word := m.state[m.next]
	m.next++
	word ^= word >> 11
	word ^= word << 7 & 0x9d2c5680
	word ^= word << 15 & 0xefc60000
	return word ^ word>>18
}

// uniform returns a number in [0, 1) with 53 random bits.
func (m *mersenne) uniform() float64 {
	high := m.word() >> 5
	low := m.word() >> 6
	return (float64(high)*(1<<26) + float64(low)) / (1 << 53)
}
