package rule

import (
	"math"
	"strconv"
)

// Number writes a figure for a dispatcher: up to three decimals, or three digits of something smaller.
func Number(value float64) string {
	if math.Abs(value) < 0.1 {
		return strconv.FormatFloat(value, 'g', 3, 64)
	}
	return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64)
}
