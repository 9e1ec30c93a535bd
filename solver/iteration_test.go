package solver_test

import (
	"testing"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// BenchmarkIteration shows what one more rule costs a city day of 1,000 orders. A route should pay only for the rules
// that its own stops and vehicle have, so a rule on one order should cost next to nothing.
//
// Its figure is µs/iteration. That leaves out compiling the problem, the first plan and the check, by subtracting a
// solve that has no iterations.
func BenchmarkIteration(b *testing.B) {
	for _, day := range []struct {
		name   string
		change func(*model.Problem)
	}{
		{"plain", func(*model.Problem) {}},
		{"one_release", addRelease},
		{"one_priced_lateness", addPricedLateness},
		{"one_second_window", addSecondWindow},
		{"load_that_never_binds", addLooseLoad},
		{"second_break", addSecondBreak},
	} {
		b.Run(day.name, func(b *testing.B) {
			problem, err := generate.FromArgs([]string{"city", "--orders=1000"}, 1)
			if err != nil {
				b.Fatal(err)
			}
			day.change(problem)
			if _, err := problem.Validate(model.DefaultLimits()); err != nil {
				b.Fatal(err)
			}
			var seconds, iterations float64
			for b.Loop() {
				without := solveFor(b, problem, 0)
				with := solveFor(b, problem, 20_000)
				seconds += with.Seconds - without.Seconds
				iterations += float64(with.Iterations - without.Iterations)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1e6*seconds/iterations, "µs/iteration")
		})
	}
}

func solveFor(b *testing.B, problem *model.Problem, iterations int64) *model.Stats {
	problem.Options = model.Options{MaxIterations: &iterations, TimeLimit: new(600.0)}
	solution, err := solver.Solve(b.Context(), problem, solver.Settings{})
	if err != nil {
		b.Fatal(err)
	}
	return solution.Stats
}

// orderWithWindow returns the first order that has a window.
func orderWithWindow(p *model.Problem) *model.Order {
	i := 0
	for len(p.Orders[i].Windows) == 0 {
		i++
	}
	return &p.Orders[i]
}

// addRelease releases one order a minute into the shift.
func addRelease(p *model.Problem) {
	p.Orders[0].Release = model.At(p.Vehicles[0].Shift.Start.Seconds + 60)
}

func addPricedLateness(p *model.Problem) { orderWithWindow(p).LateCostPerHour = new(40.0) }

func addSecondWindow(p *model.Problem) {
	order := orderWithWindow(p)
	_, closes := order.Windows[0].Bounds()
	order.Windows = append(order.Windows, model.Window{Start: model.At(closes + 1800), End: model.At(closes + 5400)})
}

// addLooseLoad gives every order a litre, and every vehicle room for them all.
func addLooseLoad(p *model.Problem) {
	for i := range p.Orders {
		p.Orders[i].Delivery["litres"] = 1
	}
	for i := range p.Vehicles {
		p.Vehicles[i].Capacity["litres"] = float64(len(p.Orders))
	}
}

// addSecondBreak gives every driver a quarter of an hour, to begin between 09:30 and 10:30.
func addSecondBreak(p *model.Problem) {
	window := model.Window{Start: model.At(9.5 * 3600), End: model.At(10.5 * 3600)}
	for i := range p.Vehicles {
		p.Vehicles[i].Breaks = append(p.Vehicles[i].Breaks, model.Break{ID: "tea", Duration: 900, Window: window})
	}
}
