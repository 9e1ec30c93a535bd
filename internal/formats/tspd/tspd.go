// Package tspd reads the instances of Agatz, Bouman and Schmidt, "Optimization Approaches for the Traveling Salesman
// Problem with Drone": one truck, one drone and one parcel a flight. The cost is the time until both are back.
package tspd

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

// unitSpeed is one unit a second, in km/h.
const unitSpeed = 3.6

var (
	comment = regexp.MustCompile(`(?s)/\*.*?\*/`)
	// restriction is a line such as #MAXFLY 10, in the restricted instances.
	restriction = regexp.MustCompile(`(?m)^\s*#(MAXFLY|NOVISIT)\b`)
)

// withoutComments keeps the lines' numbers.
func withoutComments(text string) string {
	return comment.ReplaceAllStringFunc(text, func(c string) string { return " " + strings.Repeat("\n", strings.Count(c, "\n")) })
}

// Detect reports whether a file's beginning is in this format.
func Detect(head string) bool {
	return restriction.MatchString(head) || slices.Equal(textfile.Shape(withoutComments(head), 4), []int{1, 1, 1, 3})
}

// Read returns the file's problem.
func Read(text string, limits model.Limits) (*model.Problem, []model.Fault, error) {
	file, problem := textfile.New(withoutComments(text), limits), &model.Problem{}
	// The files call it speed, but give the time that a unit of distance takes.
	for i, id := range []string{"truck", "drone"} {
		line := file.Expect("the " + id + "'s pace")
		if strings.HasPrefix(line.Text, "#") {
			file.Stop(model.CodeUnsupported, line.Number, "restrictions such as %.40q are not supported", line.Text)
		}
		file.Mark(line.Number, "/profiles/%d", i)
		problem.Profiles = append(problem.Profiles, model.Profile{ID: id, SpeedKmh: new(unitSpeed / file.Row(line, "the "+id+"'s pace")[0])})
	}
	line := file.Expect("the number of nodes")
	for node := range file.Count(line.Number, "the number of nodes", file.Row(line, "the number of nodes")[0], file.Limits.Jobs+1) {
		line = file.Expect("its last node")
		words := line.Words(3)
		if len(words) != 3 {
			file.Fail(line.Number, "expected x, y and a name, but found %.80q", line.Text)
			continue
		}
		file.AddLocation(problem, line.Number, file.Number(line.Number, words[0]), file.Number(line.Number, words[1]))
		if node > 0 {
			problem.Orders = append(problem.Orders, textfile.OrderAt(node))
		}
	}
	file.ExpectEnd("the nodes that it announces")
	problem.Vehicles = []model.Vehicle{{ID: "truck", Start: "0", End: "0", Costs: &model.Costs{PerHour: 3600},
		Assistants: &model.Assistants{Mode: model.ModeRendezvous, Profile: "drone", MaxStops: new(1), DepotLaunch: true}}}
	return file.Finish(problem)
}
