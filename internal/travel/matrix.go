package travel

import "github.com/lastleg/lastleg/model"

// NewMatrix returns a square of zeros in one block of memory.
func NewMatrix(side int) model.Matrix {
	rows, cells := make(model.Matrix, side), make([]float64, side*side)
	for i := range rows {
		rows[i] = cells[i*side : (i+1)*side : (i+1)*side]
	}
	return rows
}

// Between returns the matrix between some of another's indices, which may repeat. A matrix that is left out stays so.
func Between(whole model.Matrix, indices []int) model.Matrix {
	if len(whole) == 0 {
		return nil
	}
	part := NewMatrix(len(indices))
	for i, from := range indices {
		for j, to := range indices {
			part[i][j] = whole[from][to]
		}
	}
	return part
}
