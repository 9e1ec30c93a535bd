package mip

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/tetratelabs/wazero/api"
)

// Status says how a solve ended.
type Status string

// The ends of a solve.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	// Stopped means that the context ended first, or that a limit given to SetOption was reached.
	Stopped Status = "stopped"
)

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Values has the best solution by column, and Objective its cost. Without one they are nil and Inf.
	Values    []float64
	Objective float64
	// Bound is proved to be at most the cost of any solution. It is -Inf when nothing is known.
	Bound float64
	// Duals, by row, and ReducedCosts, by column, are given for an optimal linear program. A column's reduced cost is
	// its cost less the sum of its terms times their rows' duals.
	Duals, ReducedCosts []float64
	// Iterations counts simplex pivots, and Nodes those of branch and bound.
	Iterations, Nodes int
}

// HiGHS's codes for the state of a model and of a solution.
const (
	statusOptimal               = 7
	statusInfeasible            = 8
	statusUnboundedOrInfeasible = 9
	statusUnbounded             = 10
	statusPastBound             = 11
	statusReachedTarget         = 12
	statusTimeLimit             = 13
	statusIterationLimit        = 14
	statusSolutionLimit         = 16
	statusInterrupted           = 17

	solutionFeasible = 2
)

var statuses = map[int32]Status{
	statusOptimal: Optimal, statusInfeasible: Infeasible, statusPastBound: Infeasible, statusUnbounded: Unbounded,
	statusReachedTarget: Stopped, statusTimeLimit: Stopped, statusIterationLimit: Stopped, statusSolutionLimit: Stopped,
	statusInterrupted: Stopped,
}

// Solve minimises until the optimum is proved or ctx ends. The end of ctx is no error: the status is then Stopped, with
// the best solution and bound so far. After an error the model is of no further use.
func (m *Model) Solve(ctx context.Context) (Result, error) {
	return m.solve(ctx, slices.Contains(m.integer, true))
}

// SolveRelaxation is Solve as if no column were integer.
func (m *Model) SolveRelaxation(ctx context.Context) (Result, error) { return m.solve(ctx, false) }

func (m *Model) solve(ctx context.Context, integer bool) (Result, error) {
	in := m.highs
	defer in.release()
	m.flush()
	result := Result{Status: Stopped, Objective: Inf, Bound: -Inf}
	if in.err != nil || Due(ctx) {
		return result, in.err
	}
	if m.Columns() == 0 {
		return m.solveWithoutColumns(ctx)
	}
	m.sendIntegers(integer)
	code := m.run(ctx)
	if _, decided := statuses[code]; !decided && code != statusUnboundedOrInfeasible {
		code = m.runAfresh(ctx)
	}
	if code == statusUnboundedOrInfeasible {
		code = m.tellUnboundedFromInfeasible(ctx)
		result.Status = statuses[code]
		if result.Status == Infeasible {
			result.Bound = Inf
		}
	} else {
		result = m.result(statuses[code], integer)
	}
	if errors.Is(in.err, errOverdue) {
		return Result{Status: Stopped, Objective: Inf, Bound: -Inf}, nil
	}
	if result.Status == "" {
		in.fail(fmt.Errorf("HiGHS could not solve the model (its status is %d); its numbers may span too wide a range",
			code))
	}
	if in.err != nil {
		return Result{Status: Stopped, Objective: Inf, Bound: -Inf}, in.err
	}
	return result, nil
}

// solveWithoutColumns lends the model a column, since HiGHS gives no verdict on one that has none.
func (m *Model) solveWithoutColumns(ctx context.Context) (Result, error) {
	column := m.AddContinuous(0, 0, 0)
	defer m.DeleteColumns(column)
	result, err := m.solve(ctx, false)
	result.Values = result.Values[:0]
	result.ReducedCosts = result.ReducedCosts[:0]
	return result, err
}

