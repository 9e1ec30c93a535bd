package samestop

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// wheel draws among operators by their weights.
type wheel struct {
	records []model.OperatorStats
	// rewards and uses are those of the present period.
	weights, rewards, uses []float64
	// drawn is the operator that awaits its credit, or none.
	drawn int
}

func (w *wheel) add(name string, weight float64) {
	w.records = append(w.records, model.OperatorStats{Name: name})
	w.weights = append(w.weights, weight)
	w.rewards = append(w.rewards, 0)
	w.uses = append(w.uses, 0)
	w.drawn = none
}

func (w *wheel) draw(rng *search.Rand) int {
	total := 0.0
	for _, weight := range w.weights {
		total += weight
	}
	left := rng.Float64() * total
	for w.drawn = 0; w.drawn < len(w.weights)-1 && left >= w.weights[w.drawn]; w.drawn++ {
		left -= w.weights[w.drawn]
	}
	return w.drawn
}

// credit notes the outcome of the operator last drawn, if any. Serving one more order is an improvement with no gain.
func (w *wheel) credit(reward, gain float64) {
	if w.drawn == none {
		return
	}
	w.rewards[w.drawn] += reward
	w.uses[w.drawn]++
	record := &w.records[w.drawn]
	record.Uses++
	if reward > rewardAccepted {
		record.Improvements++
		record.Gain += max(0, gain)
	}
	w.drawn = none
}

func (w *wheel) adapt() {
	for i, uses := range w.uses {
		if uses > 0 {
			w.weights[i] = max(minWeight, (1-reaction)*w.weights[i]+reaction*w.rewards[i]/uses)
		}
	}
	clear(w.rewards)
	clear(w.uses)
}
