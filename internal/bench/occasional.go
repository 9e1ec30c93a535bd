package bench

import (
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
)

func init() {
	columns := []Column{
		{
			Name:     "by_drivers",
			Decimals: 2,
			Value:    func(r Run) float64 { return r.Solution.Stats.Counts["served_by_drivers"] },
		},
	}
	register(Set{
		Name: "occasional", About: "Occasional drivers, 5 to 10 customers, with optima found by enumeration",
		Instances: occasionalOptima, Columns: columns,
	})
	for _, name := range []string{"without_drivers", "no_risk", "medium_risk", "high_risk"} {
		columns = append(columns, Column{
			Name: "saving_" + name, Decimals: 1, Value: func(r Run) float64 { return occasionalSaving(r, name) },
		})
	}
	register(Set{
		Name: "occasional-paper",
		About: "Occasional drivers, 24 generated days of the sizes of Dahle, Andersson and Christiansen (5, " +
			"10 and 15 customers)",
		Instances: func(string) ([]Instance, error) { return occasionalDays(5, 10, 15), nil },
		Columns:   columns,
	})
	register(Set{
		Name: "occasional-large", About: "Occasional drivers, 24 generated days of 20, 25 and 30 customers",
		Instances: func(string) ([]Instance, error) { return occasionalDays(20, 25, 30), nil }, Columns: columns,
	})
}

func occasionalOptima(folder string) ([]Instance, error) {
	records, err := readRecords(filepath.Join(folder, "occasional.csv"), "customers", "drivers", "seed", "optimum")
	var instances []Instance
	for _, record := range records {
		instance := occasionalDay(int(record.Number("customers")), int(record.Number("drivers")),
			int64(record.Number("seed")))
		instance.Reference = record.Number("optimum")
		instance.Record = record
		instances = append(instances, instance)
	}
	return instances, err
}

// occasionalDays follows the paper: four sets of customers, of which each size takes the first, with two and three
// drivers.
func occasionalDays(sizes ...int) (instances []Instance) {
	for _, customers := range sizes {
		for _, drivers := range []int{2, 3} {
			for seed := range int64(4) {
				instances = append(instances, occasionalDay(customers, drivers, seed+1))
			}
		}
	}
	return instances
}

func occasionalDay(customers, drivers int, seed int64) Instance {
	arguments := []string{"occasional", fmt.Sprint("--customers=", customers), fmt.Sprint("--drivers=", drivers)}
	return Instance{
		Name:      fmt.Sprintf("occasional-%d-%d-%d", customers, drivers, seed),
		Group:     fmt.Sprint(customers, " customers"),
		TimeLimit: 2 * time.Second,
		Read:      func() (*model.Problem, error) { return generate.FromArgs(arguments, seed) },
	}
}

// occasionalSaving returns by how many percent the plan is cheaper than a baseline.
func occasionalSaving(r Run, name string) float64 {
	for _, baseline := range r.Solution.Baselines {
		if baseline.Name == name {
			return -gap(r.Solution.Cost, baseline.Cost)
		}
	}
	return math.NaN()
}
