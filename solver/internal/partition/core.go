package partition

// core is the part of the columns that prices are worked out on.
type core struct {
	*Problem
	routes  int
	columns []int32
	holds   []bool
	reduced []float32
}

func (c *core) add(column int) {
	if !c.holds[column] {
		c.holds[column] = true
		c.columns = append(c.columns, int32(column))
	}
}

// newPerRow is how many columns each row brings into the core at a pricing.
const newPerRow = 2

// grow adds each row's columns of least reduced cost, and returns the Lagrangian bound over all columns.
func (c *core) grow(d prices) float64 {
	bound := d.route * float64(c.routes)
	for _, price := range d.rows {
		bound += price
	}
	cheapest := make([][newPerRow]int, c.Rows)
	for row := range cheapest {
		cheapest[row] = [newPerRow]int{-1, -1}
	}
	for i := range c.Columns {
		reduced := d.reduced(&c.Columns[i])
		bound += min(0, reduced)
		c.reduced[i] = float32(reduced)
		if c.holds[i] {
			continue
		}
		for _, row := range c.Columns[i].Rows {
			if l := &cheapest[row]; l[0] < 0 || c.reduced[i] < c.reduced[l[0]] {
				l[1] = l[0]
				l[0] = i
			} else if l[1] < 0 || c.reduced[i] < c.reduced[l[1]] {
				l[1] = i
			}
		}
	}
	for _, columns := range cheapest {
		for _, column := range columns {
			if column >= 0 {
				c.add(column)
			}
		}
	}
	return bound
}

// relax returns the Lagrangian bound over the core, and writes how far each row is from being served once.
func (c *core) relax(d prices, slack []float64) float64 {
	bound := d.route * float64(c.routes)
	for row, price := range d.rows {
		bound += price
		slack[row] = 1
	}
	slack[c.Rows] = float64(c.routes)
	for _, index := range c.columns {
		column := &c.Columns[index]
		if reduced := d.reduced(column); reduced < 0 {
			for _, row := range column.Rows {
				slack[row]--
			}
			bound += reduced
			if column.Kind >= 0 {
				slack[c.Rows]--
			}
		}
	}
	return bound
}
