package crowd

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const none = instance.None

// ranking is the crowd's coupling: vehicle types whose units a plan must use up in order, without gaps. Each type is a
// tier of ranks that are priced alike.
type ranking struct {
	in *instance.Instance
	// tiers lists the vehicles, and tierOf has each vehicle's place among them, or none.
	tiers, tierOf []int
}

func newRanking(in *instance.Instance, tiers []int) fleet.Coupling {
	if len(tiers) == 0 {
		return nil
	}
	k := &ranking{in: in, tiers: tiers, tierOf: slices.Repeat([]int{none}, len(in.Vehicles))}
	for tier, vehicle := range tiers {
		k.tierOf[vehicle] = tier
	}
	return k
}

func (k *ranking) Vehicles() []int { return k.tiers }

// maxBoldJobs is the size up to which the search is made bolder. Which routes the small, cheap vehicles get, and how
// many, decides the cost there, and plans that differ in that are far apart.
const maxBoldJobs = 120

func (k *ranking) Tune(p *fleet.Parameters) {
	if len(k.in.Jobs) > maxBoldJobs {
		return
	}
	p.Strings.MeanRemoved = 14
	p.Timely = 0
	p.Blink = 0.05
	p.Open = 0.05
	p.Retype = 0.2
	p.Eliminate = 0.05
	p.Refund = 4
	p.OverloadedShare = 0.12
}

func (k *ranking) Attach(w *fleet.Worker) fleet.Attachment {
	return &ranker{ranking: k, w: w, slotsOn: make([][]int32, len(k.tiers))}
}

// ranker keeps one worker's routes in rank.
type ranker struct {
	*ranking
	w *fleet.Worker
	// slotsOn lists the slots on each tier. It is scratch space, filled by findSlots.
	slotsOn [][]int32
	fixedCostPenalty
}

func (r *ranker) findSlots() {
	for tier := range r.slotsOn {
		r.slotsOn[tier] = r.slotsOn[tier][:0]
	}
	for slot := range r.w.Summaries {
		summary := &r.w.Summaries[slot]
		if tier := r.tierOf[summary.Vehicle]; summary.Used && tier != none {
			r.slotsOn[tier] = append(r.slotsOn[tier], int32(slot))
		}
	}
}

// Repair moves routes down until no tier with room has a route above it.
func (r *ranker) Repair() {
	used, found, lowest := r.w.UnitsUsed, false, 0
	for tier, vehicle := range r.tiers {
		for used[vehicle] > 0 {
			for lowest < tier && used[r.tiers[lowest]] >= r.in.Vehicles[r.tiers[lowest]].Count {
				lowest++
			}
			if lowest == tier {
				break
			}
			if !found {
				r.findSlots()
				found = true
			}
			r.w.Reassign(r.slotsOn[tier][used[vehicle]-1], r.tiers[lowest])
		}
	}
}

// Improve trades changed routes with those on neighbouring tiers for as long as that saves money. On a tier of several
// routes it tries one at random, which sorts them over the iterations.
func (r *ranker) Improve(limit search.Score) {
	const maxSavingInLegs = 10
	limit.Cost += maxSavingInLegs * r.w.LegCost
	if len(r.tiers) < 2 || !r.w.Score().Less(limit) {
		return
	}
	r.findSlots()
	for traded := true; traded; {
		traded = false
		for i := 0; i < len(r.w.Touched); i++ { //nolint:intrange // A trade touches more routes.
			for _, step := range [...]int{-1, 1} {
				for r.w.Feasible() && r.trade(r.w.Touched[i], step) {
					traded = true
				}
			}
		}
	}
}

// trade swaps a slot's tier with that of a route so many tiers on, and reports whether that was worth it.
func (r *ranker) trade(slot int32, step int) bool {
	w := r.w
	summary := &w.Summaries[slot]
	own := r.tierOf[summary.Vehicle]
	next := own + step
	if !summary.Used || own == none || next < 0 || next == len(r.tiers) || len(r.slotsOn[next]) == 0 {
		return false
	}
	at := 0
	if count := len(r.slotsOn[next]); count > 1 {
		at = w.Rand.IntN(count)
	}
	partner := r.slotsOn[next][at]
	mine, theirs := w.Routes[slot], w.Routes[partner]
	traded := r.costOnTier(w.Eval, next, mine) + r.costOnTier(w.Eval, own, theirs)
	if math.IsInf(traded, 1) || traded >= (mine.Cost+theirs.Cost)*(1-1e-12) {
		return false
	}
	w.Reassign(slot, r.tiers[next])
	w.Reassign(partner, r.tiers[own])
	r.slotsOn[next][at] = slot
	r.slotsOn[own][slices.Index(r.slotsOn[own], slot)] = partner
	return true
}

// costOnTier is what a crowd route would cost on another tier, where its overload would be the same.
func (k *ranking) costOnTier(eval *route.Evaluator, tier int, r *route.Route) float64 {
	return eval.CostOn(&eval.Vehicles[k.tiers[tier]], r)
}
