package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// Insertion is a position for a job. Indices refer to the route before it changes.
type Insertion struct {
	// Cost is what it adds, with the fixed cost of an empty route and the price of overload.
	Cost float64
	// Route is the caller's number for the route.
	Route int32
	// First goes before the stop at FirstAt. Second, unless None, goes before the stop at SecondAt, and after First.
	// They are an order, a pickup and its delivery, or an order and a reload in either order.
	First, FirstAt, Second, SecondAt int32

	// timing is that of the route afterwards, if known says so.
	known  bool
	timing float64
}

// changeOf returns an insertion as a change, in scratch space.
func (e *Evaluator) changeOf(r *Route, in *Insertion) Change {
	c := Change{From: int(in.FirstAt), To: int(in.FirstAt), Nodes: append(e.changed[:0], in.First)}
	if in.Second != instance.None {
		c.To = int(in.SecondAt)
		c.Nodes = append(c.Nodes, r.Stops[c.From:c.To]...)
		c.Nodes = append(c.Nodes, in.Second)
	}
	e.changed = c.Nodes
	return c
}

// Insert makes an insertion that Best found for this route, or for an equal one.
func (e *Evaluator) Insert(r *Route, in Insertion) { e.With(r, r, in) }

// With makes r the route source with an insertion that Best found for it. The two may be the same route.
func (e *Evaluator) With(r, source *Route, in Insertion) {
	c := e.changeOf(source, &in)
	if !in.known || source.Cost == infinity {
		e.Apply(r, source, c)
		return
	}
	if r.settle(e.splice(r, source, c)) {
		r.setTiming(in.timing)
		r.settle(true)
	}
}
