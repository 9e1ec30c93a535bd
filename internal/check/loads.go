package check

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// loadProfile is the goods aboard a vehicle or an assistant, and the room for them.
type loadProfile struct {
	*judgement
	owner    string
	capacity model.Load
	// names lists, in order, every load that is ever aboard. The other slices follow it.
	names   []string
	amounts []float64
	// over keeps one overload from being reported at every stop until it ends.
	over []bool
}

func (j *judgement) newLoadProfile(owner string, capacity model.Load, served ...[]task) *loadProfile {
	h := &loadProfile{judgement: j, owner: owner, capacity: capacity}
	seen := map[string]bool{}
	note := func(load model.Load) {
		for name := range load {
			seen[name] = true
		}
	}
	for _, tasks := range served {
		for _, t := range tasks {
			if t.order != nil {
				note(t.order.Delivery)
				note(t.order.Pickup)
			} else if t.shipment != nil {
				note(t.shipment.Load)
			}
		}
	}
	h.names = slices.Sorted(maps.Keys(seen))
	h.amounts = make([]float64, len(h.names))
	h.over = make([]bool, len(h.names))
	return h
}

const (
	on  = 1.0
	off = -1.0
)

func (h *loadProfile) move(load model.Load, direction float64) {
	if len(load) == 0 {
		return
	}
	for i, name := range h.names {
		h.amounts[i] += direction * load[name]
	}
}

func (h *loadProfile) moveDeliveries(tasks []task, direction float64) {
	for _, t := range tasks {
		if t.order != nil {
			h.move(t.order.Delivery, direction)
		}
	}
}

func (h *loadProfile) movePickups(tasks []task, direction float64) {
	for _, t := range tasks {
		if t.order != nil {
			h.move(t.order.Pickup, direction)
		}
	}
}

func (h *loadProfile) fits(where pointer, when string) {
	if len(h.capacity) == 0 {
		return
	}
	for i, name := range h.names {
		over := h.amounts[i] > h.capacity[name]+loadSlack && h.limited[name]
		if over && !h.over[i] {
			h.fail(codeCapacity, where, "%v of %q are aboard %s, and %s carries %v", h.amounts[i], name, when, h.owner,
				h.capacity[name])
		}
		h.over[i] = over
	}
}

func (h *loadProfile) amount(name string) float64 {
	if i, found := slices.BinarySearch(h.names, name); found {
		return h.amounts[i]
	}
	return 0
}

var pointerEscapes = strings.NewReplacer("~", "~0", "/", "~1")

// settleLoad replaces the stop's load by what is aboard, and objects to any amount that it claimed wrongly.
func (h *loadProfile) settleLoad(stop *model.Stop, where pointer) {
	var wrong []string
	for name, claimed := range stop.Load {
		if actual := h.amount(name); math.Abs(claimed-actual) > slack+1e-6*math.Abs(actual) {
			wrong = append(wrong, name)
		}
	}
	slices.Sort(wrong)
	for _, name := range wrong {
		h.fail(codeMisreported, where.field("load/"+pointerEscapes.Replace(name)),
			"the load of %q is reported as %v but is %v",
			name, stop.Load[name], h.amount(name))
	}
	stop.Load = nil
	if len(h.names) > 0 {
		stop.Load = make(model.Load, len(h.names))
	}
	for i, name := range h.names {
		stop.Load[name] = tidy(h.amounts[i])
	}
}

// tidy removes what adding and subtracting decimals leaves behind, such as -1e-16 for nothing.
func tidy(amount float64) float64 {
	if math.Abs(amount) >= 1e6 {
		return finite(amount)
	}
	amount = math.Round(amount*1e9) / 1e9
	if amount == 0 {
		return 0
	}
	return amount
}

func forgetLoads(stops []model.Stop) {
	for i := range stops {
		stops[i].Load = nil
	}
}

