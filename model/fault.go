package model

import "strings"

// Fault is an error, a warning or a broken rule, at the place that a JSON Pointer names.
type Fault struct {
	Code    string `json:"code"`
	Pointer string `json:"pointer"`
	Message string `json:"message"`
}

// CodeUnsupported marks a feature that a variant or method can't honour.
const CodeUnsupported = "unsupported"

func (f Fault) String() string {
	if f.Pointer == "" {
		return f.Message
	}
	return f.Pointer + ": " + f.Message
}

// Faults is the error for bad input: everything that is wrong with it.
type Faults []Fault

func (faults Faults) Error() string {
	lines := make([]string, len(faults))
	for i, fault := range faults {
		lines[i] = fault.String()
	}
	return strings.Join(lines, "\n")
}
