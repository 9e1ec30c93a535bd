package mip

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tetratelabs/wazero/api"
)

// Inf is the bound of a side that has none.
var Inf = math.Inf(1)

const (
	defaultMemoryLimit = 1 << 30
	// addressSpace is what the module was built to address.
	addressSpace = 2<<30 - pageSize
)

// Options are fixed when a model is made.
type Options struct {
	// MemoryLimit caps HiGHS's heap in bytes. The default is 1 GB, and the most is 2 GB.
	MemoryLimit int64
}

// Term is one coefficient: of the column Index in a row, or in the row Index of a column. Terms of one index add up.
type Term struct {
	Index int
	Value float64
}

// Column is a variable. Upper has no default: give Inf for none.
type Column struct {
	Cost, Lower, Upper float64
	Integer            bool
	// Terms are its coefficients in rows that were added before it.
	Terms []Term
}

// Model is a program to be minimised. Close it to free its memory.
type Model struct {
	highs *instance
	// integer has a place for every column, and rows counts every row, pending ones included.
	integer []bool
	rows    int
	// sentIntegers says whether HiGHS knows which columns are integer now. It is told only for a solve that heeds that.
	sentIntegers bool
	pending      pending
	cutoff       float64
}

// New returns an empty model. It compiles HiGHS unless Load has.
func New(options Options) (*Model, error) {
	highs, err := newInstance(min(cmp.Or(options.MemoryLimit, defaultMemoryLimit), addressSpace))
	if err != nil {
		return nil, err
	}
	m := &Model{highs: highs, cutoff: Inf}
	m.SetOption("output_flag", false)
	m.SetOption("time_limit", endlessLimit.Seconds())
	// HiGHS would call a gap of 0.01% optimal.
	m.SetOption("mip_rel_gap", 0.0)
	if err := highs.err; err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// Close frees the model's memory.
func (m *Model) Close() { m.highs.close() }

// Columns returns the number of columns.
func (m *Model) Columns() int { return len(m.integer) }

// Rows returns the number of rows.
func (m *Model) Rows() int { return m.rows }

// AddColumn adds a variable and returns its index. It doesn't keep the terms.
func (m *Model) AddColumn(column Column) int {
	index := m.Columns()
	if m.validTerms("row", column.Terms, m.rows) && m.validNumbers(column.Cost, column.Lower, column.Upper) {
		m.pending.addColumn(column, index, m.rows)
	}
	m.integer = append(m.integer, column.Integer)
	return index
}

// AddBinary adds a variable that is 0 or 1 and returns its index.
func (m *Model) AddBinary(cost float64) int {
	return m.AddColumn(Column{Cost: cost, Upper: 1, Integer: true})
}

// AddContinuous adds a real variable and returns its index.
func (m *Model) AddContinuous(cost, lower, upper float64) int {
	return m.AddColumn(Column{Cost: cost, Lower: lower, Upper: upper})
}

// AddRow adds the constraint lower ≤ Σ terms ≤ upper and returns its index. It doesn't keep the terms.
func (m *Model) AddRow(lower, upper float64, terms ...Term) int {
	if m.validTerms("column", terms, m.Columns()) && m.validNumbers(0, lower, upper) {
		m.pending.addRow(lower, upper, terms)
	}
	m.rows++
	return m.rows - 1
}

// SetCost changes a column's cost.
func (m *Model) SetCost(column int, cost float64) {
	m.flush()
	if m.validNumbers(cost, 0, 0) {
		m.highs.do("Highs_changeColCost", uint64(column), api.EncodeF64(cost))
	}
}

// SetBounds gives some columns the same new bounds.
func (m *Model) SetBounds(lower, upper float64, columns ...int) {
	m.flush()
	if set := indexSet(columns); len(set) > 0 && m.validNumbers(0, lower, upper) {
		in := m.highs
		defer in.release()
		in.do("Highs_changeColsBoundsBySet", uint64(len(set)), in.putInts(set),
			in.putFloats(slices.Repeat([]float64{lower}, len(set))),
			in.putFloats(slices.Repeat([]float64{upper}, len(set))))
	}
}

// SetRowBounds changes a row's bounds.
func (m *Model) SetRowBounds(row int, lower, upper float64) {
	m.flush()
	if m.validNumbers(0, lower, upper) {
		m.highs.do("Highs_changeRowBounds", uint64(row), api.EncodeF64(lower), api.EncodeF64(upper))
	}
}

// DeleteColumns removes columns. Those that remain are renumbered, in the same order.
func (m *Model) DeleteColumns(columns ...int) {
	set := m.deleteSet("Highs_deleteColsBySet", columns)
	kept := m.integer[:0]
	for column, integer := range m.integer {
		if _, deleted := slices.BinarySearch(set, column); !deleted {
			kept = append(kept, integer)
		}
	}
	m.integer = kept
}

// DeleteRows removes rows. Those that remain are renumbered, in the same order.
func (m *Model) DeleteRows(rows ...int) {
	m.rows -= len(m.deleteSet("Highs_deleteRowsBySet", rows))
}

func (m *Model) deleteSet(function string, indices []int) []int {
	m.flush()
	set := indexSet(indices)
	if len(set) > 0 {
		defer m.highs.release()
		m.highs.do(function, uint64(len(set)), m.highs.putInts(set))
	}
	return set
}

// SetCutoff makes Solve look only for integer solutions that cost less than this. If there is none, the status is
// Infeasible and the bound is the cutoff. Linear programs ignore it.
func (m *Model) SetCutoff(cost float64) { m.cutoff = cost }

// SetOption sets one of HiGHS's own options, such as "presolve". The value is a bool, int, float64 or string.
func (m *Model) SetOption(name string, value any) {
	in := m.highs
	defer in.release()
	var kind string
	var argument uint64
	switch value := value.(type) {
	case bool:
		kind = "Bool"
		if value {
			argument = 1
		}
	case int:
		kind = "Int"
		argument = api.EncodeI32(int32(value))
	case float64:
		kind = "Double"
		argument = api.EncodeF64(value)
	case string:
		kind = "String"
		argument = in.putString(value)
	}
	if kind == "" || !in.try("Highs_set"+kind+"OptionValue", in.putString(name), argument) {
		in.fail(fmt.Errorf("HiGHS has no option %q that takes the %T %v", name, value, value))
	}
}

// indexSet sorts indices and drops repeats, as HiGHS requires.
func indexSet(indices []int) []int {
	return slices.Compact(slices.Sorted(slices.Values(indices)))
}

func (m *Model) validTerms(kind string, terms []Term, count int) bool {
	for _, term := range terms {
		if term.Index < 0 || term.Index >= count {
			m.highs.fail(fmt.Errorf("the model has no %s %d", kind, term.Index))
		} else if math.IsNaN(term.Value) || math.IsInf(term.Value, 0) {
			m.highs.fail(fmt.Errorf("the value %v is given for %s %d", term.Value, kind, term.Index))
		}
	}
	return m.highs.err == nil
}

func (m *Model) validNumbers(cost, lower, upper float64) bool {
	if math.IsNaN(cost) || math.IsInf(cost, 0) || math.IsNaN(lower) || math.IsNaN(upper) {
		m.highs.fail(fmt.Errorf("the model is given the cost %v and the bounds %v and %v", cost, lower, upper))
	}
	return m.highs.err == nil
}
