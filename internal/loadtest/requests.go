//go:build unix

package main

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
)

// must is for making requests, whose arguments are ours.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newCityDay(orders int, options model.Options) *model.Problem {
	problem := must(generate.FromArgs([]string{"city", "--orders=" + strconv.Itoa(orders)}, 1))
	problem.Options = options
	return problem
}

func encode(problem *model.Problem) []byte {
	var document bytes.Buffer
	must(0, problem.WriteJSON(&document))
	return document.Bytes()
}

func cityDay(orders int, options model.Options) []byte { return encode(newCityDay(orders, options)) }

// bulkyDay is quick to solve, and has notes that take about 130 KB when packed.
func bulkyDay() []byte {
	problem := newCityDay(10, model.Options{MaxIterations: new(int64(50))})
	for i := range 8 {
		var note strings.Builder
		for range 1000 {
			note.WriteString(rand.Text())
		}
		problem.Orders[i].Notes = map[string]string{"remark": note.String()}
	}
	return encode(problem)
}

// slowEvaluation asks for the timetable of one route, with eight breaks that may be taken almost anywhere.
func slowEvaluation(stops int) []byte {
	van := model.Vehicle{ID: "van", Costs: &model.Costs{PerHour: 20, PerKm: 1}}
	for i := range 8 {
		window := model.Window{Start: model.At(float64(100 * i)), End: model.At(float64(1800*stops - 50*i))}
		rest := model.Break{ID: fmt.Sprint(i), Duration: float64(60 + i), Always: true, Window: window}
		van.Breaks = append(van.Breaks, rest)
	}
	problem := &model.Problem{Vehicles: []model.Vehicle{van}}
	var route []model.StopRef
	for i := range stops {
		id := fmt.Sprint("stop", i)
		place := model.Location{ID: id, X: new(float64(i * 389 % 1000)), Y: new(float64(i * 613 % 997))}
		window := model.Window{Start: model.At(float64(600 * i)), End: model.At(float64(600*i + 300))}
		visit := model.Visit{Location: id, Windows: []model.Window{window}, LateCostPerHour: new(float64(1 + i%7))}
		problem.Locations = append(problem.Locations, place)
		problem.Orders = append(problem.Orders, model.Order{Job: model.Job{ID: id}, Visit: visit})
		route = append(route, model.StopRef{Type: model.StopOrder, ID: id})
	}
	const form = `{"problem":%s,"solution":{"routes":[{"vehicle":"van","stops":%s}]}}`
	return fmt.Appendf(nil, form, encode(problem), must(json.Marshal(route)))
}

// slowVROOMRequest keeps a solver busy for a minute.
func slowVROOMRequest() []byte {
	var jobs []string
	for i := range 1000 {
		lon, lat := 7+float64(i*389%1000)/1e4, 43+float64(i*613%997)/1e4
		jobs = append(jobs, fmt.Sprintf(`{"id":%d,"location":[%g,%g]}`, i+1, lon, lat))
	}
	const form = `{"vehicles":[{"id":1,"start":[7,43]}],"jobs":[%s],"options":{"l":60}}`
	return fmt.Appendf(nil, form, strings.Join(jobs, ","))
}
