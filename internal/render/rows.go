package render

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lastleg/lastleg/internal/grid"
	"github.com/lastleg/lastleg/model"
)

// Row is a line of a driver's sheet, or a stop of a job that is left out. It needs nothing else to be understood.
type Row struct {
	// Type is a stop's, or "launch" or "recover".
	Type string `json:"type"`
	// Number is the stop's in its route. An assistant's rows have their Sortie's in its place.
	Number    int    `json:"number,omitempty"`
	Sortie    int    `json:"sortie,omitempty"`
	Assistant string `json:"assistant,omitempty"`
	// ID is the order's, the shipment's or the break's.
	ID    string `json:"id,omitempty"`
	Title string `json:"title"`

	Location string `json:"location,omitempty"`
	// Place says where to go, where the title doesn't.
	Place string   `json:"place,omitempty"`
	Lat   *float64 `json:"lat,omitempty"`
	Lon   *float64 `json:"lon,omitempty"`

	// Arrives and Leaves are to the minute.
	Arrives string `json:"arrives,omitempty"`
	Leaves  string `json:"leaves,omitempty"`
	Window  string `json:"window,omitempty"`
	// Late says by how much, and is empty for a stop that is on time.
	Late string `json:"late,omitempty"`
	// Steps say what to do there, in order.
	Steps []string `json:"steps,omitempty"`
	// Aboard is what the vehicle carries on leaving.
	Aboard string   `json:"aboard,omitempty"`
	Notes  []string `json:"notes,omitempty"`
	Reason string   `json:"reason,omitempty"`

	// Timing is nil for a launch, a recovery and a job that is left out.
	Timing *Timing `json:"timing,omitempty"`
	// Path and Geometry are those of the leg that ends here.
	Path     []model.PathStep `json:"path,omitempty"`
	Geometry [][2]float64     `json:"geometry,omitempty"`
}

// Timing holds a stop's times as numbers. Finish is when its work ends, which may be before it is left.
type Timing struct {
	Arrival   float64 `json:"arrival"`
	Start     float64 `json:"start"`
	Finish    float64 `json:"finish"`
	Departure float64 `json:"departure"`
}

func (p *plan) rows(entries []entry) []Row {
	rows := make([]Row, len(entries))
	for i := range entries {
		rows[i] = p.row(&entries[i])
	}
	return rows
}

func (p *plan) row(e *entry) Row {
	location := p.locationOf(e)
	row := Row{
		Type: cmp.Or(string(e.Type), e.kind), Number: e.number(), Sortie: e.sortie, ID: e.ID, Title: p.titleOf(e),
		Location: e.Location, Place: p.placeOf(e), Lat: location.Lat, Lon: location.Lon,
		Arrives: p.clock.minute(e.Arrival), Leaves: p.clock.minute(e.Departure), Window: p.windowOf(e),
		Steps: p.steps(e), Aboard: loadText(e.Load), Notes: notesOf(e, location), Reason: e.why,
		Path: e.Path, Geometry: e.Geometry,
	}
	if e.assistant > 0 {
		row.Assistant = e.route.assistantName(e.assistant)
	}
	if e.late > 0 {
		row.Late = p.clock.length(e.late)
	}
	if !math.IsNaN(e.Start) {
		row.Timing = &Timing{rounded(e.Arrival), rounded(e.Start), rounded(e.workEnds), rounded(e.Departure)}
	}
	return row
}

func (p *plan) locationOf(e *entry) *model.Location {
	return cmp.Or(p.locations[e.Location], &model.Location{})
}

func (p *plan) titleOf(e *entry) string {
	job := cmp.Or(e.task.Name, e.ID)
	switch {
	case e.Type == model.StopOrder:
		return job
	case e.kind == entryLaunch || e.kind == entryRecover:
		return capitalised(e.kind) + " " + e.route.assistantName(e.assistant)
	case e.ID != "":
		return capitalised(string(e.Type)) + ": " + job
	}
	return capitalised(e.kind) + ": " + cmp.Or(p.locationOf(e).Name, e.Location)
}

