package vrplib

import (
	"maps"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/formats/internal/textfile"
	"github.com/lastleg/lastleg/model"
)

// entry is a header's value, with its line.
type entry struct {
	line int
	text string
}

// row is a section's numbers for one node or vehicle, with their line.
type row struct {
	line   int
	values []float64
}

type section struct {
	line int
	// rows are by the index of the node or vehicle, from 0.
	rows map[int]row
	// flat holds the numbers of a section that is a plain list.
	flat []float64
}

// layout describes a section's rows.
type layout struct {
	ofVehicles bool
	// values is how many follow the row's number.
	values int
}

const (
	anyNumber = -1
	plainList = -2
)

var layouts = map[string]layout{
	"NODE_COORD": {false, 2}, "DISPLAY_DATA": {false, 2}, "TIME_WINDOW": {false, 2},
	"DEMAND": {false, 1}, "SERVICE_TIME": {false, 1}, "PRIZE": {false, 1}, "RELEASE_TIME": {false, 1},
	"CAPACITY": {true, 1}, "VEHICLES_DEPOT": {true, 1}, "VEHICLES_MAX_DURATION": {true, 1}, "VEHICLES_MAX_DISTANCE": {true, 1},
	"VEHICLES_FIXED_COST": {true, 1}, "VEHICLES_UNIT_DISTANCE_COST": {true, 1},
	"VEHICLES_ALLOWED_CLIENTS": {true, anyNumber}, "VEHICLES_RELOAD_DEPOT": {true, anyNumber},
	"DEPOT": {false, plainList}, "EDGE_WEIGHT": {false, plainList},
}

// plainHeaders have no section of the same name. Any section of one value a row may be a header too.
var plainHeaders = []string{"NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "DISTANCE",
	"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"}

// instance is a file taken apart.
type instance struct {
	*textfile.File
	headers  map[string]entry
	sections map[string]*section
}

func parse(file *textfile.File) *instance {
	in := &instance{file, map[string]entry{}, map[string]*section{}}
	var open string // the section that is being read
	skipping := false
	for line := range file.Lines() {
		if line.Numeric() {
			if open != "" {
				in.addRow(open, line)
			} else if !skipping {
				file.Fail(line.Number, "these numbers are in no section")
				skipping = true
			}
			continue
		}
		key, value, isHeader := strings.Cut(line.Text, ":")
		key, value = strings.ToUpper(strings.TrimSpace(key)), strings.TrimSpace(value)
		name, isSection := strings.CutSuffix(key, "_SECTION")
		switch {
		case key == "EOF":
			file.ExpectEnd("EOF")
			return in
		case isSection && value == "":
			open = in.addSection(name, line.Number)
			skipping = open == ""
		case isHeader:
			in.addHeader(key, entry{line.Number, value})
			open = ""
		default:
			file.Fail(line.Number, "expected KEY : VALUE, a section's name or numbers, but found %.80q", line.Text)
		}
	}
	return in
}

func (in *instance) addHeader(key string, e entry) {
	switch first, repeated := in.headers[key]; {
	case !slices.Contains(plainHeaders, key) && layouts[key].values != 1:
		in.Refuse(e.line, "the header %.60q is not supported", key)
	case repeated && key != "COMMENT":
		in.Fail(e.line, "%s is already given on line %d", key, first.line)
	default:
		in.headers[key] = e
	}
}

// addSection returns the name, or nothing for a section whose rows are to be skipped.
func (in *instance) addSection(name string, line int) string {
	switch _, known := layouts[name]; {
	case !known:
		in.Refuse(line, "the section %.60q is not supported", name+"_SECTION")
	case in.sections[name] != nil:
		in.Fail(line, "%s_SECTION already began on line %d", name, in.sections[name].line)
	default:
		in.sections[name] = &section{line: line, rows: map[int]row{}}
		return name
	}
	return ""
}

func (in *instance) addRow(name string, line textfile.Line) {
	s, expected := in.sections[name], layouts[name].values
	numbers, most := s.flat, in.Limits.Locations
	if name == "EDGE_WEIGHT" {
		most = in.Limits.MatrixSide * in.Limits.MatrixSide
	}
	for word := range strings.FieldsSeq(line.Text) {
		if numbers = append(numbers, in.Number(line.Number, word)); len(numbers) > most {
			in.Stop(model.CodeTooLarge, line.Number, "%s_SECTION has more numbers than the limit of %d", name, most)
			return
		}
	}
	if expected == plainList {
		s.flat = numbers
		return
	}
	index := in.Count(line.Number, "the row's number", numbers[0], in.Limits.Locations) - 1
	switch first, repeated := s.rows[index]; {
	case expected != anyNumber && len(numbers) != expected+1:
		in.Fail(line.Number, "a row of %s_SECTION has %d numbers, not %d", name, expected+1, len(numbers))
	case repeated:
		in.Fail(line.Number, "row %d of %s_SECTION is already on line %d", index+1, name, first.line)
	default:
		s.rows[index] = row{line.Number, numbers[1:]}
	}
}

// checkRows reports sections that lack a node or a vehicle, or have one too many.
func (in *instance) checkRows(nodes, vehicles int) {
	for _, name := range slices.Sorted(maps.Keys(in.sections)) {
		s, l := in.sections[name], layouts[name]
		expected, noun := nodes, "node"
		if l.ofVehicles {
			expected, noun = vehicles, "vehicle"
		}
		if header, both := in.headers[name]; both {
			in.Fail(header.line, "%s is also given as a section, on line %d", name, s.line)
		}
		for _, index := range slices.Sorted(maps.Keys(s.rows)) {
			if index < 0 || index >= expected {
				in.Fail(s.rows[index].line, "there is no %s %d: they are numbered from 1 to %d", noun, index+1, expected)
			}
		}
		for index := 0; index < expected && l.values != plainList && name != "VEHICLES_RELOAD_DEPOT"; index++ {
			if _, found := s.rows[index]; !found {
				in.Fail(s.line, "%s_SECTION has no row for %s %d of %d", name, noun, index+1, expected)
				break
			}
		}
	}
}

func (in *instance) has(name string) bool {
	_, header := in.headers[name]
	return header || in.sections[name] != nil
}

func (in *instance) lineOf(name string) int {
	if s := in.sections[name]; s != nil {
		return s.line
	}
	return in.headers[name].line
}

func (in *instance) keyword(name string) string { return strings.ToUpper(in.headers[name].text) }

// row returns a node's or vehicle's values from a section or a header, or none.
func (in *instance) row(name string, index int) row {
	if s := in.sections[name]; s != nil {
		return s.rows[index]
	}
	if header, found := in.headers[name]; found {
		return row{header.line, []float64{in.Number(header.line, header.text)}}
	}
	return row{}
}

// value returns a node's or vehicle's one value, or nil, and marks it as the origin of a field.
func (in *instance) value(name string, index int, pointer string) *float64 {
	r := in.row(name, index)
	if len(r.values) == 0 {
		return nil
	}
	in.Mark(r.line, "%s", pointer)
	return &r.values[0]
}
