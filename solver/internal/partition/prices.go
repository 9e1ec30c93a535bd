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
	volumeSteps = 400
	// coreSteps is how often all columns are priced. In between, only those with the least reduced costs are.
	coreSteps = 25
)

// price raises the Lagrangian bound by the volume algorithm of Barahona and Anbil, from earlier prices if there are any.
func (p *Problem) price(routes int, target float64, start prices) prices {
	best := prices{rows: slices.Clone(start.rows), route: start.route}
	if best.rows == nil {
		best = p.evenPrices()
	}
	// The last entry of a direction is for the number of routes.
	direction, slack := make([]float64, p.Rows+1), make([]float64, p.Rows+1)
	trial, stride := prices{rows: make([]float64, p.Rows)}, 0.1
	var core []int32
	for step := 0; step < volumeSteps; step++ {
		if step%coreSteps == 0 {
			if core = p.core(best, core[:0]); p.stopped() {
				break
			}
			if best.bound = p.relax(best, core, routes, slack); best.bound >= target {
				break
			}
			if step == 0 {
				copy(direction, slack)
			}
		}
		length := stride * max(target-best.bound, 1e-4*target) / max(dot(direction, direction), 1e-9)
		for row := range trial.rows {
			trial.rows[row] = best.rows[row] + length*direction[row]
		}
		trial.route = best.route + length*direction[p.Rows]
		trial.bound = p.relax(trial, core, routes, slack)
		if agrees := dot(direction, slack) >= 0; trial.bound > best.bound {
			if best, trial = trial, best; agrees {
				stride = min(2, stride*1.3)
			}
		} else {
			stride = max(1e-4, stride*0.94)
		}
		for row := range direction {
			direction[row] += 0.08 * (slack[row] - direction[row])
		}
	}
	return p.feasible(best, routes)
}

// evenPrices shares out the cost of each column of the incumbent among its rows.
func (p *Problem) evenPrices() prices {
	even, cheapest := prices{rows: make([]float64, p.Rows)}, math.Inf(1)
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

// core appends the columns with the least reduced costs, and those of the incumbent.
func (p *Problem) core(d prices, core []int32) []int32 {
	reduced := make([]float32, len(p.Columns))
	for i := range p.Columns {
		reduced[i] = float32(d.reduced(&p.Columns[i]))
	}
	cutoff := float32(math.Inf(1))
	if size := 12 * p.Rows; size < len(reduced) {
		// A sample places the cutoff well enough.
		var sample []float32
		every := 1 + len(reduced)/2000
		for i := 0; i < len(reduced); i += every {
			sample = append(sample, reduced[i])
		}
		slices.Sort(sample)
		cutoff = max(0, sample[size/every])
	}
	for _, column := range p.Incumbent {
		reduced[column] = 0
	}
	for i, cost := range reduced {
		if cost <= cutoff {
			core = append(core, int32(i))
		}
	}
	return core
}

// relax returns the Lagrangian bound over some columns, and writes how far each row is from being served once.
func (p *Problem) relax(d prices, columns []int32, routes int, slack []float64) float64 {
	bound := d.route * float64(routes)
	for row, price := range d.rows {
		bound, slack[row] = bound+price, 1
	}
	slack[p.Rows] = float64(routes)
	for _, index := range columns {
		column := &p.Columns[index]
		if reduced := d.reduced(column); reduced < 0 {
			for _, row := range column.Rows {
				slack[row]--
			}
			if bound += reduced; column.Kind >= 0 {
				slack[p.Rows]--
			}
		}
	}
	return bound
}

// feasible lowers prices until no reduced cost is negative, and then raises each as far as it can go.
func (p *Problem) feasible(d prices, routes int) prices {
	columnsOf, reduced := make([][]int32, p.Rows), make([]float64, len(p.Columns))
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