// sendIntegers tells HiGHS all that only an integer solve heeds, or takes it back.
func (m *Model) sendIntegers(integer bool) {
	in := m.highs
	if !integer {
		if m.sentIntegers {
			in.do("Highs_clearIntegrality")
			m.SetOption("objective_bound", Inf)
		}
		m.sentIntegers = false
		return
	}
	m.sentIntegers = true
	kinds := make([]int, len(m.integer))
	for column, whole := range m.integer {
		if whole {
			kinds[column] = 1
		}
	}
	in.do("Highs_changeColsIntegralityByRange", 0, uint64(len(kinds)-1), in.putInts(kinds))
	m.SetOption("objective_bound", m.cutoff)
}

// run returns HiGHS's code for the state of the model.
func (m *Model) run(ctx context.Context) int32 {
	in := m.highs
	in.stoppedAt = time.Time{}
	in.jumps = 0
	in.call("Highs_zeroAllClocks", in.solver)
	in.run = ctx
	in.try("Highs_run")
	in.run = nil
	return int32(in.call("Highs_getModelStatus", in.solver))
}

// runAfresh drops the basis, which is the usual cause of a solve without a verdict.
func (m *Model) runAfresh(ctx context.Context) int32 {
	m.highs.do("Highs_clearSolver")
	return m.run(ctx)
}

// tellUnboundedFromInfeasible solves without costs: a model that then has a solution was unbounded.
func (m *Model) tellUnboundedFromInfeasible(ctx context.Context) int32 {
	in := m.highs
	count := m.Columns()
	costs, _ := in.allocate(8 * count)
	counts, _ := in.allocate(8)
	in.do("Highs_getColsByRange", 0, uint64(count-1), counts, costs, 0, 0, counts+4, 0, 0, 0)
	in.do("Highs_changeColsCostByRange", 0, uint64(count-1), in.putFloats(make([]float64, count)))
	code := m.run(ctx)
	in.do("Highs_changeColsCostByRange", 0, uint64(count-1), costs)
	if code == statusOptimal {
		return statusUnbounded
	}
	return code
}

func (m *Model) result(status Status, integer bool) Result {
	in := m.highs
	result := Result{
		Status: status, Objective: Inf, Bound: -Inf, Iterations: max(0, in.count("Int", "simplex_iteration_count")),
	}
	if status == Optimal || status == Stopped && in.count("Int", "primal_solution_status") == solutionFeasible {
		columns := m.Columns()
		rows := m.rows
		values, _ := in.allocate(8 * (2*columns + 2*rows))
		reducedCosts := values + uint64(8*columns)
		activities := reducedCosts + uint64(8*columns)
		duals := activities + uint64(8*rows)
		in.do("Highs_getSolution", values, reducedCosts, activities, duals)
		result.Values = in.getFloats(values, columns)
		result.Objective = api.DecodeF64(in.call("Highs_getObjectiveValue", in.solver))
		if status == Optimal && !integer {
			result.Bound = result.Objective
			result.Duals = in.getFloats(duals, rows)
			result.ReducedCosts = in.getFloats(reducedCosts, columns)
		}
	}
	if status == Infeasible {
		result.Bound = Inf
	}
	if integer {
		m.addIntegerBound(&result)
	}
	return result
}

// addIntegerBound allows for the cutoff: HiGHS prunes by it, yet may call a dearer solution that it met optimal.
func (m *Model) addIntegerBound(result *Result) {
	in := m.highs
	if nodes := in.count("Int64", "mip_node_count"); result.Status == Optimal || result.Status == Stopped {
		result.Nodes = max(0, nodes)
		// A solve that stopped before branch and bound began leaves a bound of 0 and a count of -1.
		if bound := in.info("Double", "mip_dual_bound"); bound != nil && nodes >= 0 {
			result.Bound = min(api.DecodeF64(binary.LittleEndian.Uint64(bound)), result.Objective)
		}
	}
	if result.Objective > m.cutoff {
		result.Values = nil
		result.Objective = Inf
		if result.Status == Optimal {
			result.Status = Infeasible
			result.Bound = Inf
		}
	}
	result.Bound = min(result.Bound, m.cutoff)
}