// placeOf gives whatever is known of a place that the title doesn't: its name and address, or else its id.
func (p *plan) placeOf(e *entry) string {
	location := p.locationOf(e)
	var parts []string
	if name := cmp.Or(location.Name, location.ID); servesJob(e.Stop) && name != e.task.Name && name != e.ID {
		if location.Name != "" || location.Address == nil {
			parts = append(parts, name)
		}
	}
	if location.Address != nil && location.Address.String() != location.Name {
		parts = append(parts, location.Address.String())
	}
	if location.X != nil && location.Y != nil {
		parts = append(parts, "x "+grid.Number(*location.X, 3).Text+", y "+grid.Number(*location.Y, 3).Text)
	}
	return strings.Join(parts, " · ")
}

func (p *plan) windowOf(e *entry) string {
	if e.Type != model.StopBreak {
		return p.clock.windows(e.task.visit.Windows)
	}
	for _, rest := range e.route.vehicle.Breaks {
		if rest.ID == e.ID {
			return p.clock.windows(append([]model.Window{rest.Window}, rest.Windows...))
		}
	}
	return ""
}

// steps are a driver's instructions at one entry.
func (p *plan) steps(e *entry) (steps []string) {
	step := func(verb, what string) {
		if what != "" {
			steps = append(steps, verb+" "+what)
		}
	}
	if start := p.clock.minute(e.Start); start != p.clock.minute(e.Arrival) {
		step("Wait until", start)
	}
	step("Load", loadText(e.loads))
	if len(e.spare) > 0 {
		step("That includes", counted(len(e.spare), "order")+" not listed here, in case they fall to you: "+strings.Join(e.spare, ", "))
	}
	step("Deliver", loadText(e.task.delivers))
	step("Collect", loadText(e.task.gets))
	if e.Type == model.StopBreak {
		step("Rest for", p.clock.length(e.Departure-e.Start))
	}
	if e.kind == entryLaunch {
		sortie := e.route.Sorties[e.sortie-1]
		step("Send it with", loadText(deliveries(p.firstTrip(&model.Route{Stops: sortie.Stops}))))
		step("It rejoins at stop", grid.Int(sortie.RecoverStop+1).Text)
	}
	if p.isMorning() && e.sequence == len(e.route.Stops)-1 && e.Type != model.StopEnd {
		step("The rest of the route follows at", p.clock.minute(p.problem.OccasionalDrivers.RevealTime.Seconds))
	}
	return steps
}

// notesOf leaves out the columns of a spreadsheet that its address repeats.
func notesOf(e *entry, location *model.Location) (notes []string) {
	var shown []string
	if a := location.Address; a != nil {
		shown = []string{a.Line, a.Street, a.HouseNumber, a.Postcode, a.Town, a.Country}
	}
	for _, name := range slices.Sorted(maps.Keys(e.task.Notes)) {
		if text := e.task.Notes[name]; !slices.Contains(shown, text) {
			notes = append(notes, name+": "+text)
		}
	}
	return notes
}

// label names an entry in a line, as for a tip: "van 1, stop 3: Bakery (A1) at 09:30".
func (p *plan) label(e *entry) string {
	number := "stop " + grid.Int(e.number()).Text
	if e.sortie > 0 {
		number = "sortie " + grid.Int(e.sortie).Text
	}
	text := e.route.title() + ", " + number + ": " + p.titleOf(e)
	if e.task.Name != "" {
		text += " (" + e.ID + ")"
	}
	if !math.IsNaN(e.Start) {
		text += " at " + p.clock.brief(e.Start)
	}
	if e.late > 0 {
		text += ", " + p.clock.length(e.late) + " late"
	}
	return text
}

// explanation gives a job's reasons as sentences, without their codes.
func explanation(job model.Unassigned) string {
	parts := make([]string, len(job.Reasons))
	for i, reason := range job.Reasons {
		parts[i] = capitalised(cmp.Or(reason.Message, strings.ReplaceAll(reason.Code, "_", " ")))
	}
	return strings.Join(parts, ". ")
}

func capitalised(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}
