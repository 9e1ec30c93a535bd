package partition

import (
	"math"
	"math/bits"
	"slices"
)

type rowSet [words]uint64

func (s *rowSet) meets(other *rowSet) bool {
	var common uint64
	for i := range s {
		common |= s[i] & other[i]
	}
	return common != 0
}

type candidate struct {
	rows    rowSet
	reduced float64
	column  int32
}

// dive searches for columns whose reduced costs add up to less than the gap.
type dive struct {
	*Problem
	gap              float64
	work, routesLeft int
	units            []int
	chosen, best     []int
	// lists holds the candidates of each depth, one list after another.
	lists  []candidate
	served rowSet
}

// search widens an allowance step by step, so that solutions of low reduced cost are met first wherever they lie.
func (d *dive) search(candidates []candidate) {
	for allowance := d.gap / 8; d.work > 0 && !d.stopped(); allowance *= 1.3 {
		d.lists = append(d.lists[:0], candidates...)
		d.descend(0, d.Rows, 0, allowance)
		if allowance >= d.gap {
			return
		}
	}
}

// descend branches on the row with the fewest candidates, which are those of lists from first on.
func (d *dive) descend(first, rowsLeft int, spent, allowance float64) {
	if rowsLeft == 0 {
		if d.routesLeft == 0 {
			d.gap = spent
			d.best = slices.Clone(d.chosen)
		}
		return
	}
	end := len(d.lists)
	row, bound := d.scarcestRow(d.lists[first:])
	for i := first; i < end && d.work > 0 && spent+bound < min(allowance, d.gap); i++ {
		c := d.lists[i]
		room := min(allowance, d.gap) - spent - c.reduced
		if room <= 0 {
			return
		}
		column := &d.Columns[c.column]
		if c.rows[row/64]>>(row%64)&1 == 0 || column.Kind >= 0 && (d.units[column.Kind] == 0 || d.routesLeft == 0) {
			continue
		}
		j := first
		for ; j < end && d.lists[j].reduced < room; j++ {
			if !d.lists[j].rows.meets(&c.rows) {
				d.lists = append(d.lists, d.lists[j])
			}
		}
		d.work -= j - first + d.Rows/8
		d.take(&c, 1)
		d.descend(end, rowsLeft-len(column.Rows), spent+c.reduced, allowance)
		d.take(&c, -1)
		d.lists = d.lists[:end]
	}
}

// take adds a candidate to the solution, or with a sign of -1 takes the last one out.
func (d *dive) take(c *candidate, sign int) {
	for i := range d.served {
		d.served[i] ^= c.rows[i]
	}
	if vehicleType := d.Columns[c.column].Kind; vehicleType >= 0 {
		d.units[vehicleType] -= sign
		d.routesLeft -= sign
	}
	if sign > 0 {
		d.chosen = append(d.chosen, int(c.column))
	} else {
		d.chosen = d.chosen[:len(d.chosen)-1]
	}
}

// scarcestRow returns the open row with the fewest candidates, and a bound on what serving the open rows adds.
func (d *dive) scarcestRow(candidates []candidate) (scarcest int, bound float64) {
	var covered rowSet
	for i := range candidates {
		for w := range covered {
			covered[w] |= candidates[i].rows[w]
		}
	}
	count := 0
	for w := range covered {
		count += bits.OnesCount64(covered[w] | d.served[w])
	}
	if count < d.Rows {
		return 0, math.Inf(1)
	}
	var counts [MaxRows]int16
	var cheapest [MaxRows]int16
	for i := len(candidates) - 1; i >= 0; i-- {
		for _, row := range d.Columns[candidates[i].column].Rows {
			counts[row]++
			cheapest[row] = int16(i)
		}
	}
	d.work -= 2 * len(candidates)
	fewest := int16(math.MaxInt16)
	dearest := int16(0)
	for row, count := range counts[:d.Rows] {
		if count > 0 && count < fewest {
			scarcest = row
			fewest = count
		}
		dearest = max(dearest, cheapest[row])
	}
	return scarcest, candidates[dearest].reduced
}
