package document

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

type checker struct {
	trail
	options        *Options
	report         *Report
	loose, partial bool
}

// Check holds the struct that target points to against the rules in its tags, and reports every fault.
func Check(target any, options Options, report *Report) {
	c := checker{options: &options, report: report}
	c.field(reflect.ValueOf(target).Elem(), parseRules(options.Rules, ""))
}

func (c *checker) reject(code, format string, args ...any) {
	c.report.Reject(code, c.pointer(), format, args...)
}

func (c *checker) field(v reflect.Value, r *rules) {
	loose, partial := c.loose, c.partial
	c.loose, c.partial = loose || r.loose, partial || r.partial
	switch kind := v.Kind(); {
	case (kind == reflect.String || kind == reflect.Slice || kind == reflect.Map) && v.Len() == 0, kind == reflect.Pointer && v.IsNil():
		if r.required {
			c.reject(Required, "is required")
		}
	case r.nan && math.IsNaN(v.Float()):
		if !c.partial {
			c.reject(Required, "is required")
		}
	default:
		c.value(v, r)
	}
	c.loose, c.partial = loose, partial
}

func (c *checker) value(v reflect.Value, r *rules) {
	if c.report.Closed() {
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		c.value(v.Elem(), r)
	case reflect.Struct:
		c.object(v)
	case reflect.Slice, reflect.Array, reflect.Map:
		c.collection(v, r)
	case reflect.String:
		c.text(v.String(), r)
	case reflect.Float64:
		c.number(v.Float(), r)
	case reflect.Int, reflect.Int64:
		c.number(float64(v.Int()), r)
	default:
	}
}

func (c *checker) object(v reflect.Value) {
	l := layoutOf(v.Type())
	if l.custom && c.options.OnCustom != nil {
		c.options.OnCustom(v.Addr().Interface(), c.pointer)
	}
	for i := range l.fields {
		c.enter(l.names[i])
		c.field(v.FieldByIndex(l.fields[i].index), l.fields[i].rules)
		c.leave()
	}
}

func (c *checker) collection(v reflect.Value, r *rules) {
	switch most := c.options.Counts[r.limit]; {
	case v.Len() > most:
		c.report.Close(TooLarge, c.pointer(), "has %d entries, over the limit of %d", v.Len(), most)
	case v.Kind() == reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		for _, key := range keys {
			c.enter(key.String())
			c.text(key.String(), &rules{text: r.text})
			c.value(v.MapIndex(key), r)
			c.leave()
		}
	case isMatrix(v.Type()):
		c.matrix(v.Convert(matrixType).Interface().([][]float64), r)
	default:
		for i := range v.Len() {
			c.enterIndex(i)
			c.value(v.Index(i), r)
			c.leave()
		}
	}
}

// matrix leaves the diagonal alone, where matrices often hold a large number or -1.
func (c *checker) matrix(rows [][]float64, r *rules) {
	most := c.options.MaxNumber
	for i, row := range rows {
		for j, cell := range row {
			if cell >= 0 && cell <= most || math.IsInf(cell, 1) || i == j && math.Abs(cell) <= math.MaxFloat64 {
				continue
			}
			c.enterIndex(i)
			c.enterIndex(j)
			if cell > most || cell < 0 {
				c.reject(OutOfRange, "must be from 0 to %s, but is %s; null means that there is no way", Number(most), Number(cell))
			} else {
				c.number(cell, r)
			}
			c.leave()
			c.leave()
			if c.report.Closed() {
				return
			}
		}
	}
}

func (c *checker) text(text string, r *rules) {
	switch {
	case len(text) > c.options.Text:
		c.report.Close(TooLarge, c.pointer(), "a string of %d bytes is over the limit of %d", len(text), c.options.Text)
	case !utf8.ValidString(text) || strings.IndexByte(text, 0) >= 0:
		c.reject(InvalidValue, "must be UTF-8 text without the character U+0000")
	case r.oneOf != nil && !slices.Contains(r.oneOf, text):
		c.reject(InvalidValue, "must be one of %s, not %.60q", listed(r.oneOf), text)
	case text == "" && !r.text && !c.loose:
		c.reject(InvalidValue, "must not be an empty string")
	}
}

func (c *checker) number(value float64, r *rules) {
	least, most := 0.0, c.options.MaxNumber
	if c.loose {
		most = math.MaxFloat64
	}
	if c.loose || r.signed {
		least = -most
	}
	if r.least != nil {
		least = *r.least
	}
	if r.most != nil {
		most = *r.most
	}
	switch {
	case value >= least && value <= most:
	case math.IsNaN(value) || math.IsInf(value, 0):
		c.reject(OutOfRange, "must be a finite number")
	case r.most != nil:
		c.reject(OutOfRange, "must be from %s to %s, but is %s", Number(least), Number(most), Number(value))
	case value > most:
		c.reject(OutOfRange, "must be at most %s, but is %s", Number(most), Number(value))
	case least == 0:
		c.reject(OutOfRange, "must not be negative, but is %s", Number(value))
	default:
		c.reject(OutOfRange, "must be at least %s, but is %s", Number(least), Number(value))
	}
}
