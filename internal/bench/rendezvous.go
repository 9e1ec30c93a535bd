package bench

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"time"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
)

func init() {
	register(Set{
		Name: "tspd", About: "One truck and one drone, with proved optima (Agatz, Bouman and Schmidt)",
		Instances: func(folder string) ([]Instance, error) { return tspdInstances(folder, "false") },
	})
	register(Set{
		Name: "tspd-revisits", About: "Those whose optimum revisits a customer, and so is only a lower bound",
		Instances: func(folder string) ([]Instance, error) { return tspdInstances(folder, "true") },
	})
	columns := []Column{
		rendezvousCount("served_by_assistants"), rendezvousCount("assistants_used"), rendezvousCount("capital"),
	}
	for _, size := range []struct {
		name, about string
		customers   []int
		seeds       int64
	}{{"rendezvous-small", "10 to 20", []int{10, 15, 20}, 4}, {"rendezvous", "50 to 200", []int{50, 100, 200}, 2}} {
		register(Set{
			Name: size.name, Columns: columns,
			About: "Generated: drones, robots and walkers, " + size.about +
				" customers (Deng, Amirjamshidi and Roorda)",
			Instances: func(string) ([]Instance, error) { return rendezvousInstances(size.customers, size.seeds), nil },
		})
	}
}

func tspdInstances(folder, revisits string) ([]Instance, error) {
	records, err := readRecords(filepath.Join(folder, "tspd.csv"), "instance", "nodes", "optimum")
	var instances []Instance
	for _, record := range records {
		if record["truck_revisits"] != revisits {
			continue
		}
		path := filepath.Join(folder, "tspd", record["instance"]+".txt")
		instances = append(instances, Instance{
			Name:      record["instance"],
			Group:     record["nodes"] + " nodes",
			Reference: record.Number("optimum"),
			Record:    record,
			TimeLimit: time.Second,
			Read:      func() (*model.Problem, error) { return readProblem(path, formats.Options{}) },
		})
	}
	return instances, err
}

// rendezvousInstances has the depot in the corner for odd seeds, and in the centre for even ones.
func rendezvousInstances(sizes []int, seeds int64) (instances []Instance) {
	for _, customers := range sizes {
		for _, preset := range []string{"drone", "robot", "walker"} {
			group := preset + "-" + strconv.Itoa(customers)
			for seed := int64(1); seed <= seeds; seed++ {
				arguments := []string{
					"rendezvous", "--customers=" + strconv.Itoa(customers), "--preset=" + preset,
					"--depot=" + [2]string{"centre", "corner"}[seed%2],
				}
				if preset == "drone" {
					arguments = append(arguments, "--pieces=1") // It could lift none of the small recipe's orders.
				}
				instances = append(instances, Instance{
					Name: fmt.Sprintf("%s-%d", group, seed), Group: group,
					Read: func() (*model.Problem, error) { return generate.FromArgs(arguments, seed) },
				})
			}
		}
	}
	return instances
}

func rendezvousCount(name string) Column {
	return Column{Name: name, Decimals: 1, Value: func(r Run) float64 {
		if count, ok := r.Solution.Stats.Counts[name]; ok {
			return count
		}
		return math.NaN()
	}}
}
