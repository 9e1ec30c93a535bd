package fleet

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// piece is what goes to a region whole: a route, or a job that is left out.
type piece struct {
	route  working.PlannedRoute
	job    int32
	centre [3]float64
	tasks  int
	key    float64
}

func (f *fleet) piecesOf(plan working.Plan) []piece {
	in, served := f.in, f.servedBy(plan)
	pieces := make([]piece, 0, len(plan))
	for _, route := range plan {
		p := piece{route: route, job: none}
		for _, stop := range route.Stops {
			if int(stop) < in.Tasks {
				p.tasks++
				for axis, level := range in.Points[stop] {
					p.centre[axis] += (level - p.centre[axis]) / float64(p.tasks)
				}
			}
		}
		pieces = append(pieces, p)
	}
	for job := range in.Jobs {
		if !served[job] {
			pieces = append(pieces, piece{job: int32(job), centre: in.Points[in.Jobs[job].First], tasks: 1})
		}
	}
	return pieces
}

// bisect cuts pieces into groups of about as many tasks each, by planes in random directions, so that the borders
// fall elsewhere each time.
func bisect(rng *search.Rand, pieces []piece, groups int) [][]piece {
	if groups == 1 {
		return [][]piece{pieces}
	}
	// The line between two random pieces tends to follow the long side of the group.
	var from, to [3]float64
	if len(pieces) > 1 {
		first := rng.IntN(len(pieces))
		from = pieces[first].centre
		to = pieces[(first+1+rng.IntN(len(pieces)-1))%len(pieces)].centre
	}
	total := 0
	for i := range pieces {
		p := &pieces[i]
		p.key = 0
		total += p.tasks
		for axis, level := range p.centre {
			p.key += (level - from[axis]) * (to[axis] - from[axis])
		}
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(a.key, b.key) })
	near := max(1, min(groups-1, (groups+rng.IntN(2))/2))
	cut, wanted := 0, total*near/groups
	for tasks := 0; cut < len(pieces) && tasks+pieces[cut].tasks/2 < wanted; cut++ {
		tasks += pieces[cut].tasks
	}
	return append(bisect(rng, pieces[:cut], near), bisect(rng, pieces[cut:], groups-near)...)
}
