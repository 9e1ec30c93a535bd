package feature

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/model"
)

// Fields are written as "Type.Field", or as "Type.Field,Other" for several of one type.

// basics are the fields that every method honours, or that never reach one.
var basics = fields(
	"Problem.Name,Metadata,Locations,Profiles,Vehicles,Orders,Options",
	"Location.ID,Name,Lat,Lon,X,Y,Address",
	"Address.Line,Street,HouseNumber,Postcode,Town,Country",
	"Profile.ID,Distances,Durations,Provider,DetourFactor,Rounding,SpeedKmh",
	"Profile.HeightM,WidthM,LengthM,WeightT,SnapRadius",
	"Options.TimeLimit,MaxIterations,Seed,Threads,Method,Compare,Geometry,Geocoder,AcceptDoubtful",
	"Vehicle.ID,Name,UnitNames,Count,Type,Profile,Shift,Capacity,Skills,Costs,Capital",
	"Costs.Fixed,PerKm,PerDrivingHour",
	"Window.Start,End",
	"Job.ID,Name,Notes",
	"Visit.Location,Address,Service",
	"Order.Delivery",
)

// owned gives each feature the fields that signal it, and those that matter only once it is in use.
var owned = map[Feature]struct{ signals, details []string }{
	Shipments:      {fields("Problem.Shipments"), fields("Shipment.Load,Pickup,Delivery")},
	Pickups:        {signals: fields("Order.Pickup")},
	Release:        {signals: fields("Order.Release")},
	SeveralWindows: {signals: fields("Visit.Windows")},
	Lateness:       {signals: fields("Visit.LateCostPerHour")},
	Setup:          {signals: fields("Visit.Setup,SetupByType")},
	ServiceByType:  {signals: fields("Visit.ServiceByType")},
	Skills:         {signals: fields("Job.Skills")},
	Pinning:        {signals: fields("Job.Vehicles")},
	Penalties:      {signals: fields("Job.Penalty")},
	Priority:       {signals: fields("Job.Priority")},
	AssistantOnly:  {signals: fields("Order.ServedBy")},

	OpenRoutes:   {signals: fields("Vehicle.Start,End")},
	Breaks:       {fields("Vehicle.Breaks"), fields("Break.ID,Duration,Window,Windows,Always,MaxLoad")},
	Reloads:      {fields("Vehicle.ReloadLocations"), fields("Vehicle.ReloadService")},
	SpeedFactor:  {signals: fields("Vehicle.SpeedFactor")},
	MaxDuration:  {signals: fields("Vehicle.MaxDuration")},
	MaxDistance:  {signals: fields("Vehicle.MaxDistance")},
	MaxDriving:   {signals: fields("Vehicle.MaxDriving")},
	MaxStops:     {signals: fields("Vehicle.MaxStops")},
	DurationCost: {signals: fields("Costs.PerHour")},
	WaitingCost:  {signals: fields("Costs.PerWaitingHour")},
	ServiceCost:  {signals: fields("Costs.PerServiceHour")},

	InitialRoutes: {fields("Problem.InitialRoutes"), fields("InitialRoute.Vehicle,Stops", "StopRef.Type,ID")},
	Locks:         {signals: fields("InitialRoute.Locked")},
	CostMatrices:  {signals: fields("Profile.Costs")},
	RoadNetwork:   {fields("Problem.RoadNetwork"), fields("RoadNetwork.Edges", "Edge.From,To,Length,Duration,TwoWay")},
	Parking:       {signals: fields("Problem.Parking")},

	Crowd: {fields("Problem.Crowd"), fields(
		"Crowd.Vehicle,BackupVehicle,BackupFactor,Supply,Planned",
		"Supply.Pool,Probability,Distribution,History")},
	OccasionalDrivers: {fields("Problem.OccasionalDrivers"), fields(
		"OccasionalDrivers.RevealTime,PayFactor,Drivers,Scenarios,Goods,Committed",
		"Driver.Vehicle,Probability",
		"Scenario.Probability,Available")},
	Assistants: {fields("Vehicle.Assistants"), fields(
		"Assistants.Mode,Count,Profile,Capacity,ExtraCapacity,Radius,Range,MaxStops,MaxSorties,MaxWait",
		"Assistants.LaunchTime,RecoveryTime,DepotLaunch,Costs,Capital",
		"Order.AssistantService")},
	Autonomous: {fields("Vehicle.Autonomous"), fields(
		"Autonomous.EnabledCostFactor,OrdinaryCostFactor,MinTimeFactor,MaxTimeFactor,WaitAtStops,OperatorAtStops",
		"RoadNetwork.RemoteOperators",
		"Edge.AVEnabled,MinTimeFactor,MaxTimeFactor")},
}

