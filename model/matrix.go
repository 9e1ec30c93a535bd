package model

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// Matrix is square, in the order of the problem's locations. A cell of +Inf, null in JSON, means no way there.
// The diagonal counts as 0.
type Matrix [][]float64

// MarshalJSON writes +Inf as null.
func (m Matrix) MarshalJSON() ([]byte, error) {
	out := []byte{'['}
	for i, row := range m {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, '[')
		for j, cell := range row {
			if j > 0 {
				out = append(out, ',')
			}
			if math.IsInf(cell, 1) {
				out = append(out, "null"...)
			} else {
				out = strconv.AppendFloat(out, cell, 'f', -1, 64)
			}
		}
		out = append(out, ']')
	}
	return append(out, ']'), nil
}

// UnmarshalJSON reads null as +Inf.
func (m *Matrix) UnmarshalJSON(data []byte) error {
	var rows [][]*float64
	if err := json.Unmarshal(data, &rows); err != nil {
		return fmt.Errorf("reading a matrix: %w", err)
	}
	*m = nil
	for _, row := range rows {
		cells := make([]float64, len(row))
		for j, cell := range row {
			cells[j] = valueOr(cell, math.Inf(1))
		}
		*m = append(*m, cells)
	}
	return nil
}
