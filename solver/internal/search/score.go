package search

import "math"

// Score ranks plans: by the weight of the required jobs left out, and then by cost.
type Score struct {
	Missing, Cost float64
}

// missingMargin forgives rounding error where Missing is a mean over scenarios.
const missingMargin = 1e-9

// Worst is a score that every plan beats.
var Worst = Score{math.Inf(1), math.Inf(1)}

// Less reports whether s ranks before other.
func (s Score) Less(other Score) bool {
	return s.Missing < other.Missing-missingMargin || s.Missing <= other.Missing+missingMargin && s.Cost < other.Cost
}

// Beats is Less by more than rounding error.
func (s Score) Beats(other Score) bool {
	return Score{s.Missing, s.Cost + 1e-13*math.Abs(s.Cost)}.Less(other)
}
