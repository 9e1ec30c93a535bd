package feature

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// maxFaults bounds the places named for one feature, which every order may use.
const maxFaults = 20

// Roads answers what takes a look at a problem's road network. It is asked only if there is one.
type Roads interface {
	// OfferChoice reports whether a vehicle's best plan may need a path that isn't its cheapest.
	OfferChoice() bool
	// LimitNeedsOtherPaths reports whether a vehicle's max_distance may call for another path than its quickest.
	LimitNeedsOtherPaths() bool
}

// Refusals returns an unsupported fault for the places that use a feature which the problem's mode or method doesn't
// honour. For a method that the mode lacks, it names only what no method honours.
func Refusals(problem *model.Problem, roads Roads) model.Faults {
	mode := modeOf(problem.Variant())
	who := fmt.Sprintf("the %s variant", mode.variant)
	var faults model.Faults
	for _, exception := range mode.exceptions {
		faults = append(faults, exception.faults(problem, roads, who)...)
	}
	lacks := func(feature Feature) bool { return !mode.honours(feature) }
	faults = append(faults, refuse(problem, who, lacks)...)
	method, ok := mode.method(problem.Options.ChosenMethod())
	if !ok {
		return faults
	}
	return append(faults, methodRefusals(problem, roads, mode, method)...)
}

// methodRefusals names what the method can't honour although another of its mode can.
func methodRefusals(problem *model.Problem, roads Roads, mode mode, method method) model.Faults {
	who := fmt.Sprintf("the %s method", method.name)
	lacks := func(feature Feature) bool { return mode.honours(feature) && !slices.Contains(method.honours, feature) }
	if problem.RoadNetwork != nil && lacks(RoadNetwork) {
		// No smaller change would make this method fit, so the rest isn't worth naming.
		return Refuse(problem, who, RoadNetwork)
	}
	faults := refuse(problem, who, lacks)
	for _, exception := range method.exceptions {
		faults = append(faults, exception.faults(problem, roads, who)...)
	}
	return faults
}

// Refuse returns an unsupported fault for the places that use these features. who is the subject of its message,
// such as "the exact method".
func Refuse(problem *model.Problem, who string, features ...Feature) model.Faults {
	return refuse(problem, who, func(feature Feature) bool { return slices.Contains(features, feature) })
}

func refuse(problem *model.Problem, who string, refused func(Feature) bool) model.Faults {
	var faults model.Faults
	named := map[Feature]int{}
	walk(problem, func(used bool, feature Feature, at place, field string) {
		if !used || !refused(feature) {
			return
		}
		if feature == Locks && refused(InitialRoutes) {
			return // The routes that hold the locks are named already.
		}
		// Every lock is named, since each is a promise to a driver that the user has to take back.
		if named[feature] == maxFaults && feature != Locks {
			return
		}
		named[feature]++
		faults = append(faults, unsupported(at.String()+"/"+field, "%s can't honour %s", who, feature))
	})
	return faults
}

func unsupported(pointer, format string, values ...any) model.Fault {
	return model.Fault{Code: model.CodeUnsupported, Pointer: pointer, Message: fmt.Sprintf(format, values...)}
}
