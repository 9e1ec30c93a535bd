package render

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// View is one day of a plan as people see it. It is made of the same entries and lanes as every file.
type View struct {
	Title string `json:"title"`
	// Date is empty unless the problem has timestamps.
	Date string `json:"date,omitempty"`
	// Case is the way the day goes, and CaseTitle says so in words.
	Case      Case   `json:"case"`
	CaseTitle string `json:"case_title,omitempty"`
	// Cost and its parts are this day's own. They are the expected ones only for the morning.
	Cost          float64             `json:"cost"`
	CostBreakdown model.CostBreakdown `json:"cost_breakdown"`
	// Verdict says whether required jobs are left out, and is empty if none can be.
	Verdict string `json:"verdict,omitempty"`

	Routes  []RouteView `json:"routes"`
	Lanes   []Lane      `json:"lanes"`
	LeftOut []Row       `json:"left_out"`
	// LeftOutJobs counts a shipment once, though it has two rows.
	LeftOutJobs int     `json:"left_out_jobs"`
	Roster      *Roster `json:"roster,omitempty"`
}

// RouteView is one driver's day.
type RouteView struct {
	Vehicle string `json:"vehicle"`
	Unit    int    `json:"unit"`
	Title   string `json:"title"`
	Colour  string `json:"colour"`
	// Summary gives its stops, distance and times in a line.
	Summary string `json:"summary"`
	// Backup marks a crowd route that a van drives, because nobody came for it.
	Backup bool `json:"backup,omitempty"`
	// FallbackProbability is the chance of that, as the plan was made.
	FallbackProbability *float64 `json:"fallback_probability,omitempty"`
	Cost                float64  `json:"cost"`
	Distance            float64  `json:"distance"`
	Duration            float64  `json:"duration"`
	Rows                []Row    `json:"rows"`
}

// Roster is the remote operators' day.
type Roster struct {
	// Summary says how many work, and how many may.
	Summary   string         `json:"summary"`
	Operators []OperatorView `json:"operators"`
}

// OperatorView is one remote operator's turns.
type OperatorView struct {
	Title string `json:"title"`
	Turns []Turn `json:"turns"`
}

// Turn is one vehicle that an operator drives.
type Turn struct {
	Driver string `json:"driver"`
	From   string `json:"from"`
	Until  string `json:"until"`
}

// NewView returns one day of a checked solution. Where drivers are uncertain, the zero Case gives the likeliest.
func NewView(problem *model.Problem, solution *model.Solution, shown Case) (*View, error) {
	if shown == (Case{}) {
		shown = likeliestCase(solution)
	}
	if err := shown.check(problem, solution); err != nil {
		return nil, err
	}
	p := newPlan(problem, solution, shown)
	d := p.days[0]
	entries := p.entriesByRoute(d)
	v := &View{
		Title: p.title(), Date: p.clock.today, Case: shown, CaseTitle: p.caseTitle(), Verdict: p.verdict(),
		Cost: finite(p.solution.Cost), CostBreakdown: p.solution.CostBreakdown,
		Routes: make([]RouteView, len(d.routes)), Lanes: p.lanes(d, entries),
		LeftOut: p.rows(p.leftOut(d)), LeftOutJobs: len(d.unassigned), Roster: p.rosterView(),
	}
	for i, r := range d.routes {
		v.Routes[i] = RouteView{
			Vehicle: r.Vehicle, Unit: r.Unit, Title: r.title(), Colour: r.colour, Summary: p.routeSummary(r, entries[i]),
			Backup: r.backup(), Cost: finite(r.Cost), Distance: finite(r.Distance), Duration: finite(r.Duration),
			Rows: p.rows(entries[i]),
		}
		if shown.AvailableCount != nil {
			v.Routes[i].FallbackProbability = solution.Routes[i].FallbackProbability
		}
	}
	return v, nil
}

func finite(value float64) float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0
	}
	return value
}

func (p *plan) routeSummary(r route, entries []entry) string {
	if len(r.Stops) == 0 {
		return ""
	}
	parts := []string{counted(r.visits(), "visit")}
	if len(r.Sorties) > 0 {
		parts = append(parts, counted(len(r.Sorties), "sortie"))
	}
	if r.Distance > 0 {
		parts = append(parts, p.clock.distanceText(r.Distance))
	}
	parts = append(parts, p.clock.minute(r.Stops[0].Arrival)+" to "+p.clock.minute(r.Stops[len(r.Stops)-1].Departure))
	if late := lateCount(entries); late > 0 {
		parts = append(parts, fmt.Sprint(late, " late"))
	}
	return strings.Join(parts, " · ")
}

func lateCount(entries []entry) (count int) {
	for i := range entries {
		if entries[i].late > 0 {
			count++
		}
	}
	return count
}

// rosterView is nil for a day without autonomous vehicles.
func (p *plan) rosterView() *Roster {
	summary := p.operatorsText()
	if summary == "" {
		return nil
	}
	roster := &Roster{Summary: capitalised(summary), Operators: []OperatorView{}}
	for _, span := range p.roster() {
		title := capitalised(operatorName(span.Operator))
		if n := len(roster.Operators); n == 0 || roster.Operators[n-1].Title != title {
			roster.Operators = append(roster.Operators, OperatorView{Title: title})
		}
		last := &roster.Operators[len(roster.Operators)-1]
		last.Turns = append(last.Turns, Turn{p.days[0].routes[span.Route].driver, p.clock.brief(span.Start), p.clock.brief(span.End)})
	}
	return roster
}

// operatorsText says how many remote operators work and how many may, or is empty without autonomous vehicles.
func (p *plan) operatorsText() string {
	if p.problem.Variant() != model.VariantAutonomous {
		return ""
	}
	working := 0
	for _, span := range p.solution.OperatorSpans {
		working = max(working, span.Operator+1)
	}
	limit := "with no limit"
	if most := cmp.Or(p.problem.RoadNetwork, &model.RoadNetwork{}).RemoteOperators; most != nil {
		limit = fmt.Sprint("of at most ", *most)
	}
	return counted(working, "remote operator") + ", " + limit
}
