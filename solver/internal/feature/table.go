package feature

import (
	"slices"

	"github.com/lastleg/lastleg/model"
)

// mode is what the methods of one variant honour.
type mode struct {
	variant model.Variant
	methods []method
	// exceptions hold for every method.
	exceptions []exception
}

// method lists the features that an algorithm honours, and the cases in which it doesn't after all.
type method struct {
	name       model.Method
	honours    []Feature
	exceptions []exception
}

// common is what every method of every mode honours. A new rule belongs here only once that is true of it.
var common = []Feature{
	ServiceByType, Skills, Pinning, OpenRoutes, SpeedFactor,
	MaxDuration, MaxDistance, MaxDriving, MaxStops, DurationCost, WaitingCost, ServiceCost,
}

// The lists that several methods share, because they run the same code. Parking has no effect without assistants,
// and reading a problem warns of that.
var (
	standardSearch = with(common,
		Shipments, Pickups, Release, SeveralWindows, Lateness, Setup, Penalties, Priority, Breaks, Reloads,
		InitialRoutes, Locks, CostMatrices, RoadNetwork, Parking)
	branchAndPrice = with(common,
		Pickups, SeveralWindows, Setup, Penalties, Priority, InitialRoutes, CostMatrices, Parking)
	sameStopSearch = with(common,
		Assistants, Pickups, Release, Penalties, Priority, AssistantOnly,
		InitialRoutes, Locks, CostMatrices, RoadNetwork, Parking)
	autonomousSearch = with(common,
		Autonomous, Shipments, Pickups, Release, SeveralWindows, Lateness, Setup, Penalties, Priority, Breaks, Reloads,
		InitialRoutes, RoadNetwork, Parking)
)

// table says what each mode and method honours. All else is refused.
var table = []mode{
	{
		variant:    model.VariantStandard,
		exceptions: []exception{costMatrixOnRoads},
		methods: []method{
			{name: model.MethodSearch, honours: standardSearch},
			{
				name:       model.MethodExact,
				honours:    with(branchAndPrice, RoadNetwork),
				exceptions: []exception{durationWithWaiting, setupAtSharedLocation, mixedPickups, choiceOfRoads},
			},
		},
	},
	{
		variant:    model.VariantCrowd,
		exceptions: []exception{costMatrixOnRoads, distanceOnFixedPaths},
		methods: []method{
			{name: model.MethodSearch, honours: with(standardSearch, Crowd)},
			{
				name:       model.MethodExact,
				honours:    with(branchAndPrice, Crowd),
				exceptions: []exception{durationWithWaiting, setupAtSharedLocation, mixedPickups},
			},
		},
	},
	{
		variant:    model.VariantOccasional,
		exceptions: []exception{locksOnDrivers},
		methods: []method{
			{
				name: model.MethodSearch,
				honours: with(common,
					OccasionalDrivers, Pickups, Release, SeveralWindows, Lateness, Setup, Penalties, Priority,
					InitialRoutes, Locks, CostMatrices),
			},
			{
				name: model.MethodExact,
				honours: with(common, OccasionalDrivers, SeveralWindows, Setup, Penalties,
					InitialRoutes, CostMatrices),
				exceptions: []exception{durationWithWindows},
			},
		},
	},
	{
		variant:    model.VariantSameStop,
		exceptions: []exception{costMatrixOnRoads, distanceOnFixedPaths},
		methods: []method{
			{name: model.MethodSearch, honours: sameStopSearch},
			{name: model.MethodALNS, honours: sameStopSearch},
			{
				name: model.MethodExact,
				honours: with(common,
					Assistants, Pickups, Release, Penalties, Priority, AssistantOnly,
					InitialRoutes, CostMatrices, Parking),
				exceptions: []exception{releaseWithEarlyLaunch},
			},
		},
	},
	{
		variant:    model.VariantRendezvous,
		exceptions: []exception{costMatrixOnRoads, distanceOnFixedPaths},
		methods: []method{
			{
				name: model.MethodSearch,
				honours: with(common,
					Assistants, Pickups, Release, SeveralWindows, Lateness, Penalties, Priority, AssistantOnly,
					CostMatrices, RoadNetwork, Parking),
			},
			{
				name: model.MethodGenetic,
				honours: with(common, Assistants, Pickups, SeveralWindows, Lateness, Priority,
					CostMatrices, RoadNetwork),
			},
			{
				name: model.MethodExact,
				honours: with(common,
					Assistants, Pickups, Release, Lateness, Penalties, Priority, AssistantOnly, CostMatrices, Parking),
			},
		},
	},
	{
		variant:    model.VariantAutonomous,
		exceptions: []exception{breaksWithoutDriver},
		methods: []method{
			{name: model.MethodSearch, honours: autonomousSearch},
			{name: model.MethodTwoPhase, honours: autonomousSearch},
			{
				name: model.MethodExact,
				honours: with(common,
					Autonomous, Pickups, Release, Penalties, Priority, InitialRoutes, RoadNetwork, Parking),
			},
		},
	},
}

func with(features []Feature, more ...Feature) []Feature { return slices.Concat(features, more) }

// modeOf returns a variant's row. A variant without one has no methods, and so honours nothing.
func modeOf(variant model.Variant) mode {
	for _, row := range table {
		if row.variant == variant {
			return row
		}
	}
	return mode{variant: variant}
}

// honours reports whether any method of the mode honours a feature.
func (m mode) honours(feature Feature) bool {
	return slices.ContainsFunc(m.methods, func(each method) bool { return slices.Contains(each.honours, feature) })
}

// method returns the method of this name. One that the mode lacks honours nothing.
func (m mode) method(name model.Method) (found method, ok bool) {
	for _, each := range m.methods {
		if each.name == name {
			return each, true
		}
	}
	return method{}, false
}

// Methods returns the names of a variant's methods, in alphabetical order.
func Methods(variant model.Variant) []model.Method {
	var names []model.Method
	for _, each := range modeOf(variant).methods {
		names = append(names, each.name)
	}
	slices.Sort(names)
	return names
}

// Unhonoured returns the features that no method of a variant honours.
func Unhonoured(variant model.Variant) []Feature {
	return slices.DeleteFunc(slices.Clone(all), modeOf(variant).honours)
}

// UnhonouredBy returns the features that one method of a variant doesn't honour.
func UnhonouredBy(variant model.Variant, name model.Method) []Feature {
	found, _ := modeOf(variant).method(name)
	return slices.DeleteFunc(slices.Clone(all), func(each Feature) bool { return slices.Contains(found.honours, each) })
}
