package model

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lastleg/lastleg/internal/document"
)

// mostSuggested bounds the ids that are searched for a likely spelling.
const mostSuggested = 500

// registry holds the ids of one kind of thing, and reports repeats and references to nothing.
type registry struct {
	report *document.Report
	noun   string
	// pointerOf leads to the thing with an index.
	pointerOf func(index int) string
	indices   map[string]int
	// incomplete is set when an id could not be read. A reference to nothing may then be to that one.
	incomplete bool
}

// newRegistry returns an empty registry for the things in these lists.
func (v *validator) newRegistry(noun string, size int, pointerOf func(int) string, lists ...string) *registry {
	return &registry{v.Report, noun, pointerOf, make(map[string]int, size), slices.ContainsFunc(lists, v.Spoilt)}
}

func (r *registry) add(id string, index int) {
	if first, repeated := r.indices[id]; id == "" {
		r.incomplete = true
	} else if repeated {
		r.report.Add(CodeRepeatedID, r.pointerOf(index)+"/id", "the id %.60q is already that of %s", id, r.pointerOf(first))
	} else {
		r.indices[id] = index
	}
}

// find returns the index of the thing with an id, or -1 and a fault at the pointer. An empty id refers to nothing.
func (r *registry) find(id, pointer string) int {
	if index, known := r.indices[id]; known {
		return index
	}
	if id != "" && !r.incomplete && !r.report.Closed() {
		r.report.Add(CodeUnknownID, pointer, "no %s has the id %.60q%s", r.noun, id, suggestion(id, r.indices))
	}
	return -1
}

func (r *registry) has(id string) bool {
	_, known := r.indices[id]
	return known
}

func (r *registry) findAll(ids []string, pointer string) {
	for i, id := range ids {
		if !r.has(id) {
			r.find(id, document.Element(pointer, i))
		}
	}
}

// suggestion returns a message's ending that proposes a known name, or nothing if none is close.
func suggestion[V any](name string, known map[string]V) string {
	if len(known) > mostSuggested {
		return ""
	}
	if nearest, near := document.Nearest(name, slices.Sorted(maps.Keys(known))); near {
		return fmt.Sprintf("; did you mean %.60q?", nearest)
	}
	return ""
}
