package render

import (
	"maps"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// cargo is what a van must take aboard that leaves before it is known who comes: enough for every scenario.
type cargo struct {
	load model.Load
	// orders are all that it delivers in any scenario, where goods are parcels.
	orders []string
}

// firstTrip returns the orders whose deliveries are aboard from the route's start.
func (p *plan) firstTrip(r *model.Route) (orders []*model.Order) {
	for _, stop := range r.Stops {
		if stop.Type == model.StopReload {
			break
		}
		if order := p.orders[stop.ID]; stop.Type == model.StopOrder && order != nil {
			orders = append(orders, order)
		}
	}
	return orders
}

func deliveries(orders []*model.Order) model.Load {
	load := model.Load{}
	for _, order := range orders {
		add(load, order.Delivery, 1)
	}
	return load
}

func add(load, more model.Load, times float64) {
	for name, amount := range more {
		load[name] += times * amount
	}
}

// morningCargo returns the cargo of each van that leaves before it is known who comes.
func (p *plan) morningCargo() map[unit]*cargo {
	if len(p.whole.Scenarios) == 0 {
		return nil
	}
	parcels := p.problem.OccasionalDrivers.Goods == model.GoodsParcels
	cargoes := map[unit]*cargo{}
	for i := range p.whole.Routes {
		cargoes[unitOf(&p.whole.Routes[i])] = &cargo{load: model.Load{}}
	}
	counted := map[string]bool{}
	for _, scenario := range p.whole.Scenarios {
		for i := range scenario.Routes {
			c := cargoes[unitOf(&scenario.Routes[i])]
			if c == nil {
				continue
			}
			orders := p.firstTrip(&scenario.Routes[i])
			if !parcels {
				for name, amount := range deliveries(orders) {
					c.load[name] = max(c.load[name], amount)
				}
				continue
			}
			for _, order := range orders {
				if !counted[order.ID] {
					counted[order.ID] = true
					c.orders = append(c.orders, order.ID)
					add(c.load, order.Delivery, 1)
				}
			}
		}
	}
	return cargoes
}

// addLoading says what to take aboard at a route's start and at its reloads.
func (p *plan) addLoading(r route, entries []entry) {
	if c := p.cargo[unitOf(r.Route)]; c != nil && len(entries) > 0 {
		carry(c, entries)
	}
	for i := range entries {
		if e := &entries[i]; e.Type == model.StopStart {
			e.loads = e.Load
		} else if e.Type == model.StopReload {
			// Shipments stay aboard through a reload.
			e.loads = deliveries(p.firstTrip(&model.Route{Stops: r.Stops[i+1:]}))
		}
	}
}

// carry puts the whole cargo aboard for the first trip, whichever part of it this day delivers.
func carry(c *cargo, entries []entry) {
	aboard := maps.Clone(c.load)
	delivered := map[string]bool{}
	for i := range entries {
		e := &entries[i]
		if e.Type == model.StopReload || e.Type == model.StopEnd {
			break
		}
		add(aboard, e.task.delivers, -1)
		add(aboard, e.task.gets, 1)
		e.Load = maps.Clone(aboard)
		delivered[e.ID] = true
	}
	entries[0].spare = slices.DeleteFunc(slices.Clone(c.orders), func(id string) bool { return delivered[id] })
}
