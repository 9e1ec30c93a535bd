package generate

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("city",
		"A carrier's day in a city: homes, shops and offices, served by vans, chilled vans and cargo bikes.", &City{})
}

// City is a parcel carrier's day. Orders gather in districts around a centre, and the depot lies at the edge of town.
type City struct {
	Orders      int     `default:"200" help:"Number of orders."`
	Shipments   int     `default:"0" help:"Number of courier shipments from one door to another."`
	Lat         float64 `default:"45.4642" help:"Latitude of the centre."`
	Lon         float64 `default:"9.19" help:"Longitude of the centre."`
	RadiusKm    float64 `default:"6" help:"Radius of the city."`
	Vans        *int    `placeholder:"N" help:"Number of vans. By default there are enough."`
	CargoBikes  int     `default:"2" help:"Number of cargo bikes, which load at a hub in the centre."`
	WindowShare float64 `default:"0.4" help:"Share of homes that booked a time slot."`
	WindowHours int     `default:"2" help:"Length of such a slot."`
	Chilled     bool    `default:"true" negatable:"" help:"Grocers need a chilled van."`
	Breaks      bool    `default:"true" negatable:"" help:"Drivers take half an hour for lunch."`
}

const (
	cityOpens, cityCloses = 8, 17 // the hours of a shift
	jobsPerVan            = 35
)

// customerKind is one sort of address. The shares of all kinds add up to 1.
type customerKind struct {
	name           string
	share          float64
	mostParcels    int
	parcelKg       float64
	serviceMinutes float64
	opens, closes  int // hours; 0 for an address that takes deliveries all day
	chilled        bool
}

var customerKinds = []customerKind{
	{name: "Home", share: 0.62, mostParcels: 2, parcelKg: 3, serviceMinutes: 3},
	{name: "Office", share: 0.14, mostParcels: 5, parcelKg: 4, serviceMinutes: 6, opens: 9, closes: 16},
	{name: "Shop", share: 0.12, mostParcels: 8, parcelKg: 9, serviceMinutes: 7, opens: 9, closes: 13},
	{name: "Pharmacy", share: 0.04, mostParcels: 4, parcelKg: 5, serviceMinutes: 5, opens: 8, closes: 11},
	{name: "Grocer", share: 0.08, mostParcels: 6, parcelKg: 12, serviceMinutes: 9, opens: 8, closes: 12, chilled: true},
}

// Generate implements Recipe.
func (c *City) Generate(seed int64) (*model.Problem, error) {
	const mostJobs = 50_000
	if err := errors.Join(
		within("orders", c.Orders, 1, mostJobs), within("shipments", c.Shipments, 0, mostJobs),
		within("lat", c.Lat, -80, 80), within("lon", c.Lon, -180, 180), within("radius-km", c.RadiusKm, 0.1, 100),
		within("cargo-bikes", c.CargoBikes, 0, mostJobs), within("window-share", c.WindowShare, 0, 1),
		within("window-hours", c.WindowHours, 1, cityCloses-cityOpens-1),
	); err != nil {
		return nil, err
	}
	town := newTown(c, newRandom(seed))
	problem := &model.Problem{
		Name:      fmt.Sprintf("A city day of %d orders", c.Orders),
		Locations: []model.Location{town.location("depot", "Depot", -0.75, -0.55)},
		Profiles:  []model.Profile{{ID: "van", SpeedKmh: new(22.0), DetourFactor: new(1.35)}},
	}
	if c.CargoBikes > 0 {
		problem.Locations = append(problem.Locations, town.location("hub", "Bike hub", 0.05, 0.05))
		problem.Profiles = append(problem.Profiles, model.Profile{
			ID: "bike", SpeedKmh: new(15.0), DetourFactor: new(1.2),
		})
	}
	chilledOrders := 0
	for i := range c.Orders {
		order, place := c.order(town, fmt.Sprint(1001+i))
		problem.Orders = append(problem.Orders, order)
		problem.Locations = append(problem.Locations, place)
		chilledOrders += len(order.Skills)
	}
	for i := range c.Shipments {
		id := fmt.Sprintf("courier-%d", i+1)
		from, _ := town.address(id + "-from")
		to, _ := town.address(id + "-to")
		problem.Locations = append(problem.Locations, from, to)
		problem.Shipments = append(problem.Shipments, model.Shipment{
			Job:      model.Job{ID: id},
			Load:     model.Load{"kg": float64(1 + town.random.IntN(20)), "parcels": 1},
			Pickup:   model.Visit{Location: from.ID, Service: 180},
			Delivery: model.Visit{Location: to.ID, Service: 180},
		})
	}
	problem.Vehicles = c.fleet(chilledOrders)
	return problem, nil
}

