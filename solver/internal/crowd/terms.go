package crowd

import (
	"maps"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

const (
	// Ranks whose chances differ by less than sameChance share a rankRun. If that leaves more than maxRungs, the search
	// shares rankRuns within closeChance, and the plan is priced rank by rank only afterwards.
	sameChance, closeChance = 1e-12, 0.02
	maxRungs                = 50
)

// rankRun is a run of ranks that are priced alike.
type rankRun struct {
	ranks    int
	fallback float64
}

func groupRanks(fallbacks []float64, tolerance float64) (rankRuns []rankRun) {
	for first := 0; first < len(fallbacks); {
		var r rankRun
		for _, chance := range fallbacks[first:] {
			if chance-fallbacks[first] > tolerance {
				break
			}
			r.ranks++
			r.fallback += chance
		}
		r.fallback /= float64(r.ranks)
		rankRuns, first = append(rankRuns, r), first+r.ranks
	}
	return rankRuns
}

// terms are the two ways in which a crowd route may be driven.
type terms struct {
	car, van *model.Vehicle
	// pay and hire are their rates, the van's without the factor.
	pay, hire model.Costs
	factor    float64
}

func termsOf(p *model.Problem) terms {
	isBackup := func(v model.Vehicle) bool { return v.ID == p.Crowd.BackupVehicle }
	t := terms{
		car:    &p.Crowd.Vehicle,
		van:    &p.Vehicles[slices.IndexFunc(p.Vehicles, isBackup)],
		factor: instance.Or(p.Crowd.BackupFactor, 1),
	}
	t.pay = costsOf(p, t.car)
	t.hire = costsOf(p, t.van)
	return t
}

func profileOf(p *model.Problem, v *model.Vehicle) *model.Profile {
	for i := range p.Profiles {
		if v.Profile == "" || v.Profile == p.Profiles[i].ID {
			return &p.Profiles[i]
		}
	}
	return nil
}

func hasCostMatrix(p *model.Problem, v *model.Vehicle) bool {
	profile := profileOf(p, v)
	return profile != nil && len(profile.Costs) > 0
}

func costsOf(p *model.Problem, v *model.Vehicle) model.Costs {
	if hasCostMatrix(p, v) {
		return instance.Or(v.Costs, model.Costs{})
	}
	return instance.Or(v.Costs, model.Costs{PerDrivingHour: 3600})
}

// blend is the expected value of what costs pay with a driver and hire with a van.
func (t *terms) blend(fallback, pay, hire float64) float64 {
	return (1-fallback)*pay + fallback*t.factor*hire
}

// vehicle returns the crowd's vehicle at a rankRun's expected rates, with only the room and skills that the van has
// too.
func (t *terms) vehicle(r rankRun) model.Vehicle {
	v, pay, hire := *t.car, &t.pay, &t.hire
	blend := func(pay, hire float64) float64 { return t.blend(r.fallback, pay, hire) }
	v.Count = &r.ranks
	v.Costs = &model.Costs{
		Fixed:   blend(pay.Fixed, hire.Fixed),
		PerKm:   blend(pay.PerKm, hire.PerKm),
		PerHour: blend(pay.PerHour, hire.PerHour),
		PerDrivingHour: blend(
			pay.PerDrivingHour,
			hire.PerDrivingHour,
		),
		PerWaitingHour: blend(pay.PerWaitingHour, hire.PerWaitingHour),
		PerServiceHour: blend(pay.PerServiceHour, hire.PerServiceHour),
	}
	v.Skills = slices.DeleteFunc(
		slices.Clone(v.Skills),
		func(skill string) bool { return !slices.Contains(t.van.Skills, skill) },
	)
	if len(v.Capacity) == 0 {
		v.Capacity = t.van.Capacity
	} else if len(t.van.Capacity) > 0 {
		v.Capacity = maps.Clone(v.Capacity)
		for name, room := range v.Capacity {
			v.Capacity[name] = min(room, t.van.Capacity[name])
		}
	}
	return v
}
