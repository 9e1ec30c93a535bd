package instance

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/model"
)

// scattered returns orders on a coarse grid, so that many share a place.
func scattered(orders int, byMatrix bool) *model.Problem {
	rng, p := rand.New(rand.NewPCG(1, 2)), &model.Problem{Vehicles: []model.Vehicle{{ID: "van", Start: "0", End: "0"}}}
	for i := range orders + 1 {
		id := strconv.Itoa(i)
		p.Locations = append(p.Locations, model.Location{ID: id, X: new(float64(rng.IntN(30))), Y: new(float64(rng.IntN(30)))})
		p.Orders = append(p.Orders, model.Order{Job: model.Job{ID: id}, Visit: model.Visit{Location: id, Service: float64(i)}})
	}
	if byMatrix {
		matrix := make(model.Matrix, orders+1)
		for i := range matrix {
			for range matrix {
				matrix[i] = append(matrix[i], float64(rng.IntN(500)))
			}
		}
		p.Profiles = []model.Profile{{ID: "road", Durations: matrix}}
	}
	return p
}

func TestNearListsTheNearestTasksInOrder(t *testing.T) {
	for _, byMatrix := range []bool{false, true} {
		in := New(scattered(400, byMatrix))
		travel := in.Vehicles[0].Travel
		for task, near := range in.Near {
			var all, listed []float64
			for other := range int32(in.Tasks) {
				all = append(all, travel.At(int32(task), other))
			}
			for _, other := range near {
				listed = append(listed, travel.At(int32(task), other))
			}
			if slices.Sort(all); near[0] != int32(task) || !slices.Equal(listed, all[:100]) {
				t.Fatalf("by matrix %v, task %d has the neighbours %v at %v, want %v", byMatrix, task, near, listed, all[:100])
			}
		}
	}
}

func TestRowsHoldBothDirectionsOfAnAsymmetricMatrix(t *testing.T) {
	problem := scattered(70, true)
	problem.Profiles[0].Durations[3][5] = math.Inf(1)
	in := New(problem)
	for a := range int32(in.Tasks) {
		into, outOf := in.Vehicles[0].Travel.Rows(a)
		for b := range int32(in.Tasks) {
			i, j, matrix := in.Nodes[a].Location, in.Nodes[b].Location, problem.Profiles[0].Durations
			if a != b && (outOf[b] != matrix[i][j] || into[b] != matrix[j][i]) {
				t.Fatalf("locations %d and %d are %v and %v apart, want %v and %v", i, j, outOf[b], into[b], matrix[i][j], matrix[j][i])
			}
		}
	}
}

func TestLargeInstancesKeepNoMatrixButTheirSubsetsDo(t *testing.T) {
	in := New(scattered(MaxStoredNodes+1, false))
	part, whole := in.Subset([]int32{4, 900, 1500}, []int{1})
	v, inWhole := &part.Vehicles[0], &in.Vehicles[0]
	if inWhole.Cost.Stored() || !v.Cost.Stored() {
		t.Fatalf("stored: whole %v, subset %v", inWhole.Cost.Stored(), v.Cost.Stored())
	}
	if whole[v.Start] != inWhole.Start || !slices.Equal(whole[:part.Tasks], []int32{4, 900, 1500}) {
		t.Fatalf("the subset's nodes are %v", whole)
	}
	for a := range int32(len(whole)) {
		for b := range int32(len(whole)) {
			if v.Cost.At(a, b) != inWhole.Cost.At(whole[a], whole[b]) || v.Service[a] != inWhole.Service[whole[a]] {
				t.Errorf("the subset differs from the whole at nodes %d and %d", a, b)
			}
		}
	}
}

func TestWindowsAreSortedAndMerged(t *testing.T) {
	window := func(start, end float64) model.Window { return model.Window{Start: model.At(start), End: model.At(end)} }
	got := mergeWindows([]model.Window{window(50, 60), window(0, 30), window(10, 20), window(30, 35), {Start: model.At(58)}})
	if want := []Window{{0, 35}, {50, math.Inf(1)}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTimelyNeighboursAreTheBestOfAllTasks(t *testing.T) {
	for _, byMatrix := range []bool{false, true} {
		p := scattered(300, byMatrix)
		for i := range p.Orders {
			opens := float64(i * 37 % 2000)
			p.Orders[i].Service, p.Orders[i].Windows = 10, []model.Window{{Start: model.At(opens), End: model.At(opens + 30)}}
		}
		in := New(p)
		v := &in.Vehicles[0]
		for task, listed := range in.TimelyNeighbours(v) {
			var all []int32
			for other := range int32(in.Tasks) {
				if int(other) != task {
					all = append(all, other)
				}
			}
			slices.SortFunc(all, func(a, b int32) int { return cmp.Compare(in.rankOf(v, int32(task), a), in.rankOf(v, int32(task), b)) })
			if int(listed[0]) != task || !slices.Equal(listed[1:], all[:timelyCount]) {
				t.Fatalf("task %d has %v, but the best are %v", task, listed, all[:timelyCount])
			}
		}
	}
}
