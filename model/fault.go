package model

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Fault is an error, a warning or a broken rule, at the place that a JSON Pointer names.
type Fault struct {
	Code    string `json:"code"`
	Pointer string `json:"pointer"`
	Message string `json:"message"`
}

// The codes of errors in a document.
const (
	CodeUnreadable    = "unreadable"      // not text, not JSON, or not the format that it seems
	CodeTooLarge      = "too_large"       // past one of the Limits of size
	CodeTooManyFaults = "too_many_faults" // ends a list that was cut at Limits.Faults
	CodeUnknownField  = "unknown_field"
	CodeRepeatedKey   = "repeated_key"
	CodeWrongType     = "wrong_type"
	CodeRequired      = "required"
	CodeInvalidValue  = "invalid_value"
	CodeOutOfRange    = "out_of_range"
	CodeRepeatedID    = "repeated_id"
	CodeUnknownID     = "unknown_id"
	CodeMatrixSize    = "matrix_size"
	CodeConflict      = "conflict"    // values that are each sound, but not together
	CodeUnsupported   = "unsupported" // a feature that a variant or method can't honour
)

// The codes of warnings about a problem.
const (
	CodeEstimatedTravel = "estimated_travel"
	CodeFarLocation     = "far_location"
	CodeUnlistedLoad    = "unlisted_load"
	CodeNoTravelCost    = "no_travel_cost"
	CodeMixedCosts      = "mixed_costs"
	CodeNoEffect        = "no_effect"
	CodeNoVehicles      = "no_vehicles"
)

// Faults match one of these under errors.Is, or neither when the document was read whole and is invalid.
var (
	ErrUnreadable = errors.New("the document can't be read")
	ErrTooLarge   = errors.New("the document is past a size limit")
)

// String returns the pointer and the message on one line, safe to print on a terminal.
func (f Fault) String() string {
	line := f.Message
	if f.Pointer != "" {
		line = f.Pointer + ": " + line
	}
	if !strings.ContainsFunc(line, unicode.IsControl) {
		return line
	}
	var safe strings.Builder
	for _, r := range line {
		if unicode.IsControl(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// Faults is the error for bad input: everything that is wrong with it.
type Faults []Fault //nolint:errname // it is also the plain list of faults

func (faults Faults) Error() string {
	lines := make([]string, len(faults))
	for i, fault := range faults {
		lines[i] = fault.String()
	}
	return strings.Join(lines, "\n")
}

// Is reports whether the faults amount to ErrUnreadable or ErrTooLarge.
func (faults Faults) Is(target error) bool {
	return slices.ContainsFunc(faults, func(f Fault) bool {
		return f.Code == CodeUnreadable && target == ErrUnreadable || f.Code == CodeTooLarge && target == ErrTooLarge
	})
}
