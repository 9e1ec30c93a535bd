package check

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/model"
)

// The codes of violations. A broken limit has the name of its field instead, such as max_duration or range.
const (
	codeUnknownID      = "unknown_id"
	codeMalformed      = "malformed"
	codeMisreported    = "misreported"
	codeMissingJob     = "missing_job"
	codeRepeatedJob    = "repeated_job"
	codeMissingReason  = "missing_reason"
	codeFleet          = "fleet"
	codeWrongLocation  = "wrong_location"
	codeUnreachable    = "unreachable"
	codeMissingTime    = "missing_time"
	codeTiming         = "timing"
	codeTimeWindow     = "time_window"
	codeShift          = "shift"
	codeRelease        = "release"
	codeBreak          = "break"
	codeCapacity       = "capacity"
	codeSkills         = "skills"
	codePinned         = "pinned"
	codeServedBy       = "served_by"
	codeShipment       = "shipment"
	codeLocked         = "locked"
	codeSortie         = "sortie"
	codeCrowdRank      = "crowd_rank"
	codeScenarios      = "scenarios"
	codeAbsentDriver   = "absent_driver"
	codeCommitted      = "committed"
	codeParcels        = "parcels"
	codePath           = "path"
	codeRemoteOperator = "remote_operators"
	codeRoster         = "roster"
)

const (
	// slack, in seconds or metres, leaves room for figures rounded to three decimals.
	slack     = 2e-3
	loadSlack = 1e-6
)

// judgement is the state of one call of Judge.
type judgement struct {
	*Checker
	ctx        context.Context
	violations []model.Fault
	// untimed is set while judging a route that lacks times, where rules about time would only repeat that fact.
	untimed bool
}

// stopped reports whether the verdict is no longer wanted. What was skipped after that is never returned.
func (j *judgement) stopped() bool { return j.ctx.Err() != nil }

// pointer is a JSON Pointer whose last index is spelled out only when there is something to report.
type pointer struct {
	parent string
	index  int
}

func at(path string) pointer { return pointer{path, -1} }

func (p pointer) String() string {
	if p.index < 0 {
		return p.parent
	}
	return p.parent + "/" + strconv.Itoa(p.index)
}

func (p pointer) field(name string) pointer { return at(p.String() + "/" + name) }

// item must be called on a pointer made by at or field.
func (p pointer) item(index int) pointer { return pointer{p.parent, index} }

// fail records a violation. Floats and moments among the arguments take the verb %v and show at most six decimals.
func (j *judgement) fail(code string, where pointer, format string, args ...any) {
	for i, arg := range args {
		switch number := arg.(type) {
		case float64:
			args[i] = decimal(number)
		case moment:
			args[i] = j.clock.inMessage(number)
		}
	}
	j.violations = append(j.violations, model.Fault{
		Code: code, Pointer: where.String(), Message: fmt.Sprintf(format, args...),
	})
}

// mistimed records the violation of a rule about time.
func (j *judgement) mistimed(code string, where pointer, format string, args ...any) {
	if !j.untimed {
		j.fail(code, where, format, args...)
	}
}

func decimal(number float64) string {
	decimals := 3
	switch size := math.Abs(number); {
	case !(size < 1e18):
		return fmt.Sprint(number)
	case size < 1:
		decimals = 6
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(number, 'f', decimals, 64), "0"), ".")
}

func tolerance(actual float64) float64 { return 0.01 + 1e-6*math.Abs(actual) }

// settle replaces the figure in a field of owner by the true one, and objects if it was claimed to be something else.
func (j *judgement) settle(figure *float64, actual float64, owner pointer, field string) {
	j.settleWithin(tolerance(actual), figure, actual, owner, field)
}

func (j *judgement) settleWithin(margin float64, figure *float64, actual float64, owner pointer, field string) {
	if math.Abs(*figure-actual) > margin {
		j.mistimed(codeMisreported, owner.field(field), "%s is reported as %v but is %v", field, *figure, actual)
	}
	*figure = finite(actual)
}

// within objects to a value above its limit, under the limit's name as the code.
func (j *judgement) within(name string, limit *float64, value float64, where pointer, what string) {
	if limit != nil && value > *limit+slack {
		j.fail(name, where, "%s is %v, over the %s of %v", what, value, name, *limit)
	}
}

func (j *judgement) withinCount(name string, limit *int, count int, where pointer, what string) {
	if limit != nil && count > *limit {
		j.fail(name, where, "%s is %d, over the %s of %d", what, count, name, *limit)
	}
}

func finite(number float64) float64 {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return 0
	}
	return number
}

// describe names a stop in a message.
func describe(stop *model.Stop) string {
	if stop.ID != "" {
		return fmt.Sprintf("%s %q", kind(stop), stop.ID)
	}
	return fmt.Sprintf("the %s at %q", kind(stop), stop.Location)
}

func kind(stop *model.Stop) string {
	switch stop.Type {
	case model.StopStart, model.StopOrder, model.StopPickup, model.StopDelivery, model.StopBreak,
		model.StopReload, model.StopEnd:
		return string(stop.Type)
	default:
		return "stop"
	}
}