func (c *City) order(town *town, id string) (model.Order, model.Location) {
	kind := pickKind(town.random)
	place, district := town.address(id)
	parcels := float64(1 + town.random.IntN(kind.mostParcels))
	order := model.Order{
		Job:      model.Job{ID: id, Name: kind.name + " " + id, Notes: map[string]string{"district": district}},
		Visit:    model.Visit{Location: id, Service: kind.serviceMinutes*60 + 20*parcels},
		Delivery: model.Load{"parcels": parcels, "kg": round(parcels*kind.parcelKg*(0.3+1.4*town.random.Float64()), 1)},
	}
	// Every draw is made whatever the flags, so that a study of one flag keeps the same addresses.
	returns := town.random.Float64()
	books := town.random.Float64()
	slot := town.random.Float64()
	if returns < 0.08 {
		order.Pickup = model.Load{"parcels": 1, "kg": kind.parcelKg}
	}
	if kind.opens > 0 {
		order.Windows = []model.Window{{Start: clockTime(kind.opens, 0), End: clockTime(kind.closes, 0)}}
	} else if books < c.WindowShare {
		opens := cityOpens + int(slot*float64(cityCloses-cityOpens-c.WindowHours))
		order.Windows = []model.Window{{Start: clockTime(opens, 0), End: clockTime(opens+c.WindowHours, 0)}}
	}
	if kind.chilled && c.Chilled {
		order.Skills = []string{"chilled"}
	}
	return order, place
}

func pickKind(random *rand.Rand) customerKind {
	draw := random.Float64()
	for _, kind := range customerKinds {
		draw -= kind.share
		if draw < 0 {
			return kind
		}
	}
	return customerKinds[0]
}

func (c *City) fleet(chilledOrders int) []model.Vehicle {
	vans := 1 + (c.Orders+2*c.Shipments)/jobsPerVan
	if c.Vans != nil {
		vans = *c.Vans
	}
	var fleet []model.Vehicle
	add := func(count int, base string, vehicle model.Vehicle) {
		if count == 0 {
			return
		}
		vehicle.Count = &count
		vehicle.Start = base
		vehicle.End = base
		vehicle.Shift = model.Window{Start: clockTime(cityOpens, 0), End: clockTime(cityCloses, 0)}
		if c.Breaks {
			vehicle.Breaks = []model.Break{
				{ID: "lunch", Duration: 1800, Window: model.Window{Start: clockTime(12, 0), End: clockTime(13, 30)}},
			}
		}
		fleet = append(fleet, vehicle)
	}
	add(vans, "depot", model.Vehicle{
		ID: "van", Profile: "van", Capacity: model.Load{"kg": 700, "parcels": 120},
		Costs: &model.Costs{Fixed: 45, PerKm: 0.32, PerHour: 24},
	})
	const chilledPerVan = 10 // Grocers take deliveries only in the morning.
	add((chilledOrders+chilledPerVan-1)/chilledPerVan, "depot", model.Vehicle{
		ID: "chilled-van", Profile: "van", Capacity: model.Load{"kg": 600, "parcels": 100}, Skills: []string{"chilled"},
		Costs: &model.Costs{Fixed: 60, PerKm: 0.4, PerHour: 24},
	})
	add(c.CargoBikes, "hub", model.Vehicle{
		ID: "cargo-bike", Profile: "bike", Capacity: model.Load{"kg": 150, "parcels": 40},
		Costs: &model.Costs{Fixed: 10, PerKm: 0.05, PerHour: 20},
	})
	return fleet
}

// town draws addresses. Its points are east and north of the centre, in units of the city's radius.
type town struct {
	city      *City
	random    *rand.Rand
	districts []district
}

type district struct {
	name                string
	east, north, spread float64
}

func newTown(city *City, random *rand.Rand) *town {
	centre := district{name: "Centre", spread: 0.16}
	t := &town{city: city, random: random, districts: []district{centre, centre, centre}} // It is three times as busy.
	for i, name := range []string{
		"East", "North-east", "North", "North-west", "West", "South-west", "South", "South-east",
	} {
		angle := (float64(i) + random.Float64()/2 - 0.25) * math.Pi / 4
		reach := 0.45 + 0.35*random.Float64()
		t.districts = append(t.districts, district{
			name, reach * math.Cos(angle), reach * math.Sin(angle), 0.07 + 0.08*random.Float64(),
		})
	}
	return t
}

func (t *town) address(id string) (place model.Location, districtName string) {
	d := t.districts[t.random.IntN(len(t.districts))]
	return t.location(id, "", d.east+d.spread*t.random.NormFloat64(), d.north+d.spread*t.random.NormFloat64()), d.name
}

func (t *town) location(id, name string, east, north float64) model.Location {
	const kmPerDegree = 111.195
	degrees := t.city.RadiusKm / kmPerDegree
	lon := math.Remainder(t.city.Lon+east*degrees/math.Cos(t.city.Lat*math.Pi/180), 360)
	return model.Location{ID: id, Name: name, Lat: new(round(t.city.Lat+north*degrees, 5)), Lon: new(round(lon, 5))}
}
