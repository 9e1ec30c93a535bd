package model

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/document"
)

// Matrix is square, in the order of the problem's locations. A cell of +Inf, null in JSON, means no way there.
// The diagonal counts as 0.
type Matrix [][]float64

// MarshalJSON writes +Inf as null.
func (m Matrix) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	err := m.write(&out)
	return out.Bytes(), err
}

// UnmarshalJSON reads null as +Inf.
func (m *Matrix) UnmarshalJSON(data []byte) error {
	var holder struct {
		Matrix Matrix `json:"matrix"`
	}
	report := &document.Report{Most: 1}
	document.Decode(slices.Concat([]byte(`{"matrix":`), data, []byte("}")), &holder, DefaultLimits().documentOptions(""), report)
	*m = holder.Matrix
	return faultsOf(report)
}

func (m Matrix) write(w io.Writer) error {
	text := []byte{'['}
	for i, row := range m {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(text, '[')
		for j, cell := range row {
			if j > 0 {
				text = append(text, ',')
			}
			switch {
			case math.Abs(cell) <= math.MaxFloat64:
				text = document.AppendNumber(text, cell)
			case cell > 0:
				text = append(text, "null"...)
			default:
				return errors.New("a matrix holds NaN or -Inf")
			}
		}
		if _, err := w.Write(append(text, ']')); err != nil {
			return err
		}
		text = text[:0]
	}
	_, err := w.Write(append(text, ']'))
	return err
}

// WriteJSON writes the problem as one line of JSON. It streams the matrices, which json.Marshal would hold in memory
// twice and scan again.
func (p *Problem) WriteJSON(w io.Writer) error {
	// In the outline each matrix is [[]], which no other field can be.
	outline, matrices := *p, []Matrix(nil)
	outline.Profiles = slices.Clone(p.Profiles)
	for i := range outline.Profiles {
		for _, m := range outline.Profiles[i].matrices() {
			if len(*m.cells) > 0 {
				matrices, *m.cells = append(matrices, *m.cells), Matrix{nil}
			}
		}
	}
	text, err := json.Marshal(&outline)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 1<<16) // keeps its first error for Flush
	for _, matrix := range matrices {
		at := placeholder(text)
		_, _ = out.Write(text[:at])
		if err := matrix.write(out); err != nil {
			return err
		}
		text = text[at+len("[[]]"):]
	}
	_, _ = out.Write(append(text, '\n'))
	return out.Flush()
}

// placeholder returns where the first [[]] outside a string begins.
func placeholder(text []byte) int {
	quoted := false
	for at := 0; ; at++ {
		switch c := text[at]; {
		case c == '\\':
			at++
		case c == '"':
			quoted = !quoted
		case c == '[' && !quoted && bytes.HasPrefix(text[at:], []byte("[[]]")):
			return at
		}
	}
}

type namedMatrix struct {
	name  string
	cells *Matrix
}

// matrices lists them in the order of their fields.
func (p *Profile) matrices() []namedMatrix {
	return []namedMatrix{{"distances", &p.Distances}, {"durations", &p.Durations}, {"costs", &p.Costs}}
}
