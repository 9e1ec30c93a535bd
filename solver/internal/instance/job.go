package instance

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// Job is an order or a shipment.
type Job struct {
	// First is an order's task or a shipment's pickup. Second is a shipment's delivery, and None for an order.
	First, Second int32
	// Class groups the jobs that ask the same skills and vehicles.
	Class int32
	// Weight is what leaving out a required job adds to a score's Missing: 1, or more with a priority.
	// It is 0 for an optional job, which adds its Penalty to the cost instead.
	Weight, Penalty float64
	// Position counts through the problem's orders and then its shipments.
	Position int
	Spec     *model.Job
	// Order is nil for a shipment.
	Order *model.Order
}

// Pointer returns the job's JSON Pointer in the problem.
func (in *Instance) Pointer(job *Job) string {
	if job.Order != nil {
		return "/orders/" + strconv.Itoa(job.Position)
	}
	return "/shipments/" + strconv.Itoa(job.Position-len(in.Problem.Orders))
}

// Kind says what a node is.
type Kind uint8

// The kinds of node. A Place is a start, an end or a parking place.
const (
	Order Kind = iota
	Pickup
	Delivery
	Reload
	Place
)

// Node is something that a route can stop at.
type Node struct {
	// Open and Close bound the start of service over all its windows. Close is +Inf where lateness is priced.
	Open, Close float64
	// Job is None unless the node is a task. Location is None for the Open node.
	Job, Location int32
	Kind          Kind
	// Release is when the trip that holds it may leave.
	Release float64
	// Due is the end of the last window, and LateRate the price of each second after it.
	Due, LateRate float64
	// Windows are sorted and disjoint, and there is at least one.
	Windows []Window
	// Visit is nil unless the node is a task or a reload.
	Visit *model.Visit
}

// Window bounds the start of a service or break. An end that is left out is infinite.
type Window struct{ Open, Close float64 }

var anyTime = []Window{{math.Inf(-1), math.Inf(1)}}

// StopType returns how a task or reload appears in a solution.
func (k Kind) StopType() model.StopType {
	return [...]model.StopType{model.StopOrder, model.StopPickup, model.StopDelivery, model.StopReload, model.StopPark}[k]
}

// PriorityUnit is the Weight that one level of priority adds: more than all jobs without one weigh together.
func PriorityUnit(problem *model.Problem) float64 {
	return float64(len(problem.Orders) + len(problem.Shipments) + 1)
}

func (in *Instance) addJobs() {
	p := in.Problem
	firstVisit := func(position int) *model.Visit {
		if position < len(p.Orders) {
			return &p.Orders[position].Visit
		}
		return &p.Shipments[position-len(p.Orders)].Pickup
	}
	locations := make([]int32, len(p.Orders)+len(p.Shipments))
	for position := range locations {
		locations[position] = in.locate(firstVisit(position).Location)
	}
	classes := map[string]int32{}
	for _, position := range in.spatialOrder(locations) {
		job := Job{Position: int(position), Second: None}
		if job.Position < len(p.Orders) {
			job.Order = &p.Orders[position]
			job.Spec = &job.Order.Job
			job.First = in.addNode(Order, &job.Order.Visit)
			if job.Order.Release != nil {
				in.Nodes[job.First].Release = job.Order.Release.Seconds
			}
		} else {
			shipment := &p.Shipments[job.Position-len(p.Orders)]
			job.Spec = &shipment.Job
			job.First = in.addNode(Pickup, &shipment.Pickup)
			job.Second = in.addNode(Delivery, &shipment.Delivery)
		}
		job.Penalty = Or(job.Spec.Penalty, 0)
		if job.Spec.Penalty == nil {
			job.Weight = 1 + float64(job.Spec.Priority)*PriorityUnit(p)
		}
		job.Class = intern(classes, quoted(job.Spec.Skills)+"/"+quoted(job.Spec.Vehicles))
		in.Jobs = append(in.Jobs, job)
	}
	in.Tasks = len(in.Nodes)
}

