package model

// Matrix is square, in the order of the problem's locations. A cell of +Inf, null in JSON, means no way there.
// The diagonal counts as 0.
type Matrix [][]float64
