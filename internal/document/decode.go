package document

import (
	"encoding/json"
	"math"
	"reflect"
	"strconv"
	"strings"
)

type decoder struct {
	scanner
	report *Report
	loose  bool
}

// Decode fills the struct that target points to from JSON in UTF-8, as far as it can, and reports every fault.
func Decode(data []byte, target any, options Options, report *Report) {
	root := parseRules(options.Rules, "")
	d := decoder{scanner: scanner{data: data, options: &options}, report: report, loose: root.loose}
	defer func() {
		switch stop := recover().(type) {
		case nil:
		case halt:
			report.Close(stop.Code, stop.Pointer, "%s", stop.Message)
		default:
			panic(stop)
		}
	}()
	switch d.peek() {
	case '{':
		d.object(reflect.ValueOf(target).Elem(), false)
	default:
		if d.at == len(data) {
			panic(halt{Unreadable, "", "the document is empty"})
		}
		d.wrongType("a JSON object")
	}
	if d.peek(); d.at < len(data) {
		d.unexpected("nothing after the document")
	}
}

func (d *decoder) reject(code, format string, args ...any) {
	if d.report.Reject(code, d.pointer(), format, args...); d.report.Closed() {
		panic(halt{})
	}
}

func (d *decoder) wrongType(wanted string) {
	found := d.skip()
	d.reject(WrongType, "must be %s, not %s", wanted, found)
}

// optional decodes a member's value and reports whether it amounts to more than leaving the member out.
func (d *decoder) optional(v reflect.Value, r *rules) bool {
	opening := byte('{')
	if v.Kind() == reflect.Slice {
		opening = '['
	}
	if kept := r.kept && d.peek() == opening; !kept && d.skipEmpty() {
		return false
	}
	if r.loose && !d.loose {
		d.loose = true
		defer func() { d.loose = false }()
	}
	return d.value(v, r, !r.kept)
}

// value decodes into v. It returns false for an object with nothing but empty members, if that may vanish.
func (d *decoder) value(v reflect.Value, r *rules, mayVanish bool) bool {
	switch c := d.peek(); v.Kind() {
	case reflect.Pointer:
		target := reflect.New(v.Type().Elem())
		if !d.value(target.Elem(), r, mayVanish) {
			return false
		}
		v.Set(target)
	case reflect.Struct:
		switch {
		case layoutOf(v.Type()).custom:
			d.custom(v.Addr().Interface().(json.Unmarshaler))
		case c == '{':
			return d.object(v, mayVanish)
		default:
			d.wrongType("an object with the fields " + listed(layoutOf(v.Type()).names))
		}
	case reflect.Map:
		if c == '{' {
			return d.members(v, r) || !mayVanish
		}
		d.wrongType("an object of values by name")
	case reflect.Slice, reflect.Array:
		d.array(v, r)
	case reflect.String:
		d.str(v, r)
	case reflect.Bool:
		if d.word("true") || d.word("false") {
			v.SetBool(c == 't')
		} else {
			d.wrongType("true or false")
		}
	default:
		d.numeric(v)
	}
	return true
}

func (d *decoder) object(v reflect.Value, mayVanish bool) bool {
	l := layoutOf(v.Type())
	var seen, given uint64
	var meant []string
	anything := false
	d.open()
	for first := true; d.more('}', first); first = false {
		key := d.key()
		i := l.find(key)
		if i < 0 {
			meant = d.unknown(string(key), l, meant)
			anything = true
			continue
		}
		d.enter(l.names[i])
		if seen&(1<<i) != 0 {
			d.repeated()
			anything = true
		} else if d.optional(v.FieldByIndex(l.fields[i].index), l.fields[i].rules) {
			given |= 1 << i
		}
		seen |= 1 << i
		d.leave()
	}
	if mayVanish && !anything && given == 0 {
		return false
	}
	for _, name := range meant {
		if given&(1<<l.find([]byte(name))) == 0 {
			d.report.spoil(Member(d.pointer(), name))
		}
	}
	for i, f := range l.fields {
		switch {
		case given&(1<<i) != 0:
		case f.nan:
			v.FieldByIndex(f.index).SetFloat(math.NaN())
		case f.required:
			d.enter(f.name)
			d.reject(Required, "is required")
			d.leave()
		}
	}
	return true
}

// unknown passes over an unknown field, and adds the field that was probably meant to a list.
func (d *decoder) unknown(key string, l *layout, meant []string) []string {
	d.enter(key)
	defer d.leave()
	d.skip()
	nearest, near := NearestField(key, l.names)
	switch {
	case d.options.OnUnknown != nil:
		if !near {
			nearest = ""
		}
		d.options.OnUnknown(d.pointer(), nearest)
	case near:
		d.reject(UnknownField, "unknown field %.60q; did you mean %q?", key, nearest)
		meant = append(meant, nearest)
	default:
		d.reject(UnknownField, "unknown field %.60q; the nearest is %q, of the fields %s", key, nearest, listed(l.names))
	}
	return meant
}

