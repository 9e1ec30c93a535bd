package generate

import (
	"errors"
	"fmt"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("crowd-city",
		"A carrier's day in a city, with gig drivers whose turnout is known from past days.", &CrowdCity{})
}

// CrowdCity adds drivers who take a block of work in their own cars to a city day.
type CrowdCity struct {
	City         `embed:""`
	Drivers      int     `default:"5" help:"Mean number of drivers who turn up."`
	Days         int     `default:"30" help:"Number of past days in the record of turnout."`
	BackupFactor float64 `default:"1.5" help:"Multiplies the cost of a van that is hired on the day."`
}

// Generate implements Recipe.
func (c *CrowdCity) Generate(seed int64) (*model.Problem, error) {
	if err := errors.Join(
		within("drivers", c.Drivers, 0, 1000), within("days", c.Days, 1, 1000), within("backup-factor",
			c.BackupFactor, 0, 1000),
	); err != nil {
		return nil, err
	}
	if c.Vans != nil && *c.Vans == 0 {
		return nil, errors.New("--vans must be at least 1, since backup vans are of the same kind")
	}
	problem, err := c.City.Generate(seed)
	if err != nil {
		return nil, err
	}
	problem.Name = fmt.Sprintf("A city day of %d orders, with crowd drivers", c.Orders)
	problem.Crowd = &model.Crowd{
		Vehicle: model.Vehicle{
			ID: "car", Profile: "van", Start: "depot", // Drivers go home from their last stop.
			Shift:    model.Window{Start: clockTime(cityOpens, 0), End: clockTime(cityCloses, 0)},
			Capacity: model.Load{"kg": 200, "parcels": 40}, MaxDuration: new(4 * 3600.0),
			Costs: &model.Costs{Fixed: 6, PerKm: 0.2, PerHour: 17},
		},
		BackupVehicle: "van", BackupFactor: new(c.BackupFactor), Supply: model.Supply{History: c.turnout(seed)},
	}
	return problem, nil
}

// turnout draws each past day from a pool of four times the mean. One day in five is wet, and halves the chances.
func (c *CrowdCity) turnout(seed int64) []int {
	const wetShare, dryChance = 0.2, 0.25 / 0.9
	random := newRandom(seed)
	history := make([]int, c.Days)
	for day := range history {
		chance := dryChance
		if random.Float64() < wetShare {
			chance /= 2
		}
		for range 4 * c.Drivers {
			if random.Float64() < chance {
				history[day]++
			}
		}
	}
	return history
}
