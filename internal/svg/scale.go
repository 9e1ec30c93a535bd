package svg

import "math"

var palette = []string{
	"#1f6fb2", "#e07b00", "#2a9150", "#8a4fbf", "#c2398a", "#0f9aa8", "#8c5a2b", "#8f9400", "#3d47c9", "#5d6b78", "#d4a300", "#14614a",
}

// Colour returns the i-th of a cycle of colours that are easy to tell apart. Red is left for what is wrong.
func Colour(i int) string { return palette[i%len(palette)] }

// RoundStep returns the least of 1, 2 or 5 times a power of ten that is no less than least, which must be positive.
func RoundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= least {
			return multiple * power
		}
	}
	return 10 * power
}

// Ticks returns the multiples of step from low to high.
func Ticks(low, high, step float64) []float64 {
	const slack = 1e-9
	first := math.Ceil(low/step - slack)
	var ticks []float64
	for i := range int(math.Floor(high/step+slack)-first) + 1 {
		ticks = append(ticks, (first+float64(i))*step)
	}
	return ticks
}
