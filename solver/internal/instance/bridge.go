package instance

import (
	"math"
	"slices"
)

// noWaySeconds is longer than any real leg. People write such a number for one that is missing.
const noWaySeconds = 1e6

// MissingShare returns about what share of the legs between tasks a vehicle lacks. Those that are only too far for its
// day don't count.
func (in *Instance) MissingShare(v *Vehicle) float64 {
	const samples = 40
	step, missing, legs := int32(1+in.Tasks/samples), 0, 0
	for from := int32(0); int(from) < in.Tasks; from += step {
		for to := range int32(in.Tasks) {
			legs++
			if v.Travel.At(from, to) >= noWaySeconds && !v.mayDrive(from, to) {
				missing++
			}
		}
	}
	return float64(missing) / float64(max(1, legs))
}

func (v *Vehicle) mayDrive(from, to int32) bool {
	seconds := v.Travel.At(from, to)
	return seconds <= min(v.MaxDuration, v.Latest-v.Earliest, math.MaxFloat64)
}

// Bridged returns the instance in which a vehicle can drive every leg: one that it couldn't takes no time or distance,
// and costs toll. Its nodes are the same. It returns nil if that would need more than a few stored tables.
func (in *Instance) Bridged(toll float64) *Instance {
	if len(in.Nodes) > MaxStoredNodes {
		return nil
	}
	const maxTables = 6
	type key struct {
		table, travel Table
		day, value    float64
	}
	bridged, tables := in.shallowCopy(), map[key]Table{}
	bridge := func(v *Vehicle, t Table, value float64) Table {
		k := key{t, v.Travel, min(v.MaxDuration, v.Latest-v.Earliest), value}
		if _, known := tables[k]; !known && len(tables) <= maxTables {
			g := &grid{size: t.size, blend: t.blend, locations: t.locations}
			g.store(func(from, to int32) float64 {
				if v.mayDrive(from, to) {
					return t.At(from, to)
				}
				return value
			})
			tables[k] = Table{g, 1}
		}
		return tables[k]
	}
	for i := range in.Vehicles {
		v, b := &in.Vehicles[i], &bridged.Vehicles[i]
		b.Cost = bridge(v, v.Cost, toll)
		b.Travel = bridge(v, v.Travel, 0)
		if v.Spec.MaxDistance != nil {
			b.Distance = bridge(v, v.Distance, 0)
		}
	}
	if len(tables) > maxTables {
		return nil
	}
	return bridged
}

// shallowCopy shares all but the list of vehicles. It can't make further tables.
func (in *Instance) shallowCopy() *Instance {
	return &Instance{
		Problem: in.Problem, Network: in.Network, Jobs: in.Jobs, Nodes: in.Nodes, Tasks: in.Tasks, Open: in.Open,
		Parking: in.Parking, Vehicles: slices.Clone(in.Vehicles), Loads: in.Loads, Near: in.Near, Points: in.Points,
		Slack: in.Slack, DrivingTieBreak: in.DrivingTieBreak,
	}
}
