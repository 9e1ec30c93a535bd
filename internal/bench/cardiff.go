package bench

import (
	"fmt"
	"math"
	"path/filepath"
	"time"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/model"
)

// cardiffSize is a row of Table 9 of Chen, Demir and Huang: their means over the twenty instances of one size.
type cardiffSize struct {
	customers               int
	paperCost, paperSeconds float64
	// timeLimit is a tenth of the paper's time, and at least a second.
	timeLimit time.Duration
}

func init() {
	for _, size := range []cardiffSize{
		{15, 125.70, 0.33, time.Second}, {25, 167.90, 2.41, time.Second}, {50, 243.08, 10.68, time.Second},
		{75, 318.67, 18.18, 1800 * time.Millisecond}, {100, 351.99, 36.55, 3600 * time.Millisecond},
		{150, 468.05, 67.89, 6800 * time.Millisecond}, {200, 527.09, 98.71, 10 * time.Second},
	} {
		register(Set{
			Name: fmt.Sprint("cardiff", size.customers),
			About: fmt.Sprintf("Vans with robots, %d customers (Chen, Demir and Huang, Tables 7 and 9)",
				size.customers),
			Instances: size.instances,
			Columns: []Column{
				{
					Name:     "by_robots",
					Decimals: 1,
					Value:    func(r Run) float64 { return r.Solution.Stats.Counts["served_by_assistants"] },
				},
				{Name: "paper_mean", Decimals: 2, Value: func(Run) float64 { return size.paperCost }},
				{Name: "paper_mean_seconds", Decimals: 1, Value: func(Run) float64 { return size.paperSeconds }},
			},
		})
	}
}

// instances have a reference only at the sizes for which the paper lists them one by one.
func (s cardiffSize) instances(folder string) ([]Instance, error) {
	records, err := readRecords(filepath.Join(folder, "cardiff.csv"), "instance", "best")
	instances := make([]Instance, 20)
	for i := range instances {
		name := fmt.Sprintf("Cardiff%d_%02d", s.customers, i+1)
		instances[i] = Instance{
			Name: name, Reference: math.NaN(), TimeLimit: s.timeLimit,
			Read: func() (*model.Problem, error) {
				return readProblem(filepath.Join(folder, "cardiff", name+".txt"), formats.Options{})
			},
		}
		for _, record := range records {
			if record["instance"] == name {
				instances[i].Reference = record.Number("best")
			}
		}
	}
	return instances, err
}
