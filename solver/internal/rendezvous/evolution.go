package rendezvous

import (
	"slices"
	"sort"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// The settings of Deng, Amirjamshidi and Roorda.
const (
	individualsAnOrder = 20
	matingChance       = 0.9
	mutationChance     = 0.05
	maxGenerations     = 500
)

// maxGenes bounds a population's memory. It makes populations smaller than the paper's from 450 orders on.
const maxGenes = 4 << 20

// evolution is a genetic algorithm over the orders of a list.
type evolution struct {
	rng *search.Rand
	// cost judges an order of the genes. Less is fitter.
	cost func(genes []int32) float64
	// position is scratch space, indexed by gene.
	position []int32
}

// evolve returns the fittest order of some genes. The first generation is random, but for the order given.
// An iteration of the run is one generation.
func (v *evolution) evolve(run *search.Run, genes []int32) []int32 {
	size := max(2, min(individualsAnOrder*len(genes), maxGenes/max(1, len(genes))))
	best := slices.Clone(genes)
	minCost := v.cost(genes)
	parents := make([][]int32, size)
	children := make([][]int32, size)
	costs := make([]float64, size)
	generations := int64(maxGenerations)
	if run.Counted() {
		generations = run.MaxIterations
	}
	var wheel []float64
	for generation := int64(0); generation < generations && len(genes) > 1; generation++ {
		for i := range children {
			if i%16 == 0 && run.Expired() {
				return best
			}
			children[i] = append(children[i][:0], best...)
			switch {
			case i == 0: // The elite stays as it is.
			case generation == 0:
				search.Shuffle(v.rng, children[i])
			default:
				v.breed(children[i], parents[v.spin(wheel)], parents[v.spin(wheel)])
			}
			costs[i] = v.cost(children[i])
			if costs[i] < minCost {
				best = append(best[:0], children[i]...)
				minCost = costs[i]
			}
		}
		parents, children = children, parents
		wheel = rouletteWheel(wheel[:0], costs)
		run.Count(1)
	}
	return best
}

// rouletteWheel sums the fitnesses, each being by how much an individual beats the worst.
func rouletteWheel(wheel, costs []float64) []float64 {
	worst := slices.Max(costs)
	sum := 0.0
	for _, cost := range costs {
		sum += worst - cost + 1e-9*worst + 1e-300
		wheel = append(wheel, sum)
	}
	return wheel
}

func (v *evolution) spin(wheel []float64) int {
	return min(len(wheel)-1, sort.SearchFloat64s(wheel, v.rng.Float64()*wheel[len(wheel)-1]))
}

func (v *evolution) breed(child, mother, father []int32) {
	copy(child, mother)
	if one, two := v.rng.IntN(len(child)), v.rng.IntN(len(child)); v.rng.Chance(matingChance) {
		v.cross(child, father, min(one, two), max(one, two)+1)
	}
	if v.rng.Chance(mutationChance) {
		one := v.rng.IntN(len(child))
		two := v.rng.IntN(len(child))
		child[one], child[two] = child[two], child[one]
	}
}

// cross is the partially mapped crossover of Goldberg and Lingle: the child takes the father's genes from first up to
// last, and each gene that one displaces goes to where that one was.
func (v *evolution) cross(child, father []int32, first, last int) {
	for at, gene := range child {
		v.position[gene] = int32(at)
	}
	for at := first; at < last; at++ {
		displaced := child[at]
		from := v.position[father[at]]
		child[at] = father[at]
		child[from] = displaced
		v.position[displaced] = from
		v.position[father[at]] = int32(at)
	}
}
