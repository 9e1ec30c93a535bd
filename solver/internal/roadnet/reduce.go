package roadnet

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// Reduce returns the problem on matrices, in which every vehicle takes the path with this aim at its highest
// speed. It knows of no operators.
func (n *Network) Reduce(aim Aim) *model.Problem { return n.reduce(aim, aim, aim) }

// Relax returns a standard problem in which each leg costs what the cheapest path does, takes as long as the quickest,
// and is as long as the shortest. A route that breaks a rule there breaks it on the roads too.
func (n *Network) Relax() *model.Problem { return n.reduce(Cheapest, Quickest, Shortest) }

func (n *Network) reduce(price, time, length Aim) *model.Problem {
	reduced := *n.Problem
	// An empty network stays, to say that breaks come before their legs.
	reduced.RoadNetwork = &model.RoadNetwork{}
	reduced.Profiles = nil
	reduced.Locations = nil
	for _, location := range n.Places {
		reduced.Locations = append(reduced.Locations, n.Problem.Locations[location])
	}
	if !hasAssistants(&reduced) {
		reduced.Parking = nil
	}
	type key struct {
		price, time, length *Table
		charged             *Class
	}
	profiles := map[key]string{}
	reduced.Vehicles = slices.Clone(reduced.Vehicles)
	if reduced.Crowd != nil {
		reduced.Crowd = new(*reduced.Crowd)
	}
	for i, v := range reduced.AllVehicles() {
		c := n.Classes[i]
		k := key{n.Table(c, price), n.Table(c, time), n.Table(c, length), nil}
		costs := CostsOf(v)
		if c.Autonomous || k.price != k.time || k.price != k.length {
			k.charged = c
			costs.PerKm = 0
			costs.PerDrivingHour = 0
		}
		if _, known := profiles[k]; !known {
			profile := model.Profile{
				ID: strconv.Itoa(len(profiles)), Distances: k.length.Distance, Durations: k.time.Duration,
			}
			if k.charged != nil {
				profile.Costs = c.charges(k.price, k.time)
			}
			profiles[k] = profile.ID
			reduced.Profiles = append(reduced.Profiles, profile)
		}
		if v.Assistants != nil {
			v.Assistants = new(*v.Assistants)
			v.Assistants.Profile = n.keepProfile(&reduced, cmp.Or(v.Assistants.Profile, v.Profile))
		}
		v.Profile = profiles[k]
		v.Costs = &costs
		v.Autonomous = nil
	}
	if len(reduced.Profiles) == 0 {
		reduced.Profiles = []model.Profile{{ID: "none", Durations: travel.NewMatrix(len(n.Places))}}
	}
	return &reduced
}

// keepProfile gives a reduced problem one of the original profiles, for assistants, which don't drive on the roads.
// It returns the profile's id there.
func (n *Network) keepProfile(reduced *model.Problem, id string) string {
	var profile model.Profile
	at := slices.IndexFunc(n.Problem.Profiles, func(p model.Profile) bool { return id == "" || p.ID == id })
	if at >= 0 {
		profile = n.Problem.Profiles[at]
	}
	profile.ID = "off-road " + profile.ID
	if !slices.ContainsFunc(reduced.Profiles, func(p model.Profile) bool { return p.ID == profile.ID }) {
		profile.Distances = travel.Between(profile.Distances, n.Places)
		profile.Durations = travel.Between(profile.Durations, n.Places)
		reduced.Profiles = append(reduced.Profiles, profile)
	}
	return profile.ID
}

// charges returns what each path of one table costs, less what per_hour will add for the durations of another.
func (c *Class) charges(price, time *Table) model.Matrix {
	charges := travel.NewMatrix(len(price.Duration))
	for i, row := range charges {
		for j := range row {
			row[j] = price.Duration[i][j]
			if !math.IsInf(row[j], 1) {
				timed := c.perDrivingSecond*price.pricedDuration[i][j] +
					c.perSecond*max(0, price.Duration[i][j]-time.Duration[i][j])
				row[j] = c.perMetre*price.pricedDistance[i][j] + timed/c.speedFactor
			}
		}
	}
	return charges
}
