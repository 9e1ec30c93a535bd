package model

import (
	"errors"
	"github.com/lastleg/lastleg/internal/document"
)

// EvaluationRequest is a plan to judge, with its problem.
type EvaluationRequest struct {
	Problem  *Problem  `json:"problem" rule:"required"`
	Solution *Solution `json:"solution" rule:"required,kept,loose,partial"`
}

// solutionRules accept what any program may write as a plan. Judging it is the checker's work.
const solutionRules = "loose,partial"

// ReadProblem decodes and validates a problem in JSON, which may be gzipped and in UTF-8 or UTF-16.
// The error is Faults. The warnings of an invalid problem are returned with it.
func ReadProblem(data []byte, limits Limits) (problem *Problem, warnings []Fault, err error) {
	v := newValidator(new(Problem), "", limits)
	decode(data, v.problem, "", v.limits, v.Report)
	if warnings, err = v.validate(v.problem); err != nil {
		if foreign := foreignRequest(data); foreign != nil && !errors.Is(err, ErrTooLarge) {
			return nil, nil, foreign
		}
		return nil, warnings, err
	}
	return v.problem, warnings, nil
}

// ReadSolution decodes a solution. A route needs only its vehicle and its stops' types and ids; the times, costs,
// distances and durations that are left out are NaN. The error is Faults.
func ReadSolution(data []byte, limits Limits) (*Solution, error) {
	solution := new(Solution)
	if err := decodeAndCheck(data, solution, solutionRules, limits); err != nil {
		return nil, err
	}
	return solution, nil
}

// ReadEvaluationRequest decodes {problem, solution} and validates the problem. The error is Faults.
func ReadEvaluationRequest(data []byte, limits Limits) (request *EvaluationRequest, warnings []Fault, err error) {
	request = new(EvaluationRequest)
	v := newValidator(nil, "/problem", limits)
	decode(data, request, "", v.limits, v.Report)
	v.problem = request.Problem
	if warnings, err = v.validate(request); err != nil {
		return nil, warnings, err
	}
	return request, warnings, nil
}

// ReadTurnout decodes who turned up, which is given in exactly one of its two forms. The error is Faults.
func ReadTurnout(data []byte) (Turnout, error) {
	var turnout Turnout
	if err := decodeAndCheck(data, &turnout, "", Limits{Bytes: 16 << 20}); err != nil {
		return Turnout{}, err
	}
	switch counted, named := turnout.AvailableCount != nil, turnout.Available != nil; {
	case counted && named:
		return Turnout{}, Faults{{CodeConflict, "/available", "give available_count or available, not both"}}
	case !counted && !named:
		return Turnout{}, Faults{{CodeRequired, "", "give available_count for a crowd, or available for occasional drivers"}}
	}
	return turnout, nil
}

func decode(data []byte, target any, rules string, limits Limits, report *document.Report) {
	if data = document.Unzip(data, limits.Bytes, report); !report.Closed() {
		document.Decode(document.UTF8(data), target, limits.documentOptions(rules), report)
	}
}

func decodeAndCheck(data []byte, target any, rules string, limits Limits) error {
	limits = limits.OrDefaults()
	report := &document.Report{Most: limits.Faults}
	decode(data, target, rules, limits, report)
	document.Check(target, limits.documentOptions(rules), report)
	return faultsOf(report)
}

func faultsOf(report *document.Report) error {
	if len(report.Faults) == 0 {
		return nil
	}
	faults := make(Faults, len(report.Faults))
	for i, fault := range report.Faults {
		faults[i] = Fault(fault)
	}
	return faults
}
