package render

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

// fact is a named figure.
type fact struct {
	name  string
	value grid.Cell
}

// totals returns the plan's cost, its parts and what is known about its quality.
func (p *plan) totals() []fact {
	s := p.solution
	costName := "cost"
	if p.uncertain() {
		costName = "expected cost"
	}
	facts := []fact{{costName, money(s.Cost)}}
	parts := s.CostBreakdown
	for _, part := range []struct {
		name   string
		amount float64
	}{
		{"fixed", parts.Fixed}, {"distance", parts.Distance}, {"duration", parts.Duration}, {"driving", parts.Driving},
		{"waiting", parts.Waiting}, {"service", parts.Service}, {"legs", parts.Legs}, {"lateness", parts.Lateness},
		{"penalty", parts.Penalty}, {"assistants", parts.Assistants}, {"drivers", parts.Drivers}, {"backup", parts.Backup},
	} {
		if part.amount != 0 && !math.IsNaN(part.amount) {
			facts = append(facts, fact{"of which " + part.name, money(part.amount)})
		}
	}
	if s.LowerBound != nil {
		facts = append(facts, fact{"lower bound", money(*s.LowerBound)})
	}
	if s.Estimate != nil {
		facts = append(facts, fact{"cost on a fresh sample", money(s.Estimate.Cost)}, fact{"its standard error", money(s.Estimate.StandardError)})
	}
	if s.Crowd != nil && s.Crowd.MostPayingRoutes != nil {
		facts = append(facts, fact{"most crowd routes that can pay", grid.Int(*s.Crowd.MostPayingRoutes)})
	}
	return facts
}

// uncertain reports whether the cost is a mean over ways in which the day may go.
func (p *plan) uncertain() bool {
	if crowd := p.solution.Crowd; crowd != nil {
		return !slices.ContainsFunc(crowd.CostDistribution, func(o model.CostOutcome) bool { return o.Probability == 1 })
	}
	return len(p.solution.Scenarios) > 1 || p.isMorning()
}

