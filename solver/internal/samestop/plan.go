package samestop

import "slices"

// plan is a set of valid tours that nothing changes. The orders on none of them are left out.
type plan []outline

// outline is a tour with nothing worked out.
type outline struct {
	van, locked int
	// stops include the van's start and end.
	stops []stop
}

type stop struct {
	host    int32
	sorties []int32
}

func (t *tour) outline() outline {
	o, launched := outline{van: t.van.Index, locked: t.locked, stops: make([]stop, len(t.calls))}, slices.Clone(t.launched)
	for i, c := range t.calls {
		o.stops[i] = stop{c.host, launched[c.first : c.first+c.sorties]}
	}
	return o
}

// follow makes the tour that of an outline, and reports whether it keeps every rule.
func (t *tour) follow(d *day, o outline) bool {
	t.van, t.calls, t.launched, t.locked = &d.vans[o.van], t.calls[:0], t.launched[:0], o.locked
	valid := true
	for _, s := range o.stops {
		at, possible := t.van.gather(s.host, s.sorties)
		at.sorties, valid = int32(len(s.sorties)), valid && possible
		t.push(at, s.sorties)
	}
	return t.refresh() && valid
}
