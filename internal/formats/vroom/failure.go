package vroom

import (
	"errors"
	"net/http"

	"github.com/lastleg/lastleg/model"
)

// Code is a reply's status, and also the exit status of VROOM's command.
type Code int

// The codes. The last is vroom-express's own.
const (
	CodeOK Code = iota
	CodeInternal
	CodeInput
	CodeRouting
	CodeTooLarge
)

// HTTPStatus returns the status that vroom-express answers with.
func (c Code) HTTPStatus() int {
	switch c {
	case CodeOK:
		return http.StatusOK
	case CodeInput:
		return http.StatusBadRequest
	case CodeTooLarge:
		return http.StatusRequestEntityTooLarge
	default:
		return http.StatusInternalServerError
	}
}

// Failure is the reply when there is no plan.
type Failure struct {
	Code    Code   `json:"code"`
	Message string `json:"error"`
}

// FailureOf returns the reply for an error: an input error for model.Faults, and otherwise an internal one.
// A caller that knows a provider to be the cause sets CodeRouting.
func FailureOf(err error) Failure {
	failure := Failure{CodeInternal, err.Error()}
	if errors.Is(err, model.ErrTooLarge) {
		failure.Code = CodeTooLarge
	} else if errors.As(err, new(model.Faults)) {
		failure.Code = CodeInput
	}
	return failure
}
