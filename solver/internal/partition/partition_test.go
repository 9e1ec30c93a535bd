package partition

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomProblem has twelve rows, a dear incumbent of four columns, and sixty columns of two to four random rows.
func randomProblem(seed uint64) *Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	p := &Problem{Rows: 12, Units: []int{4, 1}, Incumbent: []int{0, 1, 2, 3}, Work: 1e7}
	for first := int32(0); first < 12; first += 3 {
		p.Columns = append(p.Columns, Column{Rows: []int32{first, first + 1, first + 2}, Cost: 30})
	}
	for range 60 {
		column := Column{Kind: rng.IntN(2)}
		for _, row := range rng.Perm(12)[:2+rng.IntN(3)] {
			column.Rows = append(column.Rows, int32(row))
			column.Cost = column.Cost + 5 + 6*rng.Float64()
		}
		p.Columns = append(p.Columns, column)
	}
	return p
}

func maskOf(column Column) (mask int) {
	for _, row := range column.Rows {
		mask |= 1 << row
	}
	return mask
}

// cheapest tries every way to serve the open rows with three to five columns in all.
func cheapest(p *Problem, open, used int) float64 {
	if open == 0 && used >= 3 {
		return 0
	}
	best := math.Inf(1)
	for _, column := range p.Columns {
		if mask := maskOf(column); mask&open == mask && mask&(open&-open) != 0 && p.Units[column.Kind] > 0 {
			p.Units[column.Kind]--
			best = min(best, column.Cost+cheapest(p, open^mask, used+1))
			p.Units[column.Kind]++
		}
	}
	return best
}

func TestImproveFindsTheCheapestPartitionWithinTheFleet(t *testing.T) {
	improved := 0
	for seed := range uint64(60) {
		p := randomProblem(seed)
		want := cheapest(p, 1<<12-1, 0)
		cost := 120.0
		served := 1<<12 - 1
		if chosen := p.Improve(); chosen != nil {
			cost = 0
			served = 0
			improved++
			for _, column := range chosen {
				cost += p.Columns[column].Cost
				served += maskOf(p.Columns[column])
			}
		}
		if math.Abs(cost-want) > 1e-6 || served != 1<<12-1 {
			t.Errorf("problem %d: rows %b at %v, want all at %v", seed, served, cost, want)
		}
	}
	if improved < 30 {
		t.Errorf("only %d problems had a cheaper partition", improved)
	}
}
