package linked

import (
	"math"
	"reflect"
	"strconv"
	"testing"
	"unsafe"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// plainDay draws a day whose numbers aren't decimals. The bits of the seed choose its features.
func plainDay(seed uint64) *model.Problem {
	rng, tasks := search.NewRand(seed, 0), 15+int(seed%7)*10
	windows, matrix, open, fixed := seed&1 > 0, seed&2 > 0, seed&4 > 0, seed&8 > 0
	p := &model.Problem{Profiles: []model.Profile{{ID: "car"}}}
	for i := range tasks + 1 {
		p.Locations = append(p.Locations, model.Location{ID: strconv.Itoa(i), X: new(100 * rng.Float64()), Y: new(100 * rng.Float64())})
	}
	if matrix {
		draw := func() (cells model.Matrix) {
			for i := range tasks + 1 {
				cells = append(cells, make([]float64, tasks+1))
				for j := range tasks + 1 {
					cells[i][j] = 100 * rng.Float64()
				}
				cells[i][i] = 0
			}
			return cells
		}
		p.Profiles[0].Durations, p.Profiles[0].Distances = draw(), draw()
	}
	van := model.Vehicle{ID: "van", Count: &tasks, Profile: "car", Start: "0", End: "0", Capacity: model.Load{"kg": 10 * math.Pi}, Costs: &model.Costs{PerKm: 1000}}
	if open {
		van.End = ""
	}
	if fixed {
		van.Costs.Fixed = 70
	}
	if windows {
		van.Shift = model.Window{Start: model.At(1e9), End: model.At(1e9 + 1200)}
	}
	if seed&32 > 0 {
		van.MaxDuration = new(330 + rng.Float64())
	}
	if seed&64 > 0 {
		van.Costs.PerDrivingHour = 1800
	}
	p.Vehicles = []model.Vehicle{van}
	for i := 1; i < 3 && seed&128 > 0; i++ {
		other := van
		other.ID, other.Count, other.Start, other.Skills = "other"+strconv.Itoa(i), new(2), strconv.Itoa(i), []string{strconv.Itoa(i)}
		other.Capacity = model.Load{"kg": float64(20 * i)}
		if p.Vehicles[0].Skills = []string{"1", "2"}; windows {
			other.Shift = model.Window{Start: model.At(1e9 + float64(300*i-350)), End: model.At(1e9 + float64(500*i))}
		}
		p.Vehicles = append(p.Vehicles, other)
	}
	for i := range tasks {
		order := model.Order{Job: model.Job{ID: strconv.Itoa(i)}, Delivery: model.Load{"kg": 8 * rng.Float64()}}
		order.Location, order.Service = strconv.Itoa(i+1), 10*rng.Float64()
		if opens := 1e9 + 150 + 600*rng.Float64(); windows && i%4 > 0 {
			order.Windows = []model.Window{{Start: model.At(opens), End: model.At(opens + 200*rng.Float64())}}
		}
		if len(p.Vehicles) > 1 && i%3 > 0 {
			order.Skills = []string{strconv.Itoa(i % 3)}
		}
		p.Orders = append(p.Orders, order)
	}
	return p
}

type trial struct {
	*Solution
	eval *route.Evaluator
	rng  *search.Rand
	heat float64
}

// trialOf starts with a route for each order.
func trialOf(t *testing.T, seed uint64) trial {
	t.Helper()
	in := instance.New(plainDay(seed))
	eval, legCost := route.NewEvaluator(in), in.LegCost(&in.Vehicles[0])
	var types []*route.Vehicle
	var units []int
	for i := range eval.Vehicles {
		types, units = append(types, &eval.Vehicles[i]), append(units, eval.Vehicles[i].Count)
	}
	day := NewInstance(in, types, in.Near, legCost, lns.NewSorter(in))
	if day == nil {
		t.Fatalf("day %d wasn't taken", seed)
	}
	var routes []Route
	for task := range int32(in.Tasks) {
		routes = append(routes, Route{Stops: []int32{task}})
	}
	c := day.NewSolution()
	if !c.Load(routes, units) {
		t.Fatalf("day %d: the first plan wasn't taken", seed)
	}
	if seed&16 > 0 {
		c.AllowOverload(0.3)
	}
	return trial{c, eval, search.NewRand(seed, 1), 3 * legCost}
}

func (r trial) iterate(times int) {
	r.Adapt(0.1)
	for range times {
		limit := r.Score()
		if limit.Cost += r.heat; r.Change(r.rng, limit) {
			r.Keep()
		} else {
			r.Undo()
		}
	}
}

func TestTheEvaluatorAgreesWithEveryValidPlan(t *testing.T) {
	for seed := range uint64(128) {
		seed = 7 * seed // It goes through all the bits.
		r, judged := trialOf(t, seed), 0
		for range 100 {
			r.iterate(20)
			score, valid := r.Actual()
			if !valid {
				continue
			}
			r.Remember()
			cost, served, stops := 0.0, map[int32]bool{}, 0
			in, used := r.eval.Instance, map[int]int{}
			for _, best := range r.Best() {
				var fresh route.Route
				v, inner := &r.eval.Vehicles[best.Type], best.Stops
				used[best.Type]++
				if fresh.Assign(v, inner); !r.eval.Refresh(&fresh) || fresh.Overload > 0 || used[best.Type] > v.Count {
					t.Fatalf("day %d: %v breaks a rule", seed, inner)
				}
				for _, task := range inner {
					if served[task] = true; !v.Serves(&in.Jobs[in.Nodes[task].Job]) {
						t.Fatalf("day %d: vehicleType %d lacks a skill for %v", seed, best.Type, inner)
					}
				}
				cost, stops = cost+fresh.Cost, stops+len(inner)
			}
			if judged++; len(served) != r.tasks || stops != r.tasks || math.Abs(cost-score.Cost) > 1e-5*cost {
				t.Fatalf("day %d: %d stops serve %d of %d orders for %v, and the chain says %v", seed, stops, len(served), r.tasks, cost, score.Cost)
			}
		}
		maxRoutes := r.tasks / 2
		if r.hasMaxDuration {
			maxRoutes = 2 * r.tasks / 3 // A longest duration leaves some orders no company.
		}
		if judged < 10 || r.routes > maxRoutes {
			t.Errorf("day %d: %d plans were valid, and the last has %d routes for %d orders", seed, judged, r.routes, r.tasks)
		}
	}
}

func TestAChainKeepsToItsOwnTasksAndUnits(t *testing.T) {
	for seed := range uint64(16) {
		r := trialOf(t, seed)
		r.iterate(500)
		r.Remember()
		part := r.Best()[:2]
		r.Load(part, []int{2})
		r.iterate(500)
		r.Remember()
		tasksOf := func(routes []Route) map[int32]int {
			tasks := map[int32]int{}
			for _, r := range routes {
				for _, task := range r.Stops {
					tasks[task]++
				}
			}
			return tasks
		}
		if after := r.Best(); len(after) > 2 || !reflect.DeepEqual(tasksOf(after), tasksOf(part)) {
			t.Errorf("day %d: %v became %v", seed, part, after)
		}
	}
}

func TestEveryProcessorFindsTheSamePosition(t *testing.T) {
	if unsafe.Sizeof(link{}) != 32 || unsafe.Sizeof(stopTimes{}) != 32 || unsafe.Sizeof(summary{}) != 32 {
		t.Fatal("the vector scan relies on the sizes of link, stopTimes and summary")
	}
	for seed := range uint64(64) {
		r, found := trialOf(t, 5*seed), 0
		for range 100 {
			r.iterate(5)
			r.ruin(r.rng)
			for _, task := range r.pending {
				r.cheapestPosition(r.rng, id(task), nowhereCost, false)
				own, portable := r.scan.least(), r.scan.leastPortably()
				if own != portable {
					t.Fatalf("day %d: this processor's key is %x, and the portable one %x", seed, own, portable)
				} else if own < nowhere {
					found++
				}
			}
			r.Undo()
		}
		if found < 100 {
			t.Errorf("day %d: only %d scans found a position", seed, found)
		}
	}
}

func TestALoadThatRoundingWouldHideIsRefused(t *testing.T) {
	p := plainDay(0)
	p.Vehicles[0].Capacity["kg"], p.Orders[0].Delivery["kg"], p.Orders[1].Delivery["kg"], p.Orders[2].Delivery["kg"] = 10.3, 10.1, 0.2, 0.2+1e-9
	in := instance.New(p)
	c := NewInstance(in, []*route.Vehicle{&route.NewEvaluator(in).Vehicles[0]}, in.Near, in.LegCost(&in.Vehicles[0]), lns.NewSorter(in)).NewSolution()
	taskOf := map[string]int32{}
	for _, job := range in.Jobs {
		taskOf[job.Spec.ID] = job.First
	}
	if !c.Load([]Route{{0, []int32{taskOf["0"], taskOf["1"]}}}, []int{1}) || c.Load([]Route{{0, []int32{taskOf["0"], taskOf["2"]}}}, []int{1}) {
		t.Error("10.1 and 0.2 should fill 10.3, and any more should overload it")
	}
}

func TestIterationsAllocateNothingOnceWarm(t *testing.T) {
	for _, seed := range []uint64{0, 1, 2, 3, 225} {
		r := trialOf(t, seed)
		r.iterate(5000)
		if allocations := testing.AllocsPerRun(20, func() { r.iterate(100) }); allocations > 0 {
			t.Errorf("day %d: a hundred iterations allocate %v times", seed, allocations)
		}
	}
}