func (d *decoder) repeated() {
	d.skip()
	// The first value may have been rejected already, which must not hide the repetition.
	delete(d.report.spoilt, d.pointer())
	d.reject(RepeatedKey, "this key appears more than once in its object")
}

func (d *decoder) members(v reflect.Value, r *rules) bool {
	t, seen, faults := v.Type(), map[string]bool{}, len(d.report.Faults)
	d.open()
	for first := true; d.more('}', first); first = false {
		if most := d.options.Counts[r.limit]; len(seen) == most {
			d.tooLarge("has more entries than the limit of %d", most)
		}
		key := string(d.key())
		d.enter(key)
		if element := reflect.New(t.Elem()).Elem(); seen[key] {
			d.repeated()
		} else if d.optional(element, r) {
			if v.IsNil() {
				v.Set(reflect.MakeMap(t))
			}
			v.SetMapIndex(reflect.ValueOf(key), element)
		}
		seen[key] = true
		d.leave()
	}
	return !v.IsNil() || len(d.report.Faults) > faults
}

func (d *decoder) array(v reflect.Value, r *rules) {
	most, fixed := d.options.Counts[r.limit], v.Kind() == reflect.Array
	switch {
	case d.peek() != '[':
		d.wrongType("an array")
		return
	case isMatrix(v.Type()):
		v.Set(reflect.ValueOf(d.matrix(most)))
		return
	case !fixed:
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	}
	d.open()
	count := 0
	for ; d.more(']', count == 0); count++ {
		if count == most {
			d.tooLarge("has more entries than the limit of %d", most)
		}
		if !fixed {
			if count == v.Cap() {
				v.Grow(max(count, 1))
			}
			v.SetLen(count + 1)
		}
		if d.enterIndex(count); count < v.Len() {
			d.value(v.Index(count), r, false)
		} else {
			d.skip()
		}
		d.leave()
	}
	if count != v.Len() {
		d.reject(WrongType, "must have %d entries, not %d", v.Len(), count)
	}
}

func (d *decoder) str(v reflect.Value, r *rules) {
	switch c := d.peek(); {
	case c == '"':
		if v.SetString(string(d.text())); v.Len() == 0 && !r.text && !d.loose {
			d.reject(InvalidValue, "must not be an empty string")
		}
	case startsNumber(c):
		_, spelling := d.number()
		d.reject(WrongType, `must be a string, not a number: write "%.40s"`, spelling)
	default:
		d.wrongType("a string")
	}
}

func (d *decoder) finiteNumber() float64 {
	value, spelling := d.number()
	if math.IsInf(value, 0) {
		d.reject(OutOfRange, "%.40s is too large a number", spelling)
		return 0
	}
	return value
}

func (d *decoder) numeric(v reflect.Value) {
	switch {
	case !startsNumber(d.peek()):
		d.wrongType("a number")
	case v.CanFloat():
		v.SetFloat(d.finiteNumber())
	default:
		d.integer(v)
	}
}

// integer also takes whole numbers that are written as 3.0 or 1e6.
func (d *decoder) integer(v reflect.Value) {
	value, spelling := d.number()
	if whole, err := strconv.ParseInt(string(spelling), 10, 64); err == nil && v.CanInt() && !v.OverflowInt(whole) {
		v.SetInt(whole)
		return
	}
	if whole, err := strconv.ParseUint(string(spelling), 10, 64); err == nil && v.CanUint() {
		v.SetUint(whole)
		return
	}
	switch {
	case value != math.Trunc(value):
		d.reject(WrongType, "must be a whole number, not %.40s", spelling)
	case math.Abs(value) > 1<<53 || v.CanInt() && v.OverflowInt(int64(value)):
		d.reject(OutOfRange, "%.40s is too large a number", spelling)
	case v.CanInt():
		v.SetInt(int64(value))
	case value < 0:
		d.reject(OutOfRange, "must not be negative, but is %.40s", spelling)
	default:
		v.SetUint(uint64(value))
	}
}

func (d *decoder) custom(target json.Unmarshaler) {
	begin, code := d.at, WrongType
	if kind := d.skip(); kind == "a string" || kind == "a number" {
		code = InvalidValue
	}
	if err := target.UnmarshalJSON(d.data[begin:d.at]); err != nil {
		d.reject(code, "%s", err)
	}
}

func listed(names []string) string { return strings.Join(names, ", ") }