// loads checks what is aboard against the route's own vehicle, and fills it in.
func (r *routeCase) loads() {
	r.carry(r.vehicle, "the vehicle", func(h *loadProfile, i int) {
		stop := &r.Stops[i]
		h.settleLoad(stop, r.stopsAt.item(i))
		if stop.Type != model.StopBreak {
			return
		}
		if rule := breakOf(r.vehicle, stop.ID); rule != nil {
			for k, name := range h.names {
				if limit, ok := rule.MaxLoad[name]; ok && h.amounts[k] > limit+loadSlack {
					r.fail("max_load", r.stopsAt.item(i), "%v of %q are aboard during %s, over its max_load of %v",
						h.amounts[k], name, describe(stop), limit)
				}
			}
		}
	})
}

// carry follows the route's goods aboard a vehicle, trip by trip, and calls leaving as it leaves each stop.
func (r *routeCase) carry(vehicle *model.Vehicle, owner string, leaving func(h *loadProfile, stop int)) {
	served := [][]task{r.tasks}
	launched := map[int][]task{}
	recovered := map[int][]task{}
	for _, f := range r.sortieCases {
		served = append(served, f.tasks)
		launched[f.LaunchStop] = append(launched[f.LaunchStop], f.tasks...)
		recovered[f.RecoverStop] = append(recovered[f.RecoverStop], f.tasks...)
	}
	h := r.newLoadProfile(owner, r.capacityWithAssistants(vehicle), served...)
	for first, end := range r.trips {
		for i := first; i < end; i++ {
			h.moveDeliveries(r.tasks[i:i+1], on)
			h.moveDeliveries(launched[i], on)
		}
		clear(h.over)
		h.fits(r.stopsAt.item(first), "as the trip begins")
		for i := first; i < end; i++ {
			h.moveDeliveries(r.tasks[i:i+1], off)
			h.moveDeliveries(launched[i], off)
			h.movePickups(r.tasks[i:i+1], on)
			h.movePickups(recovered[i], on)
			if shipment := r.tasks[i].shipment; shipment != nil && r.Stops[i].Type == model.StopPickup {
				h.move(shipment.Load, on)
			} else if shipment != nil {
				h.move(shipment.Load, off)
			}
			h.fits(r.stopsAt.item(i), "on leaving")
			leaving(h, i)
		}
		for i := first; i < end; i++ {
			h.movePickups(r.tasks[i:i+1], off)
			h.movePickups(recovered[i], off)
		}
	}
}

// trips yields the index of each trip's first stop, and that of the next reload or the number of stops.
func (r *routeCase) trips(yield func(first, end int) bool) {
	first := 0
	for end := 1; end <= len(r.Stops); end++ {
		if end == len(r.Stops) || r.Stops[end].Type == model.StopReload {
			if !yield(first, end) {
				return
			}
			first = end
		}
	}
}

func (r *routeCase) capacityWithAssistants(vehicle *model.Vehicle) model.Load {
	if len(vehicle.Capacity) == 0 || vehicle.Assistants == nil {
		return vehicle.Capacity
	}
	capacity := maps.Clone(vehicle.Capacity)
	used := float64(r.assistantsUsed())
	for name, extra := range vehicle.Assistants.ExtraCapacity {
		capacity[name] += used * extra
	}
	return capacity
}

// releases checks that no order's trip, or sortie, leaves before the order is released.
func (r *routeCase) releases() {
	released := func(t task, leaves float64, where pointer) {
		if t.order != nil && t.order.Release != nil && leaves < t.order.Release.Seconds-slack {
			r.mistimed(codeRelease, where, "order %q leaves at %v, before its release at %v",
				t.job.ID, moment(leaves), moment(t.order.Release.Seconds))
		}
	}
	sortieCases := r.sortieCases
	for first, end := range r.trips {
		leaves := r.Stops[first].Start
		if opening := r.Stops[first].Type; opening == model.StopStart || opening == model.StopReload {
			leaves = r.Stops[first].Departure
		}
		for i := first; i < end; i++ {
			released(r.tasks[i], leaves, r.stopsAt.item(i))
		}
		for ; len(sortieCases) > 0 && sortieCases[0].LaunchStop < end; sortieCases = sortieCases[1:] {
			for k, t := range sortieCases[0].tasks {
				released(t, min(leaves, sortieCases[0].Departure), sortieCases[0].stopsAt.item(k))
			}
		}
	}
}
