package sheet

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// finding is a fault or a warning, with its place in the sheets if it has one.
type finding struct {
	model.Fault
	at    place
	fixes []Fix
	// ofValue marks a fault in how one cell is written.
	ofValue bool
	// alike counts the further cells of its column that it stands for.
	alike int
}

// Fix is a change to the request that would settle a finding. It is made only if the user asks for it.
type Fix struct {
	Label       string       `json:"label"`
	Mapping     *Mapping     `json:"mapping,omitempty"`
	Corrections []Correction `json:"corrections,omitempty"`
	// Fields are new values of the form's fields.
	Fields map[string]string `json:"fields,omitempty"`
	// SwapFiles gives the file of orders as the vehicles, and that of the vehicles as the orders.
	SwapFiles bool `json:"swap_files,omitempty"`
}

// findings collects what is wrong with the sheets, and what had to be assumed.
type findings struct {
	most             int
	faults, warnings []*finding
	// failures counts the faults, with those that another stands for.
	failures int
	// closed is set once looking further is pointless, and cut if that is because the list is full.
	closed, cut bool
}

func newFinding(code string, at place, format string, args []any) *finding {
	message := fmt.Sprintf(format, args...)
	if at.table != nil {
		message = at.String() + ": " + message
	}
	return &finding{Fault: model.Fault{Code: code, Message: message}, at: at}
}

// fail lists a fault, and returns it so that fixes can be added.
func (f *findings) fail(code string, at place, format string, args ...any) *finding {
	fault := newFinding(code, at, format, args)
	f.failures++
	switch {
	case f.closed:
	case len(f.faults) >= f.most:
		f.closed = true
		f.cut = true
	default:
		f.faults = append(f.faults, fault)
	}
	return fault
}

// stop lists a last fault, whose message names its own place.
func (f *findings) stop(code, format string, args ...any) *finding {
	fault := f.fail(code, place{}, format, args...)
	f.closed = true
	return fault
}

func (f *findings) warn(code string, at place, format string, args ...any) *finding {
	warning := newFinding(code, at, format, args)
	f.warnings = append(f.warnings, warning)
	return warning
}

// leastFolded is how many faults a column without any readable cell must have for one to stand for all.
const leastFolded = 5

// conclude leaves one fault for a column that is wrong throughout, and says if the list was cut.
func (f *findings) conclude() {
	unreadable := map[*column][]*finding{}
	for _, fault := range f.faults {
		if fault.ofValue && !fault.at.column.sound {
			unreadable[fault.at.column] = append(unreadable[fault.at.column], fault)
		}
	}
	f.faults = slices.DeleteFunc(f.faults, func(fault *finding) bool {
		alike := unreadable[fault.at.column]
		if !fault.ofValue || len(alike) < leastFolded || alike[0] == fault {
			return false
		}
		alike[0].alike += 1 + fault.alike
		return true
	})
	for _, fault := range f.faults {
		if fault.alike == 1 {
			fault.Message += " (and 1 more cell of this column)"
		} else if fault.alike > 1 {
			fault.Message += fmt.Sprintf(" (and %d more cells of this column)", fault.alike)
		}
	}
	if f.cut {
		last := newFinding(model.CodeTooManyFaults, place{}, "there are more faults than these %d", []any{len(f.faults)})
		f.faults = append(f.faults, last)
	}
}

func plainFaults(list []*finding) (faults []model.Fault) {
	for _, f := range list {
		faults = append(faults, f.Fault)
	}
	return faults
}