func fields(lists ...string) []string {
	var names []string
	for _, list := range lists {
		owner, members, _ := strings.Cut(list, ".")
		for member := range strings.SplitSeq(members, ",") {
			names = append(names, owner+"."+member)
		}
	}
	return names
}

// modelFields returns every field that a problem can hold, by name. A time is one value, and a route is a result.
func modelFields() map[string]reflect.StructField {
	found := map[string]reflect.StructField{}
	var add func(reflect.Type)
	add = func(t reflect.Type) {
		for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Map {
			t = t.Elem()
		}
		if t.Kind() != reflect.Struct || t == reflect.TypeFor[model.Time]() || t == reflect.TypeFor[model.Route]() {
			return
		}
		for field := range t.Fields() {
			if !field.IsExported() {
				continue
			}
			if !field.Anonymous {
				found[t.Name()+"."+field.Name] = field
			}
			add(field.Type)
		}
	}
	add(reflect.TypeFor[model.Problem]())
	return found
}

func TestEveryFieldOfTheModelBelongsToOneFeature(t *testing.T) {
	claimed := slices.Clone(basics)
	for _, own := range owned {
		claimed = slices.Concat(claimed, own.signals, own.details)
	}
	unclaimed := modelFields()
	for _, name := range claimed {
		if _, ok := unclaimed[name]; !ok {
			t.Errorf("%s is claimed twice, or is no field of the model", name)
		}
		delete(unclaimed, name)
	}
	for name := range unclaimed {
		t.Errorf("%s belongs to no feature, so every method would ignore it in silence: see doc.go", name)
	}
}

func TestEveryFeatureIsFoundByItsFields(t *testing.T) {
	if len(owned) != len(all) {
		t.Errorf("%d features have fields, and %d are listed in all", len(owned), len(all))
	}
	for _, feature := range all {
		if len(owned[feature].signals) == 0 {
			t.Errorf("no field signals %s", feature)
		}
		if Uses(plainProblem(), feature) {
			t.Errorf("a plain problem uses %s", feature)
		}
		for _, name := range owned[feature].signals {
			if !Uses(problemWith(name), feature) {
				t.Errorf("setting %s doesn't show as %s", name, feature)
			}
		}
	}
}

func plainProblem() *model.Problem {
	return &model.Problem{
		Profiles: []model.Profile{{ID: "road"}},
		Vehicles: []model.Vehicle{{ID: "van", Start: "depot", End: "depot", Costs: &model.Costs{}}},
		Orders:   []model.Order{{Visit: model.Visit{Location: "door"}}},
	}
}

// problemWith returns a plain problem in which one field signals its feature.
func problemWith(name string) *model.Problem {
	p := plainProblem()
	owner, member, _ := strings.Cut(name, ".")
	if owner == "InitialRoute" {
		p.InitialRoutes = []model.InitialRoute{{Vehicle: "van"}}
		change(reflect.ValueOf(&p.InitialRoutes[0]).Elem().FieldByName(member))
		return p
	}
	owners := map[string]any{
		"Problem": p, "Profile": &p.Profiles[0], "Vehicle": &p.Vehicles[0], "Costs": p.Vehicles[0].Costs,
		"Order": &p.Orders[0], "Job": &p.Orders[0].Job, "Visit": &p.Orders[0].Visit,
	}
	change(reflect.ValueOf(owners[owner]).Elem().FieldByName(member))
	if p.OccasionalDrivers != nil {
		p.OccasionalDrivers.Drivers = []model.Driver{{Vehicle: model.Vehicle{ID: "driver", Start: "shop", End: "home"}}}
	}
	return p
}

// change gives a field two of whatever it holds. Text is cleared if it is set, and otherwise asks for an assistant.
func change(field reflect.Value) {
	switch field.Kind() {
	case reflect.Pointer:
		field.Set(reflect.New(field.Type().Elem()))
		change(field.Elem())
	case reflect.Slice:
		field.Set(reflect.MakeSlice(field.Type(), 2, 2))
	case reflect.Map:
		field.Set(reflect.MakeMap(field.Type()))
		field.SetMapIndex(reflect.ValueOf("kg"), reflect.ValueOf(2.0))
	case reflect.Float64:
		field.SetFloat(2)
	case reflect.Int:
		field.SetInt(2)
	case reflect.Bool:
		field.SetBool(true)
	case reflect.String:
		if field.IsZero() {
			field.SetString(string(model.ServedByAssistant))
		} else {
			field.SetZero()
		}
	}
}