// headline says in one line what kind of plan this is.
func (p *plan) headline() string {
	s := p.solution
	parts := []string{fmt.Sprintf("%s %s plan", s.Status, strings.ReplaceAll(string(s.Variant), "_", " "))}
	if len(s.Scenarios) > 0 {
		parts = append(parts, counted(len(s.Scenarios), "scenario"))
	} else {
		parts = append(parts, counted(len(s.Routes), "route"), p.clock.distanceText(s.Distance))
	}
	if len(s.Unassigned) > 0 {
		parts = append(parts, counted(len(s.Unassigned), "job")+" left out")
	} else if shortfall := p.shortfall(); shortfall != "" {
		parts = append(parts, "required jobs left out "+shortfall)
	}
	if operators := p.operatorsText(); operators != "" {
		parts = append(parts, operators)
	}
	return strings.TrimSuffix(strings.Join(parts, ", ")+". "+p.caseTitle(), ". ")
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func factTable(title string, facts []fact) grid.Table {
	table := grid.Table{Title: title, Header: []string{"", ""}}
	for _, f := range facts {
		table.Add(grid.Text(f.name), f.value)
	}
	return table
}

func (p *plan) totalsTable() grid.Table { return factTable(p.title()+": "+p.headline(), p.totals()) }

func (p *plan) searchTable() grid.Table {
	stats := p.solution.Stats
	if stats == nil {
		return grid.Table{}
	}
	facts := []fact{{"seconds", grid.Fixed(stats.Seconds, 2)}, {"iterations", grid.Fixed(float64(stats.Iterations), 0)}}
	for _, name := range slices.Sorted(maps.Keys(stats.Counts)) {
		facts = append(facts, fact{strings.ReplaceAll(name, "_", " "), grid.Number(stats.Counts[name], 2)})
	}
	return factTable(fmt.Sprintf("Method %s, seed %d, %s", stats.Method, stats.Seed, counted(stats.Threads, "thread")), facts)
}

func (p *plan) routesTable(d day) grid.Table {
	table := grid.Table{Title: "Routes", Header: []string{
		"driver", "crowd_rank", "fallback_%", "stops", "late", "sorties", "begins", "ends", "duration", p.clock.distanceName(), "cost",
	}}
	if d.scenario > 0 {
		table.Title = fmt.Sprintf("Routes of scenario %d", d.scenario)
	}
	for _, r := range d.routes {
		var fallback, begins, ends grid.Cell
		if r.FallbackProbability != nil {
			fallback = percent(*r.FallbackProbability)
		}
		if len(r.Stops) > 0 {
			begins, ends = p.clock.at(r.Stops[0].Arrival), p.clock.at(r.Stops[len(r.Stops)-1].Departure)
		}
		table.Add(grid.Text(r.title()), counter(r.CrowdRank), fallback, grid.Int(r.visits()), counter(lateCount(p.entries(r))),
			counter(len(r.Sorties)), begins, ends, p.clock.span(r.Duration), p.clock.distance(r.Distance), money(r.Cost))
	}
	return table.Compact()
}

func (p *plan) scenariosTable() grid.Table {
	table := grid.Table{Title: "Scenarios", Header: []string{"scenario", "chance_%", "cost", "routes", "left_out", "drivers"}}
	for i, s := range p.solution.Scenarios {
		table.Add(grid.Int(i+1), percent(s.Probability), money(s.Cost), grid.Int(len(s.Routes)), grid.Int(len(s.Unassigned)), grid.Text(whoComes(s)))
	}
	return table
}

func (p *plan) crowdTable() grid.Table {
	table := grid.Table{Title: "The day's cost by crowd drivers who come", Header: []string{"drivers", "chance_%", "cost"}}
	if p.solution.Crowd == nil {
		return table
	}
	outcomes := p.solution.Crowd.CostDistribution
	for i, outcome := range outcomes {
		drivers := grid.Int(outcome.AvailableCount)
		if i == len(outcomes)-1 {
			drivers = grid.Text(drivers.Text + " or more")
		}
		table.Add(drivers, percent(outcome.Probability), money(outcome.Cost))
	}
	return table
}

func (p *plan) rosterTable() grid.Table {
	table := grid.Table{Title: "Roster: " + p.operatorsText(), Header: []string{"operator", "drives", "from", "until"}}
	for _, span := range p.roster() {
		table.Add(grid.Int(span.Operator+1), grid.Text(p.days[0].routes[span.Route].driver), p.clock.at(span.Start), p.clock.at(span.End))
	}
	return table
}

// operatorTables returns each remote operator's own part of the roster.
func (p *plan) operatorTables() (tables []grid.Table) {
	for _, span := range p.roster() {
		title := operatorName(span.Operator)
		if len(tables) == 0 || tables[len(tables)-1].Title != title {
			tables = append(tables, grid.Table{Title: title, Header: []string{"drives", "from", "until"}})
		}
		tables[len(tables)-1].Add(grid.Text(p.days[0].routes[span.Route].driver), p.clock.at(span.Start), p.clock.at(span.End))
	}
	return tables
}

// roster returns the operators' spans by operator and time.
func (p *plan) roster() []model.OperatorSpan {
	var spans []model.OperatorSpan
	for _, r := range p.days[0].routes {
		spans = append(spans, r.spans...)
	}
	slices.SortStableFunc(spans, func(a, b model.OperatorSpan) int {
		return cmp.Or(cmp.Compare(a.Operator, b.Operator), cmp.Compare(a.Start, b.Start))
	})
	return spans
}

func (p *plan) baselinesTable() grid.Table {
	table := grid.Table{Title: "Baselines", Header: []string{"policy", "cost", "planned_cost", "left_out", "saving_%"}}
	for _, b := range p.solution.Baselines {
		table.Add(grid.Text(b.Name), money(b.Cost), money(b.PlannedCost), grid.Number(b.Unassigned, 2), p.saving(b))
	}
	return table
}

// saving is empty where either side leaves required jobs out, since their costs then don't compare.
func (p *plan) saving(baseline model.Baseline) grid.Cell {
	if baseline.Unassigned > 0 || p.solution.Status == model.StatusPartial {
		return grid.Cell{}
	}
	return grid.Fixed(100*(1-p.solution.Cost/baseline.Cost), 1)
}

func (p *plan) unassignedTable(d day) grid.Table {
	table := grid.Table{Title: "Left out", Header: []string{"id", "name", "reason"}}
	if d.scenario > 0 {
		table.Title = fmt.Sprintf("Left out in scenario %d", d.scenario)
	}
	for _, job := range d.unassigned {
		table.Add(grid.Text(job.ID), grid.Text(p.taskAt(p.stopsOf(job.ID)[0]).Name), grid.Text(reasonText(job)))
	}
	return table.Compact()
}

func (p *plan) warningsTable() grid.Table {
	table := grid.Table{Title: "Warnings", Header: []string{"code", "where", "message"}}
	for _, warning := range p.solution.Warnings {
		table.Add(grid.Text(warning.Code), grid.Text(warning.Pointer), grid.Text(warning.Message))
	}
	return table.Compact()
}

// overview returns the tables that describe the plan as a whole, but for its totals. Some may have no rows.
func (p *plan) overview() []grid.Table {
	shown := p.likeliest(1)[0]
	tables := []grid.Table{p.routesTable(shown), p.rosterTable(), p.scenariosTable(), p.crowdTable(), p.baselinesTable(), p.unassignedTable(p.days[0])}
	if shown.scenario > 0 {
		tables = append(tables, p.unassignedTable(shown))
	}
	return append(tables, p.warningsTable(), p.searchTable())
}
