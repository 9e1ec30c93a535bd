// Package vrplib reads VRPLIB files: TSPLIB's format as CVRPLIB and PyVRP's instance collection extend it.
// A type, header or section that would have to be ignored is refused.
package vrplib

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

// roundings gives each supported type the rounding under which its best-known costs are published.
var roundings = map[string]model.Rounding{
	"CVRP": model.RoundingNearest, "TSP": model.RoundingNearest, "ATSP": model.RoundingNearest,
	"VRPTW": model.RoundingDownTenth, "PCVRPTW": model.RoundingDownTenth, "MTVRPTWR": model.RoundingDownTenth,
	"CVRPTW": model.RoundingNone, "ACVRP": model.RoundingNone, "DCVRP": model.RoundingNone, "HFVRP": model.RoundingNone,
	"MDVRP": model.RoundingNone, "MDVRPTW": model.RoundingNone, "SDVRPTW": model.RoundingNone,
}

var signature = regexp.MustCompile(`(?im)(^|\r)\s*(DIMENSION\s*:\s*\d+|[A-Z_]+_SECTION[\s:]*)\s*($|\r)`)

// Detect reports whether a file's beginning is in this format.
func Detect(head string) bool { return signature.MatchString(head) }

// Read returns the file's problem. Node 1 becomes location "0".
func Read(text string, limits model.Limits) (*model.Problem, []model.Fault, error) {
	in := parse(textfile.New(text, limits))
	in.checkHeaders()
	if in.Failed() {
		return in.Finish(nil)
	}
	nodes := in.count("DIMENSION", in.Limits.Locations, 0)
	depots := in.depots(nodes)
	vehicles := nodes - len(depots)
	if strings.HasSuffix(in.keyword("TYPE"), "TSP") {
		vehicles = 1
	}
	vehicles = in.count("VEHICLES", textfile.MaxUnits, vehicles)
	in.Count(in.lineOf("DIMENSION"), "the number of customers", float64(max(nodes-len(depots), 0)), in.Limits.Jobs)
	if in.checkRows(nodes, vehicles); in.Failed() {
		return in.Finish(nil)
	}
	problem := &model.Problem{Name: in.headers["NAME"].text}
	in.addTravel(problem, nodes)
	skills := in.skillsOfNodes(nodes, vehicles)
	for node := 0; node < nodes && !in.Failed(); node++ {
		if depots[node] {
			in.checkDepot(node)
		} else {
			problem.Orders = append(problem.Orders, in.order(node, skills, document.Element("/orders", len(problem.Orders))))
		}
	}
	in.addFleet(problem, vehicles, depots, skills)
	problem, warnings, err := in.Finish(problem)
	return problem, append(warnings, in.roundingWarnings(problem)...), err
}

func (in *instance) checkHeaders() {
	for _, name := range []string{"TYPE", "DIMENSION"} {
		if !in.has(name) {
			in.Fail(0, "the header %s is missing", name)
		}
	}
	kind := in.keyword("TYPE")
	if _, known := roundings[kind]; !known && in.has("TYPE") {
		in.Refuse(in.lineOf("TYPE"), "the type %.40q is not supported; these are: %s", kind, strings.Join(slices.Sorted(maps.Keys(roundings)), ", "))
	}
	for _, name := range slices.Sorted(maps.Keys(in.headers)) {
		if layouts[name].values == 1 || name == "DIMENSION" || name == "VEHICLES" || name == "DISTANCE" {
			in.Number(in.headers[name].line, in.headers[name].text)
		}
	}
	for _, name := range []string{"VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST"} {
		if in.has(name) && kind != "HFVRP" {
			in.Refuse(in.lineOf(name), "%s is supported only for the type HFVRP, where it is in hundredths", name)
		}
	}
	if in.has("DISTANCE") && (in.has("TIME_WINDOW") || in.has("VEHICLES_MAX_DURATION")) {
		in.Refuse(in.lineOf("DISTANCE"), "DISTANCE is ambiguous here: write VEHICLES_MAX_DURATION or VEHICLES_MAX_DISTANCE")
	}
	// A file that was cut short would otherwise read as an easier problem.
	if !in.has("DEMAND") && !strings.HasSuffix(kind, "TSP") && kind != "" && !in.Failed() {
		in.Fail(in.lineOf("TYPE"), "the type %s needs a DEMAND_SECTION", kind)
	}
	if !in.has("TIME_WINDOW") && strings.Contains(kind, "TW") && !in.Failed() {
		in.Fail(in.lineOf("TYPE"), "the type %s needs a TIME_WINDOW_SECTION", kind)
	}
}

func (in *instance) count(name string, limit, fallback int) int {
	if r := in.row(name, 0); r.values != nil {
		return in.Count(r.line, name, r.values[0], limit)
	}
	return fallback
}

// node returns the index of the node with a number. After a fault it returns 0.
func (in *instance) node(line int, number float64, nodes int) int {
	if number < 1 || number > float64(nodes) || number != float64(int(number)) {
		in.Fail(line, "there is no node %s: they are numbered from 1 to %d", document.Number(number), nodes)
		return 0
	}
	return int(number) - 1
}

func (in *instance) depots(nodes int) map[int]bool {
	depots := map[int]bool{}
	if s := in.sections["DEPOT"]; s != nil {
		for i, number := range s.flat {
			if number != -1 || i != len(s.flat)-1 {
				depots[in.node(s.line, number, nodes)] = true
			}
		}
	}
	if len(depots) == 0 {
		depots[in.node(in.lineOf("DIMENSION"), 1, nodes)] = true
	}
	return depots
}

func (in *instance) checkDepot(node int) {
	for _, name := range []string{"DEMAND", "SERVICE_TIME", "PRIZE", "RELEASE_TIME"} {
		if s := in.sections[name]; s != nil && s.rows[node].values[0] != 0 {
			in.Refuse(s.rows[node].line, "node %d is a depot, so its %s must be 0", node+1, name)
		}
	}
}

func (in *instance) window(node int, pointer string) (window model.Window, found bool) {
	r := in.row("TIME_WINDOW", node)
	if r.values == nil {
		return window, false
	}
	in.Mark(r.line, "%s", pointer)
	return textfile.Window(r.values[0], r.values[1]), true
}

func (in *instance) order(node int, skills []string, pointer string) model.Order {
	order := textfile.OrderAt(node)
	if demand := in.value("DEMAND", node, pointer+"/delivery"); demand != nil {
		order.Delivery = textfile.Units(*demand)
	}
	if service := in.value("SERVICE_TIME", node, pointer+"/service"); service != nil {
		order.Service = *service
	}
	if release := in.value("RELEASE_TIME", node, pointer+"/release"); release != nil {
		order.Release = model.At(*release)
	}
	if window, found := in.window(node, pointer+"/windows"); found {
		order.Windows = []model.Window{window}
	}
	if order.Penalty = in.value("PRIZE", node, pointer+"/penalty"); skills != nil {
		order.Skills = []string{skills[node]}
	}
	return order
}
