package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Where an order is when it is on no route.
const (
	leftOut = -1
	pending = -2
)

// lineup is a morning as the days of a chain share it.
type lineup struct {
	posts []*post
	// owner is the unit whose outing has each order, or none.
	owner []int32
}

func (s *setting) newLineup(posts []*post) *lineup {
	l := &lineup{posts: posts, owner: slices.Repeat([]int32{none}, s.in.Tasks)}
	for u, p := range posts {
		for _, stop := range p.stops {
			l.owner[stop] = int32(u)
		}
	}
	return l
}

// day is the working plan of one scenario.
type day struct {
	scenario
	*lineup
	// units are those that work in this scenario.
	units []int32
	slots []slot
	// unitOf is each order's unit, or leftOut or pending.
	unitOf []int32
	tally
	// changed says that the day differs from the one last remembered.
	changed bool
}

// slot is a unit's route on one day.
type slot struct {
	// route is nil without a tail.
	route *route.Route
	cost  float64
	// stamp is that of the step that made the route, which may change it in place.
	stamp uint64
}

// tally sums over a day. Pending orders count as neither served nor left out.
type tally struct {
	search.Score
	// stranded counts the units that can't finish. A valid day has none.
	stranded int
	// tails counts the routes with a tail, and tailStops their stops after the outing.
	tails, tailStops, absent int
}

// tail returns the stops that a unit makes after its outing.
func (d *day) tail(u int32) []int32 {
	if r := d.slots[u].route; r != nil {
		return r.Stops[r.Free() : len(r.Stops)-1]
	}
	return nil
}

// count adds a unit's slot to the tally, or with a sign of -1 takes it out.
func (d *day) count(u int32, sign int) {
	if s := &d.slots[u]; s.cost == infinity {
		d.stranded += sign
	} else if d.Cost += float64(sign) * s.cost; s.route != nil {
		d.tails, d.tailStops = d.tails+sign, d.tailStops+sign*len(d.tail(u))
	}
}

func (d *day) afternoon() afternoon {
	a, stops := afternoon{scenario: d.scenario, score: d.Score, tails: make([]tail, 0, d.tails)}, make([]int32, 0, d.tailStops)
	for _, u := range d.units {
		if rest := d.tail(u); len(rest) > 0 {
			stops = append(stops, rest...)
			a.tails = append(a.tails, tail{u, stops[len(stops)-len(rest):]})
		}
	}
	return a
}
