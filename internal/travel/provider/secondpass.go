package provider

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
)

// askAlone fetches the legs among some points that the server's matrix gave no way, though its routes may find one.
// Valhalla's matrix gives up beyond a destination-only road unless its operator allows a second pass.
func (f *fetch) askAlone(ctx context.Context, some []int) error {
	var missing []leg
	rowGaps := map[int]int{}
	columnGaps := map[int]int{}
	for _, from := range some {
		for _, to := range some {
			if from != to && math.IsInf(f.table.durations[from][to], 1) {
				missing = append(missing, leg{from, to})
				rowGaps[from]++
				columnGaps[to]++
			}
		}
	}
	// A leg is put down to the end with more legs missing. If a few of that end's have no route either, none has.
	const hopeless = 3
	groups := make([][]leg, 2*len(f.points))
	for _, l := range missing {
		suspect := 2 * l.from
		if columnGaps[l.to] > rowGaps[l.from] {
			suspect = 2*l.to + 1
		}
		groups[suspect] = append(groups[suspect], l)
	}
	var found atomic.Int64
	err := forEach(ctx, len(groups), f.concurrency, func(ctx context.Context, i int) error {
		failures := 0
		for k, l := range groups[i] {
			if failures == hopeless && k == hopeless {
				break
			}
			way, err := f.route(ctx, f.trip, f.points[l.from], f.points[l.to])
			if errors.Is(err, errUnconnected) || err == nil && (way.metres == nil || way.seconds == nil) {
				failures++
				continue
			} else if err != nil {
				return err
			}
			cell := tile{Distances: [][]*float64{{way.metres}}, Durations: [][]*float64{{way.seconds}}, metresAUnit: 1}
			if err := cell.copyTo(f.table, []int{l.from}, []int{l.to}); err != nil {
				return err
			}
			found.Add(1)
		}
		return nil
	})
	f.table.askedAlone += int(found.Load())
	return err
}
