package working

import "slices"

// Savepoint is a moment within a change, to which Rollback can return.
type Savepoint struct {
	edits, moves, touched, queued int
	totals                        Totals
}

// Savepoint starts a step that can be undone by itself.
func (s *Solution[R]) Savepoint() Savepoint {
	s.step++
	return Savepoint{len(s.journal), len(s.moves), len(s.Touched), len(s.Queue), s.Totals}
}

// Rollback undoes all that was done since a savepoint of this change.
func (s *Solution[R]) Rollback(to Savepoint) {
	for _, e := range slices.Backward(s.journal[to.edits:]) {
		s.restore(e)
	}
	for _, m := range slices.Backward(s.moves[to.moves:]) {
		s.locate(&s.Instance.Jobs[m.job], m.from)
	}
	s.Totals = to.totals
	s.truncate(to)
}

func (s *Solution[R]) restore(e edit[R]) {
	now := &s.Summaries[e.slot]
	if now.Used {
		s.UnitsUsed[now.Vehicle]--
	}
	if e.summary.Used {
		s.UnitsUsed[e.summary.Vehicle]++
	}
	s.spare = append(s.spare, s.Routes[e.slot])
	s.Routes[e.slot] = e.route
	*now = e.summary
	s.listIfFree(e.slot)
}

// truncate forgets the journal from a savepoint on.
func (s *Solution[R]) truncate(to Savepoint) {
	for _, slot := range s.Touched[to.touched:] {
		s.slots[slot].touched = false
	}
	s.journal = s.journal[:to.edits]
	s.moves = s.moves[:to.moves]
	s.Touched = s.Touched[:to.touched]
	s.Queue = s.Queue[:min(len(s.Queue), to.queued)]
	s.step++
}

// Undo takes back the change.
func (s *Solution[R]) Undo() { s.Rollback(Savepoint{totals: s.before}) }

// Keep makes the change final. No job may still be pending.
func (s *Solution[R]) Keep() {
	for _, e := range s.journal {
		s.spare = append(s.spare, e.route)
		if !s.slots[e.slot].stale {
			s.slots[e.slot].stale = true
			s.changed = append(s.changed, e.slot)
		}
	}
	if s.LeftOut > 0 || len(s.Wanted.Jobs) > 0 {
		for _, m := range s.moves {
			s.NoteWanted(m.job)
		}
	}
	s.truncate(Savepoint{})
	if s.before.Cost > 16*s.Cost {
		s.Recount() // A huge leg has gone, and left its rounding error behind.
	}
	s.before = s.Totals
}

// Before returns the totals as they were when the change began.
func (s *Solution[R]) Before() *Totals { return &s.before }
