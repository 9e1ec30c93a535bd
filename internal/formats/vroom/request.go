package vroom

import "strconv"

// The types of this file are VROOM's request, as its docs/API.md describes it.

type input struct {
	Vehicles  []vehicle           `json:"vehicles" rule:"required" limit:"Vehicles"`
	Jobs      []job               `json:"jobs" limit:"Jobs"`
	Shipments []shipment          `json:"shipments" limit:"Jobs"`
	Matrices  map[string]matrices `json:"matrices" limit:"Profiles"`
	// Matrix is the older way to give the durations of the profile "car".
	Matrix  [][]float64 `json:"matrix" limit:"MatrixSide"`
	Options flags       `json:"options"`
}

type matrices struct {
	Durations [][]float64 `json:"durations" limit:"MatrixSide"`
	Distances [][]float64 `json:"distances" limit:"MatrixSide"`
	Costs     [][]float64 `json:"costs" limit:"MatrixSide"`
}

type (
	// coordinates are longitude, then latitude. VROOM ignores a third number.
	coordinates []float64
	window      [2]float64
	amounts     []float64
)

// task is a job, a pickup or a delivery.
type task struct {
	ID             *uint64            `json:"id" rule:"required"`
	Description    string             `json:"description" rule:"text"`
	Location       coordinates        `json:"location" rule:"signed"`
	LocationIndex  *int               `json:"location_index"`
	Setup          float64            `json:"setup"`
	Service        float64            `json:"service"`
	SetupPerType   map[string]float64 `json:"setup_per_type"`
	ServicePerType map[string]float64 `json:"service_per_type"`
	TimeWindows    []window           `json:"time_windows" limit:"Windows"`

	// place is the index of its location in the problem.
	place int
}

// terms are what a job and a shipment have in common.
type terms struct {
	Skills   []uint64 `json:"skills" limit:"Skills"`
	Priority int      `json:"priority" rule:"max=100"`
	// Amount is a shipment's load. On a job it is the older name of Delivery.
	Amount amounts `json:"amount" limit:"Loads"`
}

type job struct {
	task
	terms
	Delivery amounts `json:"delivery" limit:"Loads"`
	Pickup   amounts `json:"pickup" limit:"Loads"`
}

type shipment struct {
	terms
	Pickup   task `json:"pickup" rule:"required"`
	Delivery task `json:"delivery" rule:"required"`
}

type vehicle struct {
	ID            *uint64     `json:"id" rule:"required"`
	Profile       string      `json:"profile" rule:"text"`
	Description   string      `json:"description" rule:"text"`
	Start         coordinates `json:"start" rule:"signed"`
	StartIndex    *int        `json:"start_index"`
	End           coordinates `json:"end" rule:"signed"`
	EndIndex      *int        `json:"end_index"`
	Capacity      amounts     `json:"capacity" limit:"Loads"`
	Costs         costs       `json:"costs"`
	Skills        []uint64    `json:"skills" limit:"Skills"`
	Type          string      `json:"type" rule:"text"`
	TimeWindow    *window     `json:"time_window"`
	Breaks        []rest      `json:"breaks" limit:"Breaks"`
	SpeedFactor   *float64    `json:"speed_factor" rule:"min=0.001,max=5"`
	MaxTasks      *int        `json:"max_tasks"`
	MaxTravelTime *float64    `json:"max_travel_time"`
	MaxDistance   *float64    `json:"max_distance"`
	Steps         []wish      `json:"steps"`

	// startPlace and endPlace are indices of the problem's locations, or nowhere.
	startPlace, endPlace int
}

type costs struct {
	Fixed       float64  `json:"fixed"`
	PerHour     *float64 `json:"per_hour"`
	PerTaskHour float64  `json:"per_task_hour"`
	PerKm       float64  `json:"per_km"`
}

// rest is a break.
type rest struct {
	ID          *uint64  `json:"id" rule:"required"`
	TimeWindows []window `json:"time_windows" limit:"Windows"`
	Service     float64  `json:"service"`
	Description string   `json:"description" rule:"text"`
	MaxLoad     amounts  `json:"max_load" limit:"Loads"`
}

// wish is one of a vehicle's own steps.
type wish struct {
	Type          string   `json:"type" rule:"required,oneof=start|job|pickup|delivery|break|end"`
	ID            *uint64  `json:"id"`
	ServiceAt     *float64 `json:"service_at"`
	ServiceAfter  *float64 `json:"service_after"`
	ServiceBefore *float64 `json:"service_before"`
}

// The types of step.
const (
	stepStart    = "start"
	stepJob      = "job"
	stepPickup   = "pickup"
	stepDelivery = "delivery"
	stepBreak    = "break"
	stepEnd      = "end"
)

const (
	defaultProfile = "car"
	defaultPerHour = 3600
	nowhere        = -1
)

func decimal(id uint64) string { return strconv.FormatUint(id, 10) }

func valueOr[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}
