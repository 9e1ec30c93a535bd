package roadnet

import (
	"math"
	"slices"
	"strconv"

	"github.com/lastleg/lastleg/model"
)

// Reduce returns a standard problem on matrices, in which every vehicle takes the path with this aim at its highest
// speed. It knows of no operators.
func (n *Network) Reduce(aim Aim) *model.Problem { return n.reduce(aim, aim, aim) }

// Relax returns a standard problem in which each leg costs what the cheapest path does, takes as long as the quickest,
// and is as long as the shortest. A route that breaks a rule there breaks it on the roads too.
func (n *Network) Relax() *model.Problem { return n.reduce(Cheapest, Quickest, Shortest) }

func (n *Network) reduce(price, time, length Aim) *model.Problem {
	reduced := *n.Problem
	// An empty network stays, to say that breaks come before their legs.
	reduced.RoadNetwork, reduced.Parking, reduced.Profiles, reduced.Locations = &model.RoadNetwork{}, nil, nil, nil
	for _, location := range n.Places {
		reduced.Locations = append(reduced.Locations, model.Location{ID: n.Problem.Locations[location].ID})
	}
	type key struct {
		price, time, length *Table
		charged             *Class
	}
	profiles := map[key]string{}
	reduced.Vehicles = slices.Clone(reduced.Vehicles)
	for i, c := range n.Classes {
		v, k := &reduced.Vehicles[i], key{n.Table(c, price), n.Table(c, time), n.Table(c, length), nil}
		costs := CostsOf(v)
		if c.Autonomous || k.price != k.time || k.price != k.length {
			k.charged, costs.PerKm, costs.PerDrivingHour = c, 0, 0
		}
		if _, known := profiles[k]; !known {
			profile := model.Profile{ID: strconv.Itoa(len(profiles)), Distances: k.length.Distance, Durations: k.time.Duration}
			if k.charged != nil {
				profile.Costs = c.charges(k.price, k.time)
			}
			profiles[k], reduced.Profiles = profile.ID, append(reduced.Profiles, profile)
		}
		v.Profile, v.Costs, v.Autonomous = profiles[k], &costs, nil
	}
	if len(reduced.Profiles) == 0 {
		reduced.Profiles = []model.Profile{{ID: "none", Durations: newMatrix(len(n.Places))}}
	}
	return &reduced
}

// charges returns what each path of one table costs, less what per_hour will add for the durations of another.
func (c *Class) charges(price, time *Table) model.Matrix {
	charges := newMatrix(len(price.Duration))
	for i, row := range charges {
		for j := range row {
			if row[j] = price.Duration[i][j]; !math.IsInf(row[j], 1) {
				timed := c.perDrivingSecond*price.pricedDuration[i][j] + c.perSecond*max(0, price.Duration[i][j]-time.Duration[i][j])
				row[j] = c.perMetre*price.pricedDistance[i][j] + timed/c.speedFactor
			}
		}
	}
	return charges
}
