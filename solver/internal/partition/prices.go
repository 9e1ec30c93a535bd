package partition

import (
	"math"
	"slices"
)

// prices are a value for each row and for a route, under which no column has a negative reduced cost.
// Any solution with the number of routes that they were made for costs bound plus its columns' reduced costs.
type prices struct {
	rows         []float64
	route, bound float64
}

func (d *prices) reduced(column *Column) float64 {
	reduced := column.Cost
	if column.Kind >= 0 {
		reduced -= d.route
	}
	for _, row := range column.Rows {
		reduced -= d.rows[row]
	}
	return reduced
}

const (
	// pricings is how often all columns are priced. In between, volumeSteps are taken over the core alone.
	pricings    = 16
	volumeSteps = 70
)

// price raises the Lagrangian bound, from earlier prices if there are any. It works on a core of columns, which gains
// those with the least reduced costs after each stretch.
func (p *Problem) price(routes int, target float64, start prices) prices {
	current := prices{rows: slices.Clone(start.rows), route: start.route}
	if current.rows == nil {
		current = p.evenPrices()
	}
	c := core{Problem: p, holds: make([]bool, len(p.Columns)), reduced: make([]float32, len(p.Columns)), routes: routes}
	for _, column := range p.Incumbent {
		c.add(column)
	}
	best := prices{bound: math.Inf(-1)}
	v := volume{stride: 0.1}
	for pricing := 0; ; pricing++ {
		if bound := c.grow(current); bound > best.bound {
			best = prices{slices.Clone(current.rows), current.route, bound}
		} else {
			// The prices have drifted where the core lacked columns. It has them now.
			current = prices{rows: slices.Clone(best.rows), route: best.route}
			v.direction = nil
		}
		if pricing == pricings || best.bound >= target || p.stopped() {
			return p.feasible(best, routes)
		}
		current = v.climb(&c, current, target)
	}
}

// volume is the volume algorithm of Barahona and Anbil: a subgradient method that steps along a running mean.
type volume struct {
	// direction has an entry for each row, and a last one for the number of routes.
	direction []float64
	stride    float64
}

func (v *volume) climb(c *core, best prices, target float64) prices {
	slack := make([]float64, c.Rows+1)
	trial := prices{rows: make([]float64, c.Rows)}
	best.bound = c.relax(best, slack)
	if v.direction == nil {
		v.direction = slices.Clone(slack)
	}
	v.stride = max(v.stride, 0.005)
	for step := 0; step < volumeSteps && best.bound < target; step++ {
		length := v.stride * (target - best.bound) / max(dot(v.direction, v.direction), 1e-3)
		for row := range trial.rows {
			trial.rows[row] = best.rows[row] + length*v.direction[row]
		}
		trial.route = best.route + length*v.direction[c.Rows]
		trial.bound = c.relax(trial, slack)
		if trial.bound > best.bound {
			best, trial = trial, best
			v.stride = min(2, v.stride*1.07)
		} else {
			v.stride = max(1e-4, v.stride*0.975)
		}
		for row := range v.direction {
			v.direction[row] += 0.025 * (slack[row] - v.direction[row])
		}
	}
	return best
}

// evenPrices shares out the cost of each column of the incumbent among its rows.
func (p *Problem) evenPrices() prices {
	even := prices{rows: make([]float64, p.Rows)}
	cheapest := math.Inf(1)
	for _, index := range p.Incumbent {
		if p.Columns[index].Kind >= 0 {
			cheapest = min(cheapest, p.Columns[index].Cost)
			even.route = cheapest
		}
	}
	for _, index := range p.Incumbent {
		column := &p.Columns[index]
		share := even.reduced(column) / float64(len(column.Rows))
		for _, row := range column.Rows {
			even.rows[row] = share
		}
	}
	return even
}

// feasible lowers prices until no reduced cost is negative, and then raises each as far as it can go.
func (p *Problem) feasible(d prices, routes int) prices {
	columnsOf := make([][]int32, p.Rows)
	reduced := make([]float64, len(p.Columns))
	for i := range p.Columns {
		column := &p.Columns[i]
		if excess := -d.reduced(column); excess > 0 {
			for _, row := range column.Rows {
				d.rows[row] -= excess / float64(len(column.Rows))
			}
		}
	}
	for i := range p.Columns {
		reduced[i] = d.reduced(&p.Columns[i])
		for _, row := range p.Columns[i].Rows {
			columnsOf[row] = append(columnsOf[row], int32(i))
		}
	}
	d.bound = d.route * float64(routes)
	for row, columns := range columnsOf {
		room := math.Inf(1)
		for _, column := range columns {
			room = min(room, reduced[column])
		}
		for _, column := range columns {
			reduced[column] -= room
		}
		d.rows[row] += room
		d.bound += d.rows[row]
	}
	return d
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}
