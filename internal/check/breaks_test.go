package check_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// legSeconds is the drive of a day that has one leg, from the depot to its only order.
const legSeconds = 4

func oneLegDay(breaks []model.Break) *model.Problem {
	return &model.Problem{
		Locations: []model.Location{{ID: "depot"}, {ID: "door"}},
		Profiles:  []model.Profile{{ID: "road", Durations: model.Matrix{{0, legSeconds}, {legSeconds, 0}}}},
		Vehicles:  []model.Vehicle{{ID: "van", Start: "depot", Breaks: breaks}},
		Orders:    []model.Order{{Job: model.Job{ID: "parcel"}, Visit: model.Visit{Location: "door"}}},
	}
}

// takenBreak is the break with an index, begun at a whole second.
type takenBreak struct{ index, start int }

func oneLegPlan(breaks []model.Break, taken []takenBreak, arrival int) *model.Solution {
	stop := func(kind model.StopType, id string, start, length float64) model.Stop {
		return model.Stop{Type: kind, ID: id, Arrival: start, Start: start, Departure: start + length}
	}
	stops := []model.Stop{stop(model.StopStart, "", 0, 0)}
	for _, each := range taken {
		rule := breaks[each.index]
		stops = append(stops, stop(model.StopBreak, rule.ID, float64(each.start), rule.Duration))
	}
	stops = append(stops, stop(model.StopOrder, "parcel", float64(arrival), 0))
	nan := math.NaN()
	route := model.Route{Vehicle: "van", Stops: stops, Cost: nan, Distance: nan, Duration: nan}
	return &model.Solution{Routes: []model.Route{route}, Cost: nan, Distance: nan, Duration: nan}
}

// keepsBreaks is the oracle. It lives through the leg second by second, driving whenever the driver isn't resting.
func keepsBreaks(breaks []model.Break, taken []takenBreak, arrival int) bool {
	now := 0
	driven := 0
	for _, each := range taken {
		for now < each.start {
			now++
			driven++
		}
		opens, closes := breaks[each.index].Window.Bounds()
		if now != each.start || float64(now) < opens || float64(now) > closes {
			return false
		}
		now += int(breaks[each.index].Duration)
	}
	for driven < legSeconds {
		now++
		driven++
	}
	for i, rule := range breaks {
		owed := rule.Always || rule.Window.End.Seconds < float64(arrival)
		if owed && !slices.ContainsFunc(taken, func(each takenBreak) bool { return each.index == i }) {
			return false
		}
	}
	return arrival == now || arrival > now && len(taken) > 0
}

// eachTimetable calls try with every choice of breaks, in every order and at every start before the horizon.
func eachTimetable(breaks, horizon int, taken []takenBreak, try func([]takenBreak)) {
	try(taken)
	for index := range breaks {
		if slices.ContainsFunc(taken, func(each takenBreak) bool { return each.index == index }) {
			continue
		}
		for start := range horizon {
			eachTimetable(breaks, horizon, append(taken, takenBreak{index, start}), try)
		}
	}
}

func TestEveryTimetableOfAFewBreaksIsJudgedAsTheOracleDoes(t *testing.T) {
	const horizon = 6
	verdicts := map[bool]int{}
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		var breaks []model.Break
		for i := range 1 + seed%3 {
			opens := float64(random.IntN(4))
			breaks = append(breaks, model.Break{
				ID:       strconv.Itoa(int(i)),
				Duration: float64(random.IntN(3)),
				Window:   model.Window{Start: model.At(opens), End: model.At(opens + float64(random.IntN(5)))},
				Always:   random.IntN(2) == 0,
			})
		}
		checker := check.New(oneLegDay(breaks))
		eachTimetable(len(breaks), horizon, nil, func(taken []takenBreak) {
			for arrival := legSeconds - 1; arrival <= legSeconds+horizon; arrival++ {
				verdict := checker.Judge(oneLegPlan(breaks, taken, arrival))
				if verdict.Valid != keepsBreaks(breaks, taken, arrival) {
					t.Fatalf("seed %d: breaks %v and an arrival at %d give %v", seed, taken, arrival,
						verdict.Violations)
				}
				verdicts[verdict.Valid]++
			}
		})
	}
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("the verdicts are too one-sided to show much: %v", verdicts)
	}
}

func TestTheMostBreaksThatAVehicleMayHaveAreJudged(t *testing.T) {
	var breaks []model.Break
	var taken []takenBreak
	for i := range model.DefaultLimits().Breaks {
		breaks = append(breaks, model.Break{ID: strconv.Itoa(i), Duration: 1, Always: true})
		taken = append(taken, takenBreak{index: i, start: i})
	}
	checker := check.New(oneLegDay(breaks))
	arrival := len(breaks) + legSeconds
	if verdict := checker.Judge(oneLegPlan(breaks, taken, arrival)); !verdict.Valid {
		t.Errorf("with every break: %v", verdict.Violations)
	}
	if verdict := checker.Judge(oneLegPlan(breaks, taken[1:], arrival)); len(verdict.Violations) != 1 {
		t.Errorf("without the first break: %v", verdict.Violations)
	}
}
