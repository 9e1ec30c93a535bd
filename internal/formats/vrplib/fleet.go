package vrplib

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

// skillsOfNodes gives each node one skill, named after the vehicles that may serve it, as in "0+1+4".
func (in *instance) skillsOfNodes(nodes, vehicles int) []string {
	s := in.sections["VEHICLES_ALLOWED_CLIENTS"]
	if s == nil {
		return nil
	}
	allowed := make([][]string, nodes)
	for k := range vehicles {
		for _, number := range s.rows[k].values {
			node := in.node(s.rows[k].line, number, nodes)
			allowed[node] = append(allowed[node], strconv.Itoa(k))
		}
	}
	skills := make([]string, nodes)
	for node := range skills {
		skills[node] = cmp.Or(strings.Join(slices.Compact(allowed[node]), "+"), "none")
	}
	return skills
}

// addFleet adds one vehicle for each run of identical ones.
func (in *instance) addFleet(problem *model.Problem, vehicles int, depots map[int]bool, skills []string) {
	if len(depots) > 1 && !in.has("VEHICLES_DEPOT") {
		in.Fail(in.lineOf("DEPOT"), "with several depots, a VEHICLES_DEPOT_SECTION must say where each vehicle is")
	}
	alike := vehicles
	for name := range in.sections {
		if layouts[name].ofVehicles {
			alike = 1
			in.Count(in.lineOf("VEHICLES"), "the number of separately described vehicles", float64(vehicles), in.Limits.Items)
		}
	}
	home := slices.Min(slices.Collect(maps.Keys(depots)))
	var last model.Vehicle
	for k := 0; k < vehicles && !in.Failed(); k += alike {
		types := len(problem.Vehicles)
		vehicle := in.vehicle(k, home, depots, skills, document.Element("/vehicles", types))
		if k > 0 && reflect.DeepEqual(vehicle, last) {
			*problem.Vehicles[types-1].Count += alike
			continue
		}
		last = vehicle
		vehicle.ID, vehicle.Count = fmt.Sprint("type", types), new(alike)
		problem.Vehicles = append(problem.Vehicles, vehicle)
	}
}

func (in *instance) depotsOfVehicle(name string, k int, depots map[int]bool) (nodes []int) {
	r := in.row(name, k)
	for _, number := range r.values {
		if node := int(number) - 1; depots[node] && number == float64(node+1) {
			nodes = append(nodes, node)
		} else {
			in.Fail(r.line, "node %s is not a depot", document.Number(number))
		}
	}
	return nodes
}

func (in *instance) vehicle(k, home int, depots map[int]bool, skills []string, pointer string) model.Vehicle {
	for _, node := range in.depotsOfVehicle("VEHICLES_DEPOT", k, depots) {
		home = node
	}
	vehicle := model.Vehicle{Start: textfile.ID(home), End: textfile.ID(home)}
	vehicle.Shift, _ = in.window(home, pointer+"/shift")
	if capacity := in.value("CAPACITY", k, pointer+"/capacity"); capacity != nil {
		vehicle.Capacity = textfile.Units(*capacity)
	}
	// DISTANCE bounds a route's length together with its service times.
	vehicle.MaxDuration = cmp.Or(in.value("VEHICLES_MAX_DURATION", k, pointer+"/max_duration"), in.value("DISTANCE", k, pointer+"/max_duration"))
	vehicle.MaxDistance = in.value("VEHICLES_MAX_DISTANCE", k, pointer+"/max_distance")
	for _, number := range in.row("VEHICLES_ALLOWED_CLIENTS", k).values {
		if node := int(number) - 1; !depots[node] {
			vehicle.Skills = append(vehicle.Skills, skills[node])
		}
	}
	slices.Sort(vehicle.Skills)
	vehicle.Skills = slices.Compact(vehicle.Skills)
	for _, node := range in.depotsOfVehicle("VEHICLES_RELOAD_DEPOT", k, depots) {
		vehicle.ReloadLocations = append(vehicle.ReloadLocations, textfile.ID(node))
	}
	switch in.keyword("TYPE") {
	case "MTVRPTWR":
		if !in.has("VEHICLES_RELOAD_DEPOT") {
			vehicle.ReloadLocations = []string{vehicle.Start}
		}
	case "HFVRP":
		// Both are in hundredths, and a unit of distance is a metre.
		fixed := cmp.Or(in.value("VEHICLES_FIXED_COST", k, pointer+"/costs/fixed"), new(0.0))
		perUnit := cmp.Or(in.value("VEHICLES_UNIT_DISTANCE_COST", k, pointer+"/costs/per_km"), new(100.0))
		vehicle.Costs = &model.Costs{Fixed: *fixed / 100, PerKm: *perUnit * 10}
	}
	return vehicle
}
