package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// scanExhaustively prices every position from scratch. It finds what only a shortcut or an odd reload makes possible.
func (e *Evaluator) scanExhaustively(r *Route, number int32) {
	job := e.scan.job
	try := func(first, firstAt, second, secondAt int32) {
		e.priceFromScratch(r, Insertion{Route: number, First: first, FirstAt: firstAt, Second: second, SecondAt: secondAt})
	}
	end := int32(len(r.Stops))
	for at := int32(r.free); at < end; at++ {
		if job.Second != instance.None {
			for deliveryAt := at; deliveryAt < end; deliveryAt++ {
				try(job.First, at, job.Second, deliveryAt)
			}
			continue
		}
		try(job.First, at, instance.None, 0)
		for _, reload := range e.reloadsToTry(r.Vehicle, job.First) {
			try(reload, at, job.First, at)
			try(job.First, at, reload, at)
		}
	}
}

func (e *Evaluator) priceFromScratch(r *Route, in Insertion) {
	stops := e.stopsWith(r, e.changeOf(r, &in))
	in.Cost = e.overloadCost(e.Overload(r.Vehicle, stops) - r.Overload)
	if in.Cost < infinity {
		in.Cost += e.CostOf(r.Vehicle, stops) - r.Cost
		e.take(&in)
	}
}
