package segment

// Max is the built-in max without its care over NaN, which costs in inner loops. It returns b if either is NaN.
func Max(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// Min is to the built-in min as Max is to max.
func Min(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
