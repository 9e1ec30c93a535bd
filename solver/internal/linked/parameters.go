package linked

// parameters say how a working solution changes its plan.
type parameters struct {
	// removed is about how many tasks a ruin removes. skew, from 0 to 1, favours short strings.
	removed, longestString, skew float64
	// The chances that a ruin cuts each string near the last and not the first, and that it goes by timely neighbours.
	walk, timely float64
	// The chances that a string is a route's two ends, and that it keeps its middle.
	ends, hollow float64
	// The chances that a change crosses two gaps, splits a route at one, opens a route for its first task, and changes
	// a route's vehicle.
	cross, split, open, retype float64
	// packing is what emptying a route earns at first, as a share of a mean route's cost.
	packing float64
}

var (
	untimedParameters = parameters{
		removed:       9,
		longestString: 7,
		skew:          1,
		walk:          0.3,
		ends:          0.3,
		hollow:        0.2,
		cross:         0.3,
		split:         0.05,
		retype:        0.1,
		packing:       0.25,
	}
	timedParameters = parameters{
		removed:       9,
		longestString: 6,
		skew:          0.3,
		walk:          0.1,
		timely:        0.85,
		ends:          0.1,
		hollow:        0.2,
		cross:         0.55,
		split:         0.1,
		open:          0.02,
		retype:        0.3,
		packing:       0.5,
	}
)
