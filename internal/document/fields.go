package document

import (
	"encoding/json"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Options bound what Decode and Check accept.
type Options struct {
	Nesting int
	// Text bounds the bytes of a string or key.
	Text      int
	MaxNumber float64
	// Counts bounds lists and maps by their limit tag. The entry "" is for those without one.
	Counts map[string]int
	// Rules apply to the root, written as in a rule tag.
	Rules string
	// OnUnknown, if set, hears of unknown fields in place of the report. The nearest known field may be empty.
	OnUnknown func(pointer, nearest string)
	// OnCustom lets Check's caller inspect each json.Unmarshaler.
	OnCustom func(value any, pointer func() string)
}

// Bounds returns the options for a struct of integer limits. Its fields Nesting and Text are those options, Items
// bounds the lists without a limit tag, and the tags name its other fields.
func Bounds(limits any, maxNumber float64) Options {
	counts := map[string]int{}
	for field, value := range reflect.ValueOf(limits).Fields() {
		counts[field.Name] = int(value.Int())
	}
	counts[""] = counts["Items"]
	return Options{Nesting: counts["Nesting"], Text: counts["Text"], MaxNumber: maxNumber, Counts: counts}
}

// rules are a field's parsed tags.
type rules struct {
	required, signed, text, kept, nan, loose, partial bool

	least, most *float64
	oneOf       []string
	limit       string
}

func parseRules(tag, limit string) *rules {
	r := &rules{limit: limit}
	flags := map[string]*bool{"required": &r.required, "signed": &r.signed, "text": &r.text, "kept": &r.kept,
		"nan": &r.nan, "loose": &r.loose, "partial": &r.partial}
	bounds := map[string]**float64{"min": &r.least, "max": &r.most}
	for word := range strings.FieldsFuncSeq(tag, func(c rune) bool { return c == ',' }) {
		name, argument, _ := strings.Cut(word, "=")
		number, err := strconv.ParseFloat(argument, 64)
		switch {
		case flags[name] != nil:
			*flags[name] = true
		case bounds[name] != nil && err == nil:
			*bounds[name] = &number
		case name == "oneof":
			r.oneOf = strings.Split(argument, "|")
		default:
			panic("document: malformed rule " + word)
		}
	}
	return r
}

type field struct {
	name  string
	index []int
	*rules
}

// layout describes a struct type as JSON sees it.
type layout struct {
	custom bool
	fields []field
	names  []string
}

func (l *layout) find(name []byte) int {
	for i, known := range l.names {
		if known == string(name) {
			return i
		}
	}
	return -1
}

var (
	layouts         sync.Map
	unmarshalerType = reflect.TypeFor[json.Unmarshaler]()
	matrixType      = reflect.TypeFor[[][]float64]()
)

func layoutOf(t reflect.Type) *layout {
	if known, ok := layouts.Load(t); ok {
		return known.(*layout)
	}
	l := &layout{custom: reflect.PointerTo(t).Implements(unmarshalerType)}
	for _, f := range reflect.VisibleFields(t) {
		name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		if name != "" && name != "-" && !slices.Contains(l.names, name) {
			l.fields = append(l.fields, field{name, f.Index, parseRules(f.Tag.Get("rule"), f.Tag.Get("limit"))})
			l.names = append(l.names, name)
		}
	}
	if len(l.fields) > 64 {
		panic("document: more fields than a bit set holds in " + t.String())
	}
	layouts.Store(t, l)
	return l
}

func isMatrix(t reflect.Type) bool { return t.Elem() == matrixType.Elem() }
