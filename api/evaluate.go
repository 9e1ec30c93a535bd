package api

import (
	"context"
	"errors"
	"net/http"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

func (s *server) evaluate(w http.ResponseWriter, r *http.Request) error {
	body, err := s.readBody(r)
	if err != nil {
		return err
	}
	evaluation, err := evaluateTask.run(s, r, body)
	if err != nil {
		return err
	}
	send(w, http.StatusOK, jsonType, evaluation)
	return nil
}

var evaluateTask = newTask("evaluate", func(b *workbench, ctx context.Context, body []byte) ([]byte, error) {
	request, _, err := model.ReadEvaluationRequest(body, b.Limits)
	if err != nil {
		return nil, err
	}
	var evaluation *model.Evaluation
	var problem *model.Problem
	_, err = b.prepare(ctx, request.Problem, nil)
	if err == nil {
		problem, err = b.resolve(ctx, request.Problem)
	}
	if err == nil {
		evaluation, err = solver.Evaluate(ctx, problem, request.Solution)
	}
	if faults, ok := errors.AsType[model.Faults](err); ok {
		under("/problem", faults)
	}
	if err != nil {
		return nil, err
	}
	evaluation.Violations = listed(evaluation.Violations)
	return jsonLine(evaluation)
})

// under makes pointers into a part of the request lead there from its root.
func under(prefix string, faults model.Faults) {
	for i := range faults {
		faults[i].Pointer = prefix + faults[i].Pointer
	}
}
