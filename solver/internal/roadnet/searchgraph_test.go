package roadnet

import (
	"math"
	"testing"

	"github.com/lastleg/lastleg/internal/generate"
)

func TestAThinnedNetworkKeepsDepotLegsAndLengthensOthersLittle(t *testing.T) {
	problem, err := generate.FromArgs([]string{"autonomous-town", "--orders=80", "--blocks=40"}, 1)
	if err != nil {
		t.Fatal(err)
	}
	n := New(problem)
	if err := n.Survey(t.Context(), Surveying{}); err != nil {
		t.Fatal(err)
	}
	class := n.Classes[1]
	whole := n.Table(class, Quickest)
	quickest := class.aims[Quickest]
	n.searchGraphs[quickest] = n.newSearchGraph(t.Context(), quickest, true, 2)
	thin := n.tabulate(t.Context(), quickest, 2)
	excess := 0.0
	for from, row := range thin.Duration {
		for to, duration := range row {
			best := whole.Duration[from][to]
			if way, found := n.Way(class, Quickest, from, to); !found || math.Abs(way.MinTime-duration) > 1e-6 {
				t.Fatalf("the way from %d to %d takes %v, and the table says %v", from, to, way.MinTime, duration)
			}
			if duration < best-1e-6 || from*to == 0 && duration > best+1e-6 {
				t.Fatalf("from %d to %d takes %v, and %v on the whole network", from, to, duration, best)
			}
			excess += (duration - best) / max(best, 1)
		}
	}
	if mean := excess / float64(len(n.Places)*len(n.Places)); mean > 0.02 {
		t.Errorf("legs are %.1f%% longer on average", 100*mean)
	}
}
