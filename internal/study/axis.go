package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/lastleg/lastleg/internal/grid"
)

const mostValues = 1000

// Axis is one setting with the values that it takes.
type Axis struct {
	// Target is a JSON Pointer into the problem, or a recipe's flag with its two dashes.
	Target string
	Values []Value
}

// Value is one value of an axis.
type Value struct {
	Label string
	JSON  json.RawMessage
}

var (
	flagName     = regexp.MustCompile(`^(?:--)?([a-z][a-z0-9-]*)$`)
	labelled     = regexp.MustCompile(`(?s)^([^=\[{"]+)=(.*)$`)
	numericRange = regexp.MustCompile(`^(-?\d+(?:\.\d+)?)\.\.(-?\d+(?:\.\d+)?)(?::(\d+(?:\.\d+)?))?$`)
)

// ParseAxis reads TARGET=V1,V2,… A value is JSON, a bare string, LABEL=VALUE, or a range FROM..TO:STEP.
func ParseAxis(text string) (Axis, error) {
	target, list, found := strings.Cut(text, "=")
	axis := Axis{Target: target}
	if flag := flagName.FindStringSubmatch(target); flag != nil {
		axis.Target = "--" + flag[1]
	} else if !strings.HasPrefix(target, "/") {
		return axis, fmt.Errorf("%q is neither a JSON Pointer, such as /vehicles/0/count, nor a flag of a recipe", target)
	}
	if !found {
		return axis, fmt.Errorf("%s has no values: write %[1]s=V1,V2", target)
	}
	for _, item := range splitList(list) {
		values, err := parseItem(strings.TrimSpace(item))
		if err != nil {
			return axis, fmt.Errorf("%s: %w", target, err)
		}
		if axis.Values = append(axis.Values, values...); len(axis.Values) > mostValues {
			return axis, fmt.Errorf("%s has more than %d values", target, mostValues)
		}
	}
	return axis, nil
}

func (a Axis) isFlag() bool { return strings.HasPrefix(a.Target, "--") }

// splitList splits at the commas that are outside strings, arrays and objects.
func splitList(list string) []string {
	var items []string
	depth, start, quoted := 0, 0, false
	for i := 0; i < len(list); i++ {
		switch c := list[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		case c == ',' && depth == 0:
			items, start = append(items, list[start:i]), i+1
		}
	}
	return append(items, list[start:])
}

func parseItem(item string) ([]Value, error) {
	if bounds := numericRange.FindStringSubmatch(item); bounds != nil {
		return parseRange(bounds[1], bounds[2], bounds[3])
	}
	label := ""
	if parts := labelled.FindStringSubmatch(item); parts != nil {
		label, item = strings.TrimSpace(parts[1]), strings.TrimSpace(parts[2])
	}
	var compact bytes.Buffer
	value := Value{Label: label}
	switch err := json.Compact(&compact, []byte(item)); {
	case item == "":
		return nil, errors.New(`a value is empty; write null to leave the field out, or ""`)
	case err == nil:
		value.JSON = compact.Bytes()
	case strings.ContainsAny(item[:1], `[{"`):
		return nil, fmt.Errorf("%s is not JSON: %w", item, err)
	default:
		value.JSON, _ = json.Marshal(item) // Every string has a JSON form.
	}
	if label == "" {
		value.Label = value.plain()
	}
	return []Value{value}, nil
}

func parseRange(fromText, toText, stepText string) ([]Value, error) {
	from, _ := strconv.ParseFloat(fromText, 64) // The pattern admits only numbers.
	to, _ := strconv.ParseFloat(toText, 64)
	step := 1.0
	if stepText != "" {
		step, _ = strconv.ParseFloat(stepText, 64)
	}
	steps := math.Floor((to-from)/step + 1e-9)
	if !(steps >= 0 && steps < mostValues) {
		return nil, fmt.Errorf("a range must rise by a step above 0, in at most %d values", mostValues)
	}
	_, fromDecimals, _ := strings.Cut(fromText, ".")
	_, stepDecimals, _ := strings.Cut(stepText, ".")
	values := make([]Value, int(steps)+1)
	for i := range values {
		text := grid.Number(from+float64(i)*step, max(len(fromDecimals), len(stepDecimals))).Text
		values[i] = Value{Label: text, JSON: json.RawMessage(text)}
	}
	return values, nil
}

// plain returns a string without its quotes, and any other value as JSON.
func (v Value) plain() string {
	var text string
	if v.JSON[0] == '"' && json.Unmarshal(v.JSON, &text) == nil {
		return text
	}
	return string(v.JSON)
}

// argument returns the value as a flag takes it: an array becomes a list with commas.
func (v Value) argument() string {
	var items []json.RawMessage
	if v.JSON[0] != '[' || json.Unmarshal(v.JSON, &items) != nil {
		return v.plain()
	}
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = Value{JSON: item}.plain()
	}
	return strings.Join(parts, ",")
}

// number returns the value if it is a number with no label of its own.
func (v Value) number() (float64, bool) {
	number, err := strconv.ParseFloat(string(v.JSON), 64)
	return number, err == nil && v.Label == string(v.JSON)
}
