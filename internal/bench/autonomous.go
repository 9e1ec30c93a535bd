package bench

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
)

func init() {
	register(Set{
		Name: "autonomous",
		About: "Autonomous vans on a road grid (Hu and Samaranayake, Table 3), against the " +
			"better of its two columns",
		Instances: autonomousInstances,
		Columns: []Column{
			{
				Name:     "gap_to_priority",
				Decimals: 2,
				Value: func(r Run) float64 {
					return gap(r.Solution.Cost, r.Instance.Record.Number("paper_priority"))
				},
			},
			recorded("all_human", "all_human", 1),
			{
				Name:     "autonomous_routes",
				Decimals: 2,
				Value:    func(r Run) float64 { return r.Solution.Stats.Counts["autonomous_routes"] },
			},
		},
	})
}

func autonomousInstances(folder string) ([]Instance, error) {
	records, err := readRecords(filepath.Join(folder, "autonomous.csv"), "instance", "horizon", "all_human",
		"paper_plain", "paper_priority")
	var instances []Instance
	for _, record := range records {
		name := record["instance"]
		arguments := []string{"autonomous", "--horizon=" + record["horizon"]}
		// An instance's name ends in the number of its vans.
		if vans, err := strconv.ParseFloat(name[strings.LastIndex(name, "k")+1:], 64); err == nil {
			arguments = append(arguments, "--operators="+strconv.Itoa(max(1, int(math.Round(vans/3)))))
		}
		arguments = append(arguments, "--", filepath.Join(folder, "augerat", name+".vrp"))
		instances = append(instances, Instance{
			Name:      name,
			Reference: min(record.Number("paper_plain"), record.Number("paper_priority")),
			Record:    record,
			TimeLimit: 10 * time.Second,
			Read:      func() (*model.Problem, error) { return generate.FromArgs(arguments, 1) },
		})
	}
	return instances, err
}
