package web

import (
	"fmt"

	"github.com/lastleg/lastleg/examples"
	"github.com/lastleg/lastleg/model"
)

// example describes a problem that the page offers.
type example struct {
	File    string        `json:"file"`
	Name    string        `json:"name"`
	Variant model.Variant `json:"variant"`
	Orders  int           `json:"orders"`
	data    []byte
}

func readExamples() ([]example, error) {
	entries, err := examples.Problems.ReadDir(".")
	if err != nil {
		return nil, err
	}
	var all []example
	for _, entry := range entries {
		data, err := examples.Problems.ReadFile(entry.Name())
		if err != nil {
			return nil, err
		}
		problem, _, err := model.ReadProblem(data, model.DefaultLimits())
		if err != nil {
			return nil, fmt.Errorf("the example %s: %w", entry.Name(), err)
		}
		all = append(all, example{
			File: entry.Name(), Name: problem.Name, Variant: problem.Variant(),
			Orders: len(problem.Orders) + len(problem.Shipments), data: data,
		})
	}
	return all, nil
}
