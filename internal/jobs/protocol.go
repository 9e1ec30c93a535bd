package jobs

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

// A worker and its child talk in frames, over the child's standard input and output: a byte for the kind, eight for the
// length, and the body. Documents travel as they are stored, so the server never decodes them.
type frameKind byte

// From the worker, in this order. The input stays open after them: its end tells the child that its parent is dead.
const (
	frameOrder    frameKind = 'o'
	frameProblem  frameKind = 'p'
	frameTravel   frameKind = 't' // what frameResolved gave an earlier attempt
	frameWarnings frameKind = 'w'
	frameResume   frameKind = 'r'
	frameStop     frameKind = 's' // asks for the best plan now
)

// From the child.
const (
	frameResolved frameKind = 'R' // the problem with its providers' travel times
	frameSolving  frameKind = 'S' // the time limit is running
	frameFetching frameKind = 'F' // it has stopped running, and a provider is being asked again
	frameProgress frameKind = 'G'
	framePlan     frameKind = 'P'
	frameVerdict  frameKind = 'V' // the last frame
)

// order is what a child needs to know beside the documents.
type order struct {
	// Began is when the worker took the job up.
	Began time.Time
	// Spent is how much of the time limit earlier attempts used.
	Spent        time.Duration
	PlanInterval time.Duration
	Memory       int64
	Providers    []string
}

// verdict is how a child ended. With neither field set, the last plan that it sent is the result.
type verdict struct {
	Interrupted bool
	Failure     *store.Failure
}

// The codes of a job's failure.
const (
	CodeInvalidProblem = "invalid_problem"
	CodeTravelFailed   = "travel_failed"
	codeFailedCheck    = "failed_check"
	codeSolverError    = "solver_error"
	codeSolverCrashed  = "solver_crashed"
	codeOutOfMemory    = "out_of_memory"
	codeTimeout        = "timeout"
)

// CodeNoGeometry is the warning on a plan whose shapes were asked for and couldn't be had.
const CodeNoGeometry = "no_geometry"

// maxFrame guards the server against stray output being read as a length.
const maxFrame = 1 << 35

func writeFrame(w io.Writer, kind frameKind, body []byte) error {
	if _, err := w.Write(binary.BigEndian.AppendUint64([]byte{byte(kind)}, uint64(len(body)))); err != nil {
		return err
	}
	_, err := w.Write(body)
	return err
}

func writeJSONFrame(w io.Writer, kind frameKind, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return writeFrame(w, kind, body)
}

func readFrame(r io.Reader) (frameKind, []byte, error) {
	var header [9]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return 0, nil, err
	}
	length := binary.BigEndian.Uint64(header[1:])
	if length > maxFrame {
		return 0, nil, fmt.Errorf("%q is not the start of a frame", header)
	}
	body := make([]byte, length)
	_, err := io.ReadFull(r, body)
	return frameKind(header[0]), body, err
}

// storedLimits reads back whatever was once accepted, even if the server's limits have been lowered since.
var storedLimits = func() model.Limits {
	const many = 1 << 30
	return model.Limits{
		Bytes: maxFrame, Text: many, Locations: many, MatrixSide: many, Profiles: many, Vehicles: many, Jobs: many,
		Windows: many, Breaks: many, Loads: many, Skills: many, Assistants: many, Edges: many, Drivers: many,
		Scenarios: many, CrowdSupply: many, Items: many, TimeLimit: 100 * 365 * 24 * time.Hour, Threads: many,
	}
}()

// DecodeProblem reads a stored problem. The error is never model.Faults, since no request is to blame.
func DecodeProblem(stored []byte) (*model.Problem, error) {
	problem, _, err := model.ReadProblem(stored, storedLimits)
	if err != nil {
		return nil, errors.New("read the stored problem: " + err.Error())
	}
	return problem, nil
}

// DecodePlan reads a stored plan, likewise.
func DecodePlan(stored []byte) (*model.Solution, error) {
	plan, err := model.ReadSolution(stored, storedLimits)
	if err != nil {
		return nil, errors.New("read the stored plan: " + err.Error())
	}
	return plan, nil
}
