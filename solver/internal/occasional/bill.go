package occasional

// bill is what a day comes to in the solution's terms: without the tie-break, and with no weight for priority.
type bill struct {
	probability, cost float64
	// missing counts the required orders left out.
	missing float64
}

func (w *workshop) bill(d *day) bill {
	b := bill{probability: d.probability}
	for _, u := range d.units {
		b.cost += w.trueCost(d, u)
	}
	for task, u := range d.unitOf {
		if job := &w.in.Jobs[task]; u == leftOut && job.Weight > 0 {
			b.missing++
		} else if u == leftOut {
			b.cost += job.Penalty
		}
	}
	return b
}

func (w *workshop) trueCost(d *day, u int32) float64 {
	p, stops := d.posts[u], d.stopsOf(u)
	if len(stops) == 0 {
		return 0
	}
	v := &p.vehicle
	driving, from := v.Travel.At(stops[len(stops)-1], v.End), v.Start
	for _, stop := range stops {
		driving, from = driving+v.Travel.At(from, stop), stop
	}
	if r := d.slots[u].route; p.driver {
		return w.payOf(w.eval, p, r, r.Cost-w.payFactor*w.in.DrivingTieBreak*driving)
	}
	return d.slots[u].cost - w.in.DrivingTieBreak*driving
}

// bills prices afternoons that follow a lineup.
func (s *setting) bills(l *lineup, afternoons []afternoon) []bill {
	w, bills := s.newWorkshop(), make([]bill, len(afternoons))
	var d *day
	for i := range afternoons {
		d = w.open(d, l, &afternoons[i])
		bills[i] = w.bill(d)
	}
	return bills
}

// expected returns a plan's mean bill.
func (s *setting) expected(p *plan) bill {
	return meanOf(s.bills(s.lineupOf(s.newWorkshop(), p.morning), p.afternoons))
}

func meanOf(bills []bill) (mean bill) {
	for _, b := range bills {
		mean.cost, mean.missing = mean.cost+b.probability*b.cost, mean.missing+b.probability*b.missing
	}
	return mean
}
