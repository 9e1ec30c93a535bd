package randomday

import (
	"github.com/lastleg/lastleg/model"
)

// dayStarts are what may be added to every time: nothing, enough to put midnight inside the day, and a timestamp.
var dayStarts = []float64{0, 0, 24*60*60 - Horizon/2, 1_800_000_000}

// DrawAtEdges returns a valid problem of a variant in which times fall on one another, or a second to either side, and
// on the day's two ends. So shifts and windows may be empty, or end before an order is released or the reveal comes.
func (r Recipe) DrawAtEdges(seed uint64, variant model.Variant) *model.Problem {
	d := r.draw(seed)
	d.addMode(variant)
	edges := []float64{0, d.between(1, Horizon/2), d.between(Horizon/2, Horizon), Horizon}
	dayStart := dayStarts[d.IntN(len(dayStarts))]
	nearAnEdge := func() *model.Time { return model.At(max(0, edges[d.IntN(len(edges))]+d.between(-1, 1))) }
	move := func(moment *model.Time) {
		if d.oneIn(2) {
			*moment = *nearAnEdge()
		}
		moment.Seconds += dayStart
	}

	for _, window := range windowsOf(d.problem) {
		for _, end := range []**model.Time{&window.Start, &window.End} {
			if *end == nil && d.oneIn(3) {
				*end = nearAnEdge()
			}
			if *end != nil {
				move(*end)
			}
		}
		if opens, closes := window.Bounds(); opens > closes {
			window.Start, window.End = window.End, window.Start
		}
	}
	for _, order := range d.problem.Orders {
		if order.Release != nil {
			move(order.Release)
		}
	}
	if drivers := d.problem.OccasionalDrivers; drivers != nil {
		move(&drivers.RevealTime)
	}
	return d.problem
}

// windowsOf returns every shift, and every window of a break or a visit.
func windowsOf(p *model.Problem) (windows []*model.Window) {
	add := func(several []model.Window) {
		for i := range several {
			windows = append(windows, &several[i])
		}
	}
	for i := range p.Vehicles {
		van := &p.Vehicles[i]
		windows = append(windows, &van.Shift)
		for j := range van.Breaks {
			add(van.Breaks[j].Windows)
			if len(van.Breaks[j].Windows) == 0 {
				windows = append(windows, &van.Breaks[j].Window)
			}
		}
	}
	if p.Crowd != nil {
		windows = append(windows, &p.Crowd.Vehicle.Shift)
	}
	if p.OccasionalDrivers != nil {
		for i := range p.OccasionalDrivers.Drivers {
			windows = append(windows, &p.OccasionalDrivers.Drivers[i].Vehicle.Shift)
		}
	}
	for _, order := range p.Orders {
		add(order.Windows)
	}
	for _, shipment := range p.Shipments {
		add(shipment.Pickup.Windows)
		add(shipment.Delivery.Windows)
	}
	return windows
}
