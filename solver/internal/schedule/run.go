package schedule

import "context"

// Route is all that the clock sees of a route.
type Route struct {
	// Release is when its first trip may leave.
	Release float64
	// Stops are those between its start and end. Legs has the leg into each, and then the one to its end.
	Stops []Stop
	Legs  []Leg
}

// Run returns the outcome of a route from scratch.
func (s *Scheduler) Run(r *Route) Outcome {
	s.thorough = s.Shift.MaxDuration < infinity
	outcome := s.run(context.Background(), r, s.Shift.End())
	s.mode = searching
	return outcome
}

// Shortest is Run that also says how long the route lasts and when it begins.
func (s *Scheduler) Shortest(r *Route) Outcome {
	s.breaksTies = true
	return s.Run(r)
}

// run finds no timetable once the context has ended.
func (s *Scheduler) run(ctx context.Context, r *Route, end Label) Outcome {
	s.heads = append(s.heads[:0], s.Shift.Start(r.Release))
	done := ctx.Done()
	for i := 0; i < len(r.Stops) && len(s.heads) > 0; i++ {
		if done != nil && ctx.Err() != nil {
			return Outcome{Cost: infinity}
		}
		s.leg = i
		s.next = s.Forward(s.next[:0], s.heads, &r.Legs[i], &r.Stops[i])
		s.heads, s.next = s.next, s.heads
	}
	s.leg = len(r.Stops)
	s.next = append(s.next[:0], end)
	return s.Join(s.heads, &r.Legs[len(r.Stops)], s.next)
}
