package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// Activity is what a segment of the timeline shows.
type Activity string

// The activities. Late and Operated lie over the others.
const (
	Driving   Activity = "driving"
	Waiting   Activity = "waiting"
	Setup     Activity = "setup"
	Service   Activity = "service"
	Rest      Activity = "rest"
	Reload    Activity = "reload"
	Late      Activity = "late"      // from the end of a stop's last window until its start
	Operated  Activity = "operated"  // a remote operator drives this vehicle
	Operating Activity = "operating" // this operator drives a vehicle
)

// Lane is one row of the timeline: a vehicle, one of its assistants, or a remote operator.
type Lane struct {
	Title string `json:"title"`
	// Kind is "vehicle", "assistant" or "operator".
	Kind string `json:"kind"`
	// Segments come in the order in which to draw them.
	Segments []Segment `json:"segments"`
}

// Segment is a stretch of time in a lane.
type Segment struct {
	Activity Activity `json:"activity"`
	From     float64  `json:"from"`
	To       float64  `json:"to"`
	// Route indexes the day's routes, and Row that route's rows where the segment belongs to a stop.
	Route int  `json:"route"`
	Row   *int `json:"row,omitempty"`
}

// laneWriter adds the segments of one route to a lane.
type laneWriter struct {
	Lane
	route int
}

func (l *laneWriter) span(activity Activity, from, to float64) {
	if to-from > tolerance {
		l.Segments = append(l.Segments, Segment{activity, rounded(from), rounded(to), l.route, nil})
	}
}

// work adds a segment even if it takes no time, so that every stop shows.
func (l *laneWriter) work(activity Activity, from, to float64, row int) {
	l.Segments = append(l.Segments, Segment{activity, rounded(from), rounded(to), l.route, &row})
}

func rounded(seconds float64) float64 { return math.Round(seconds/tolerance) / (1 / tolerance) }

// stay adds the time from arriving at a stop until leaving it.
func (l *laneWriter) stay(e *entry, row int) {
	l.span(Waiting, e.Arrival, e.Start)
	if e.setupEnds > e.Start {
		l.work(Setup, e.Start, e.setupEnds, row)
	}
	activity := Service
	if e.Type == model.StopReload {
		activity = Reload
	}
	l.work(activity, e.setupEnds, e.workEnds, row)
	l.span(Waiting, e.workEnds, e.Departure)
	if e.late > 0 {
		l.work(Late, e.Start-e.late, e.Start, row)
	}
}

// lanes returns the timeline of a day, given each route's entries: the operators, then each vehicle with its assistants.
func (p *plan) lanes(d day, entries [][]entry) []Lane {
	lanes := []Lane{}
	for _, span := range p.roster() {
		title := operatorName(span.Operator)
		if len(lanes) == 0 || lanes[len(lanes)-1].Title != title {
			lanes = append(lanes, Lane{Title: title, Kind: "operator"})
		}
		last := &lanes[len(lanes)-1]
		last.Segments = append(last.Segments, Segment{Operating, rounded(span.Start), rounded(span.End), span.Route, nil})
	}
	for i, r := range d.routes {
		lanes = append(lanes, p.vehicleLane(r, entries[i]))
		lanes = append(lanes, assistantLanes(r, entries[i])...)
	}
	return lanes
}

func operatorName(operator int) string { return fmt.Sprint("operator ", operator+1) }

// vehicleLane drives each leg as early as it can, pausing for the breaks on the way. What is left of it is waiting.
func (p *plan) vehicleLane(r route, entries []entry) Lane {
	l := laneWriter{Lane{Title: r.title(), Kind: "vehicle", Segments: []Segment{}}, r.number - 1}
	for _, span := range r.spans {
		l.span(Operated, span.Start, span.End)
	}
	var previous *entry
	var breaks []*entry
	for row := range entries {
		e := &entries[row]
		switch {
		case e.sortie > 0:
		case e.Type == model.StopBreak:
			l.work(Rest, e.Start, e.Departure, row)
			breaks = append(breaks, e)
		default:
			if previous != nil {
				p.addLeg(&l, previous, breaks, e)
			}
			l.stay(e, row)
			previous = e
			breaks = nil
		}
	}
	return l.Lane
}

func (p *plan) addLeg(l *laneWriter, from *entry, breaks []*entry, to *entry) {
	toDrive := math.Inf(1)
	if len(breaks) > 0 {
		toDrive = p.drivingTime(from, to)
	}
	now := from.Departure
	driveUntil := func(until float64) {
		driven := max(0, min(toDrive, until-now))
		l.span(Driving, now, now+driven)
		l.span(Waiting, now+driven, until)
		toDrive -= driven
	}
	for _, rest := range breaks {
		driveUntil(rest.Start)
		now = max(now, rest.Departure)
	}
	driveUntil(to.Arrival)
}

// drivingTime returns the seconds at the wheel between two stops, or an infinity where a provider would have to say.
func (p *plan) drivingTime(from, to *entry) float64 {
	vehicle := from.route.vehicle
	unresolved := func(profile model.Profile) bool {
		return profile.Provider != "" && len(profile.Durations) == 0
	}
	if slices.ContainsFunc(p.problem.Profiles, unresolved) {
		return math.Inf(1)
	}
	if p.network == nil {
		p.network = travel.New(p.problem)
	}
	profile := p.network.Profile(vehicle.Profile)
	seconds := 0.0
	if p.problem.RoadNetwork == nil {
		a, _ := p.network.Index(from.Location)
		b, _ := p.network.Index(to.Location)
		_, seconds = profile.Leg(a, b)
	}
	for _, step := range to.Path {
		edge := p.problem.RoadNetwork.Edges[step.Edge]
		seconds += *cmp.Or(edge.Duration, new(edge.Length/profile.Speed()))
	}
	return seconds / *cmp.Or(vehicle.SpeedFactor, new(1.0))
}

func assistantLanes(r route, entries []entry) (lanes []Lane) {
	var writers []laneWriter
	left := map[int]float64{} // when each sortie left its last place
	for row := range entries {
		e := &entries[row]
		if e.sortie == 0 {
			continue
		}
		for len(writers) < e.assistant {
			writers = append(writers, laneWriter{Lane{Title: r.assistantName(len(writers) + 1), Kind: "assistant"}, r.number - 1})
		}
		l := &writers[e.assistant-1]
		if e.kind != entryLaunch {
			l.span(Driving, left[e.sortie], e.Arrival)
		}
		if servesJob(e.Stop) {
			l.stay(e, row)
		}
		if e.kind == entryRecover {
			l.span(Waiting, e.Arrival, r.Stops[r.Sorties[e.sortie-1].RecoverStop].Arrival)
		}
		left[e.sortie] = e.Departure
	}
	for _, l := range writers {
		if len(l.Segments) > 0 {
			lanes = append(lanes, l.Lane)
		}
	}
	return lanes
}

// assistantName calls an assistant after its own profile, such as "drone 1".
func (r route) assistantName(number int) string {
	kind := "assistant"
	if own := r.vehicle.Assistants; own != nil && own.Profile != "" && own.Profile != r.vehicle.Profile {
		kind = own.Profile
	}
	return fmt.Sprint(kind, " ", number)
}

func (p *plan) entriesByRoute(d day) [][]entry {
	entries := make([][]entry, len(d.routes))
	for i, r := range d.routes {
		entries[i] = p.entries(r)
	}
	return entries
}
