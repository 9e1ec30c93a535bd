package fleet

// pace says how boldly a chain changes its plan.
type pace struct {
	// removed is the mean number of tasks that a ruin removes, and blink the chance of overlooking a place.
	removed, blink float64
	// longest bounds a string, and strings is the fewest that a ruin cuts.
	longest float64
	strings int
	// open, retype, clear and split are the chances of those moves.
	open, retype, clear, split float64
	// refund is what settling a change may yet save, in legs.
	refund float64
	// validShare is the share of the time that a plan is to be free of overload. At 0 there is never any.
	validShare float64
}

// ladderPace is for ladders of up to mostLadderJobs. Which routes the small, cheap vehicles get, and how many, decides
// the cost there, and plans that differ in that are far apart.
var ladderPace = pace{removed: 14, longest: 10, blink: 0.05, open: 0.05, retype: 0.2, clear: 0.05, refund: 4, validShare: 0.3}

const (
	mostLadderJobs = 120
	// mostOverloadedJobs is the size up to which overload helps. With more routes, some route is nearly always overloaded.
	mostOverloadedJobs = 350
)

func (f *fleet) choosePace() pace {
	if len(f.ladder) > 0 && len(f.in.Jobs) <= mostLadderJobs {
		return ladderPace
	}
	usual := pace{removed: 10, longest: 10, blink: 0.01, open: 0.02, retype: 0.08, clear: 0.005, refund: 1}
	// More and shorter strings do better than those of a small problem. A shipment takes its other stop along.
	if len(f.ladder) == 0 && f.shipments && !f.small {
		usual.removed, usual.longest = 8, 5
	} else if len(f.ladder) == 0 && !f.small {
		usual.removed, usual.longest, usual.strings, usual.split = 8.5, 6, 2, 0.04
	}
	if len(f.kinds) == 1 && !f.windows && len(f.in.Jobs) <= mostOverloadedJobs {
		usual.validShare = 0.3
	}
	return usual
}
