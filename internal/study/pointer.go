package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// setPointer returns the document with a value in the places that a JSON Pointer names, where "*" stands for every
// element or member. The last token may name a field that is left out. Objects on the way are made only if the
// pointer reaches nothing otherwise, so that /vehicles/*/assistants/count passes over vans that have no assistants.
func setPointer(document json.RawMessage, pointer string, value json.RawMessage) (json.RawMessage, error) {
	tokens := strings.Split(pointer, "/")[1:]
	for _, makeObjects := range []bool{false, true} {
		e := edit{value: value, makeObjects: makeObjects}
		edited, err := e.apply(document, tokens)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", pointer, err)
		} else if e.places > 0 {
			return edited, nil
		}
	}
	return nil, fmt.Errorf("%s: the problem has no such place", pointer)
}

// edit decodes only the levels that it passes through, so that matrices stay as bytes.
type edit struct {
	value       json.RawMessage
	makeObjects bool
	places      int
}

func (e *edit) apply(node json.RawMessage, tokens []string) (json.RawMessage, error) {
	switch {
	case len(tokens) == 0:
		e.places++
		return e.value, nil
	case len(node) == 0 || string(node) == "null":
		if _, err := strconv.Atoi(tokens[0]); !e.makeObjects || err == nil {
			return node, nil
		}
		return e.inObject(json.RawMessage("{}"), tokens)
	case node[0] == '{':
		return e.inObject(node, tokens)
	case node[0] == '[':
		return e.inArray(node, tokens)
	}
	return nil, fmt.Errorf("%s has no part %q", node, tokens[0])
}

var unescaper = strings.NewReplacer("~1", "/", "~0", "~")

func (e *edit) inObject(node json.RawMessage, tokens []string) (json.RawMessage, error) {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(node, &members); err != nil {
		return nil, err
	}
	names := []string{unescaper.Replace(tokens[0])}
	if tokens[0] == "*" {
		names = slices.Sorted(maps.Keys(members))
	}
	for _, name := range names {
		before := e.places
		member, err := e.apply(members[name], tokens[1:])
		if err != nil {
			return nil, err
		} else if e.places > before {
			members[name] = member
		}
	}
	return json.Marshal(members)
}

func (e *edit) inArray(node json.RawMessage, tokens []string) (json.RawMessage, error) {
	var elements []json.RawMessage
	if err := json.Unmarshal(node, &elements); err != nil {
		return nil, err
	}
	first, end := 0, len(elements)
	if tokens[0] != "*" {
		index, err := strconv.ParseUint(tokens[0], 10, 31)
		if err != nil {
			return nil, errors.New("an array's element is named by its number, from 0, or by *, and not by " + strconv.Quote(tokens[0]))
		}
		first, end = int(index), min(int(index)+1, end)
	}
	for i := first; i < end; i++ {
		before := e.places
		element, err := e.apply(elements[i], tokens[1:])
		if err != nil {
			return nil, err
		} else if e.places > before {
			elements[i] = element
		}
	}
	return json.Marshal(elements)
}
