package bench

import (
	"path/filepath"
	"time"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
)

func init() {
	columns := []Column{
		recorded("paper_seconds", "paper_seconds", 1),
		{Name: "crowd_routes", Decimals: 2, Value: crowdRoutes},
		recorded("paper_crowd_routes", "crowd_routes", 2),
		{
			Name:     "van_routes",
			Decimals: 2,
			Value:    func(r Run) float64 { return float64(len(r.Solution.Routes)) - crowdRoutes(r) },
		},
		recorded("paper_van_routes", "van_routes", 2),
	}
	for _, table := range []struct {
		number, customers string
		timeLimit         time.Duration
	}{{"5", "25", time.Second}, {"6", "50", 3 * time.Second}, {"7", "100", 10 * time.Second}} {
		register(Set{
			Name: "crowd" + table.customers, Columns: columns,
			About: "Crowd drivers, " + table.customers + " customers (Torres, Gendreau and Rei, Table " +
				table.number + ")",
			Instances: func(folder string) ([]Instance, error) {
				return crowdInstances(folder, table.customers, table.timeLimit)
			},
		})
	}
}

func crowdInstances(folder, customers string, timeLimit time.Duration) ([]Instance, error) {
	records, err := readRecords(filepath.Join(folder, "crowd.csv"), "instance", "customers", "optimum", "paper_seconds",
		"crowd_routes", "van_routes")
	var instances []Instance
	for _, record := range records {
		if record["customers"] != customers {
			continue
		}
		arguments := []string{
			"crowd", "--customers=" + customers, "--", filepath.Join(folder, "solomon", record["instance"]+".txt"),
		}
		instances = append(instances, Instance{
			Name: record["instance"], Reference: record.Number("optimum"), Record: record, TimeLimit: timeLimit,
			Read: func() (*model.Problem, error) { return generate.FromArgs(arguments, 1) },
		})
	}
	return instances, err
}

func crowdRoutes(r Run) (count float64) {
	for _, route := range r.Solution.Routes {
		count += oneIf(route.CrowdRank > 0)
	}
	return count
}
