package roadplan

import "slices"

// piece says what it costs to have come so far at any time in a range. Times count from the shift's start.
type piece struct {
	from, to float64
	// cost is that at from, and slope the price of each second later. toll is the part of cost that only steers.
	cost, slope, toll float64
	// elapsed is the route's duration at from. It grows with the time if stretches, and otherwise the route begins later.
	elapsed float64
	// distance and driving count only where they are limited.
	distance, driving float64
	// taken marks the breaks that are behind it.
	taken uint64
	// step indexes the last of the steps that lead here.
	step      int32
	stretches bool
	// unmanned says that it came to the stop by an ordinary edge, and may not leave by one unless it holds the operator.
	unmanned bool
}

func (p *piece) costAt(time float64) float64 { return p.cost + p.slope*(time-p.from) }

func (p *piece) elapsedAt(time float64) float64 {
	if p.stretches {
		return p.elapsed + time - p.from
	}
	return p.elapsed
}

func (p *piece) startAt(time float64) {
	p.cost = p.costAt(time)
	p.elapsed = p.elapsedAt(time)
	p.from = time
}

// clip keeps the times from earliest to latest, and reports whether there are any.
func (p *piece) clip(earliest, latest, slack float64) bool {
	if p.from > latest+slack || earliest > p.to+slack || earliest > latest+slack {
		return false
	}
	if earliest > p.from {
		p.startAt(earliest)
	}
	if latest < p.to {
		p.to = latest
	}
	if p.to < p.from {
		p.to = p.from
	}
	return true
}

// front holds the pieces that no others beat.
type front struct {
	pieces []piece
	slack  float64
	// most bounds the pieces. Past it the dearest go, which can only miss a timetable, never invent one.
	most int
	// limitsDuration makes a shorter route count as better.
	limitsDuration bool
}

// beats returns the times that two pieces share, and whether the first is at least as good throughout them.
func (f *front) beats(p, other *piece) (from, to float64, beats bool) {
	if p.from > other.to+f.slack || other.from > p.to+f.slack ||
		p.distance > other.distance || p.driving > other.driving ||
		other.taken&^p.taken != 0 || p.unmanned && !other.unmanned {
		return 0, 0, false
	}
	from, to = p.from, p.to
	if other.from > from {
		from = other.from
	}
	if other.to < to {
		to = other.to
	}
	const margin = 1 + 1e-14
	beats = p.costAt(from) <= other.costAt(from)*margin && p.costAt(to) <= other.costAt(to)*margin
	if beats && f.limitsDuration {
		beats = p.elapsedAt(from) <= other.elapsedAt(from)+f.slack && p.elapsedAt(to) <= other.elapsedAt(to)+f.slack
	}
	return from, to, beats
}

// trim takes the times from one to another off either end of a piece, and reports whether any are left.
func (f *front) trim(p *piece, from, to float64) bool {
	early, late := from <= p.from+f.slack, to >= p.to-f.slack
	if early && !late && to > p.from {
		p.startAt(to)
	} else if late && !early && from < p.to {
		p.to = from
	}
	return !early || !late
}

func (f *front) add(p piece) {
	for i := range f.pieces {
		from, to, beaten := f.beats(&f.pieces[i], &p)
		if !beaten {
			continue
		}
		if from > p.from+f.slack && to < p.to-f.slack && to > from+f.slack {
			later := p
			p.to = from
			later.startAt(to)
			f.add(p)
			f.add(later)
			return
		}
		if !f.trim(&p, from, to) {
			return
		}
	}
	for i := len(f.pieces) - 1; i >= 0; i-- {
		if from, to, beaten := f.beats(&p, &f.pieces[i]); beaten && !f.trim(&f.pieces[i], from, to) {
			f.pieces[i] = f.pieces[len(f.pieces)-1]
			f.pieces = f.pieces[:len(f.pieces)-1]
		}
	}
	f.pieces = append(f.pieces, p)
	if len(f.pieces) > f.most {
		f.dropDearest()
	}
}

// dropDearest spares the earliest piece, which is the likeliest to be in time.
func (f *front) dropDearest() {
	earliest, dearest := 0, -1
	for i := range f.pieces {
		if f.pieces[i].from < f.pieces[earliest].from {
			earliest = i
		}
	}
	for i := range f.pieces {
		if i != earliest && (dearest < 0 || f.pieces[i].cost > f.pieces[dearest].cost) {
			dearest = i
		}
	}
	f.pieces = slices.Delete(f.pieces, dearest, dearest+1)
}

// drain moves the pieces into a slice, and leaves the front empty.
func (f *front) drain(into []piece) []piece {
	into, f.pieces = f.pieces, into[:0]
	return into
}