func quoted(names []string) string {
	var text strings.Builder
	for _, name := range names {
		text.WriteString(strconv.Quote(name))
	}
	return text.String()
}

func intern[K comparable](known map[K]int32, key K) int32 {
	if _, ok := known[key]; !ok {
		known[key] = int32(len(known))
	}
	return known[key]
}

func (in *Instance) locate(id string) int32 {
	index, ok := in.Network.Index(id)
	if !ok {
		return None
	}
	return int32(index)
}

// addNode appends a node. A task belongs to the job that is about to be appended.
func (in *Instance) addNode(kind Kind, visit *model.Visit) int32 {
	windows := mergeWindows(visit.Windows)
	last := len(windows) - 1
	node := Node{
		Kind: kind, Job: None, Location: in.locate(visit.Location), Visit: visit, Release: math.Inf(-1),
		Windows: windows, Open: windows[0].Open, Close: windows[last].Close, Due: windows[last].Close,
	}
	if visit.LateCostPerHour != nil && !math.IsInf(node.Due, 1) {
		node.LateRate = *visit.LateCostPerHour / 3600
		node.Close = math.Inf(1)
		windows[last].Close = math.Inf(1)
	}
	if kind < Reload {
		node.Job = int32(len(in.Jobs))
	} else if kind == Place {
		node.Visit = nil
	}
	in.Nodes = append(in.Nodes, node)
	return int32(len(in.Nodes) - 1)
}

func mergeWindows(given []model.Window) []Window {
	if len(given) == 0 {
		return anyTime
	}
	windows := make([]Window, len(given))
	for i, window := range given {
		windows[i].Open, windows[i].Close = window.Bounds()
	}
	slices.SortFunc(windows, func(a, b Window) int { return cmp.Compare(a.Open, b.Open) })
	merged := windows[:1]
	for _, window := range windows[1:] {
		if last := &merged[len(merged)-1]; window.Open <= last.Close {
			last.Close = max(last.Close, window.Close)
		} else {
			merged = append(merged, window)
		}
	}
	return merged
}

// TaskIndex returns the task that each reference to an order, pickup or delivery stands for.
func (in *Instance) TaskIndex() map[model.StopRef]int32 {
	index := make(map[model.StopRef]int32, in.Tasks)
	for task, node := range in.Nodes[:in.Tasks] {
		index[model.StopRef{Type: node.Kind.StopType(), ID: in.Jobs[node.Job].Spec.ID}] = int32(task)
	}
	return index
}

// LocationID returns the id of a node's location, which is empty for the Open node.
func (in *Instance) LocationID(node int32) string {
	if location := in.Nodes[node].Location; location != None {
		return in.Problem.Locations[location].ID
	}
	return ""
}

// Stop returns a node as a stop of a solution, without its times. A Place comes out as a park stop.
func (in *Instance) Stop(node int32) model.Stop {
	stop := model.Stop{Type: in.Nodes[node].Kind.StopType(), Location: in.LocationID(node)}
	if job := in.Nodes[node].Job; job != None {
		stop.ID = in.Jobs[job].Spec.ID
	}
	return stop
}

// CountRequired returns how many of the jobs left out have no penalty.
func CountRequired(problem *model.Problem, unassigned []model.Unassigned) (count float64) {
	left := make(map[string]bool, len(unassigned))
	for _, job := range unassigned {
		left[job.ID] = true
	}
	note := func(job *model.Job) {
		if job.Penalty == nil && left[job.ID] {
			count++
		}
	}
	for i := 0; i < len(problem.Orders) && len(left) > 0; i++ {
		note(&problem.Orders[i].Job)
	}
	for i := 0; i < len(problem.Shipments) && len(left) > 0; i++ {
		note(&problem.Shipments[i].Job)
	}
	return count
}
