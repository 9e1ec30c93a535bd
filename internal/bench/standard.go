package bench

import (
	"math"
	"path/filepath"
	"strings"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/model"
)

func init() {
	for _, set := range []Set{
		{Name: "x", About: "Capacities (Uchoa et al.)"},
		{Name: "x_more", About: "More of the same"},
		{Name: "windows", About: "Time windows, 1,000 customers (Gehring and Homberger)"},
		{Name: "windows_more", About: "More of the same"},
		{Name: "large", About: "3,000 to 30,000 customers (Arnold, Gendreau and Sörensen)"},
		{Name: "mixed_fleet", About: "Several kinds of vehicle (Pessoa, Sadykov and Uchoa)"},
		{Name: "depots", About: "Several depots (Cordeau and Laporte; Vidal et al.)"},
		{Name: "skills", About: "Customers that only some vehicles may serve (Cordeau and Laporte; Vidal et al.)"},
		{Name: "optional", About: "Prizes (PyVRP, on Gehring and Homberger)"},
		{Name: "reloads", About: "Several trips, with release times (Yang)"},
		{
			Name:    "shipments",
			About:   "Pickup and delivery: fewest vehicles, then distance (Li and Lim)",
			Cost:    fleetFirstCost,
			Columns: fleetColumns,
		},
	} {
		set.Instances = func(folder string) ([]Instance, error) { return standardInstances(folder, set.Name) }
		register(set)
	}
	register(Set{
		Name: "solomon", About: "Time windows, 100 customers (Solomon)", Instances: solomonInstances,
		Columns: []Column{
			{Name: "paper_gap_%", Decimals: 3, Value: func(r Run) float64 {
				return gap(r.Instance.Record.Number("paper_alns"), r.Instance.Reference)
			}},
			recorded("paper_seconds", "paper_alns_seconds", 1),
		},
	})
}

func fileInstance(path string, reference float64, record Record) Instance {
	return Instance{
		Name: stem(path), Reference: reference, Record: record,
		Read: func() (*model.Problem, error) { return readProblem(path, formats.Options{}) },
	}
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func standardInstances(folder, set string) ([]Instance, error) {
	records, err := readRecords(filepath.Join(folder, "standard.csv"), "file", "best", "vehicles")
	var instances []Instance
	for _, record := range records {
		if record["set"] == set {
			instances = append(instances,
				fileInstance(filepath.Join(folder, "standard", set, record["file"]), record.Number("best"), record))
		}
	}
	return instances, err
}

func solomonInstances(folder string) ([]Instance, error) {
	records, err := readRecords(filepath.Join(folder, "solomon.csv"), "instance", "optimum", "paper_alns",
		"paper_alns_seconds")
	instances := make([]Instance, len(records))
	for i, record := range records {
		instances[i] = fileInstance(filepath.Join(folder, "solomon", record["instance"]+".txt"),
			record.Number("optimum"), record)
		instances[i].Group = strings.TrimRight(record["instance"], "0123456789")
	}
	return instances, err
}

// fleetFirstCost is for references that rank by vehicles and then by distance: distances compare only at equal fleets.
func fleetFirstCost(r Run) float64 {
	switch extra := extraVehicles(r); {
	case math.IsNaN(extra):
		return r.Solution.Cost
	case extra == 0:
		return r.Solution.Distance
	}
	return math.NaN()
}

func extraVehicles(r Run) float64 {
	return float64(len(r.Solution.Routes)) - r.Instance.Record.Number("vehicles")
}

var fleetColumns = []Column{
	{Name: "extra_vehicles", Decimals: 2, Value: extraVehicles},
	{Name: "distance", Decimals: 2, Value: func(r Run) float64 {
		if math.IsNaN(extraVehicles(r)) {
			return math.NaN()
		}
		return r.Solution.Distance
	}},
}
