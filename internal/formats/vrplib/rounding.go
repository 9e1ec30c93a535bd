package vrplib

import (
	"math"
	"regexp"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// CodeRounded warns that distances are rounded in a file whose authors may not have meant that.
const CodeRounded = "rounded_distances"

// CVRPLIB gives the sets of Christofides, Mingozzi and Toth, of Taillard, of Golden and of Li the type CVRP, though
// their costs are unrounded. Only the name tells, or the best cost in the comment.
var (
	unroundedName    = regexp.MustCompile(`(?i)^(cmt|vrpnc|tai|golden|kelly|li)[ _-]?\d`)
	unroundedComment = regexp.MustCompile(`^\d+\.\d*[1-9]\d*$`)
)

// rounding is that of EUC_2D distances.
func (in *instance) rounding() model.Rounding {
	kind := in.keyword("TYPE")
	unrounded := unroundedName.MatchString(in.headers["NAME"].text) ||
		unroundedComment.MatchString(in.headers["COMMENT"].text)
	if kind == "CVRP" && unrounded {
		return model.RoundingNone
	}
	return roundings[kind]
}

// roundingWarnings speaks up for fractional coordinates, which the sets with whole distances seldom have.
func (in *instance) roundingWarnings(problem *model.Problem) []model.Fault {
	fractional := func(l model.Location) bool { return *l.X != math.Trunc(*l.X) || *l.Y != math.Trunc(*l.Y) }
	if problem == nil || in.keyword("TYPE") != "CVRP" || problem.Profiles[0].Rounding != model.RoundingNearest ||
		!slices.ContainsFunc(problem.Locations, fractional) {
		return nil
	}
	return []model.Fault{{Code: CodeRounded, Message: "distances are rounded to whole numbers, as EUC_2D means for " +
		"the type CVRP, though the coordinates have fractions; write EXACT_2D to keep them unrounded"}}
}
