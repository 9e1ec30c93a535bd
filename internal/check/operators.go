package check

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Two spans that overlap by no more than this are one ending as the other begins.
const handover = 2 * slack

func byStart(a, b model.OperatorSpan) int { return cmp.Compare(a.Start, b.Start) }

// operatorLimit gives each need the first free operator. In order of time, that uses no more than are needed at once.
func (j *judgement) operatorLimit(d *dayPlan) {
	d.holds = slices.DeleteFunc(d.holds, func(span model.OperatorSpan) bool { return span.End-span.Start <= handover })
	slices.SortStableFunc(d.holds, byStart)
	var busyUntil []float64
	for i := range d.holds {
		if j.stopped() {
			return
		}
		span := &d.holds[i]
		span.Operator = slices.IndexFunc(busyUntil, func(end float64) bool { return end <= span.Start+handover })
		if span.Operator < 0 {
			span.Operator = len(busyUntil)
			busyUntil = append(busyUntil, 0)
		}
		busyUntil[span.Operator] = span.End
		limit := j.problem.RoadNetwork.RemoteOperators
		if limit != nil && span.Operator >= *limit && busyAt(busyUntil, span.Start) > *limit {
			j.mistimed(codeRemoteOperator, d.routeAt(span.Route),
				"the route needs an operator at %v, which makes %d at once, and there are %d",
				moment(span.Start), busyAt(busyUntil, span.Start), *limit)
		}
	}
}

func busyAt(busyUntil []float64, time float64) (count int) {
	for _, end := range busyUntil {
		if end > time+handover {
			count++
		}
	}
	return count
}

// roster keeps the solution's roster if it is sound, and otherwise puts the checker's own in its place.
func (j *judgement) roster(s *model.Solution, d *dayPlan) {
	before := len(j.violations)
	if len(s.OperatorSpans) > 0 {
		j.rosterEntries(s)
	}
	if len(s.OperatorSpans) > 0 && len(j.violations) == before {
		j.rosterOverlaps(s.OperatorSpans)
		j.rosterCovers(s.OperatorSpans, d.holds)
	}
	if len(s.OperatorSpans) == 0 || len(j.violations) > before {
		s.OperatorSpans = d.holds
	}
}

func rosterAt(index int) pointer { return at("/operator_spans").item(index) }

func (j *judgement) rosterEntries(s *model.Solution) {
	roads := j.problem.RoadNetwork
	if roads == nil {
		j.fail(codeRoster, at("/operator_spans"), "the problem has no road network, so its plan has no operators")
		return
	}
	for i, span := range s.OperatorSpans {
		switch {
		case span.Operator < 0 || roads.RemoteOperators != nil && span.Operator >= *roads.RemoteOperators:
			j.fail(codeRoster, rosterAt(i).field("operator"),
				"there is no operator %d; they are numbered from 0", span.Operator)
		case span.Route < 0 || span.Route >= len(s.Routes):
			j.fail(codeRoster, rosterAt(i).field("route"), "there is no route %d: the plan has %d, numbered from 0",
				span.Route, len(s.Routes))
		case !isTime(span.Start) || !isTime(span.End) || span.End < span.Start-slack:
			j.fail(codeRoster, rosterAt(i), "%v to %v is not a span of time", span.Start, span.End)
		}
	}
}

func (j *judgement) rosterOverlaps(roster []model.OperatorSpan) {
	order := make([]int, len(roster))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return byStart(roster[a], roster[b]) })
	latest := map[int]model.OperatorSpan{}
	for _, i := range order {
		span := roster[i]
		other, busy := latest[span.Operator]
		if busy && min(other.End, span.End)-span.Start > handover {
			j.fail(codeRoster, rosterAt(i), "operator %d takes route %d at %v, but drives route %d until %v",
				span.Operator, span.Route, moment(span.Start), other.Route, moment(other.End))
		}
		if !busy || span.End > other.End {
			latest[span.Operator] = span
		}
	}
}

// rosterCovers checks that someone drives each route whenever it needs it. The needs are in order of time.
func (j *judgement) rosterCovers(roster, needs []model.OperatorSpan) {
	waiting := map[int][]model.OperatorSpan{}
	covered := map[int]float64{}
	for _, span := range slices.SortedStableFunc(slices.Values(roster), byStart) {
		waiting[span.Route] = append(waiting[span.Route], span)
	}
	for _, need := range needs {
		until := need.Start
		spans := waiting[need.Route]
		if earlier, ok := covered[need.Route]; ok {
			until = max(until, earlier)
		}
		for ; len(spans) > 0 && spans[0].Start <= until+handover; spans = spans[1:] {
			until = max(until, spans[0].End)
		}
		waiting[need.Route] = spans
		covered[need.Route] = until
		if until < need.End-handover {
			j.mistimed(codeRoster, at("/operator_spans"), "route %d needs an operator until %v, and has none from %v",
				need.Route, moment(need.End), moment(until))
		}
	}
}
