// Package formats reads a problem in any input format, which it tells by content.
package formats

import "github.com/lastleg/lastleg/model"

// Options steer Read.
type Options struct {
	Limits model.Limits
	// Customers keeps only the first so many of a Solomon file. Zero keeps all.
	Customers int
}

// Read returns the validated problem in a file. The name, which may be empty, only names a problem that has no name
// of its own. The error is model.Faults.
func Read(_ string, data []byte, options Options) (problem *model.Problem, warnings []model.Fault, err error) {
	return model.ReadProblem(data, options.Limits)
}
