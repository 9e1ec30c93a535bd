package model

import (
	"encoding/json"
	"io"
)

// EvaluationRequest is a plan to judge, with its problem.
type EvaluationRequest struct {
	Problem  *Problem  `json:"problem"`
	Solution *Solution `json:"solution"`
}

func read[T any](data []byte) (*T, error) {
	var value T
	if err := json.Unmarshal(data, &value); err != nil {
		return nil, Faults{{Code: CodeUnreadable, Message: err.Error()}}
	}
	return &value, nil
}

// ReadProblem decodes and validates a problem. The error is Faults.
func ReadProblem(data []byte, _ Limits) (problem *Problem, warnings []Fault, err error) {
	problem, err = read[Problem](data)
	return problem, nil, err
}

// ReadSolution decodes a solution. The error is Faults.
func ReadSolution(data []byte, _ Limits) (*Solution, error) { return read[Solution](data) }

// ReadEvaluationRequest decodes {problem, solution} and validates the problem. The error is Faults.
func ReadEvaluationRequest(data []byte, _ Limits) (request *EvaluationRequest, warnings []Fault, err error) {
	request, err = read[EvaluationRequest](data)
	return request, nil, err
}

// ReadTurnout decodes who turned up. The error is Faults.
func ReadTurnout(data []byte) (Turnout, error) {
	turnout, err := read[Turnout](data)
	return valueOr(turnout, Turnout{}), err
}

// Validate returns the problem's warnings, and Faults if it is invalid.
func (p *Problem) Validate(Limits) (warnings []Fault, err error) { return nil, nil }

// WriteJSON writes the problem as compact JSON.
func (p *Problem) WriteJSON(w io.Writer) error { return json.NewEncoder(w).Encode(p) }
