package document

import (
	"bytes"
	"encoding/json"
	"fmt"
	"iter"
	"unicode/utf8"
)

// scanner reads JSON's tokens. It panics with a halt, which Decode recovers, when it can't go on.
type scanner struct {
	data []byte
	at   int
	trail
	options *Options
}

type halt Fault

func (s *scanner) fail(format string, args ...any) {
	line, column := Position(s.data, s.at)
	panic(halt{Unreadable, s.pointer(), fmt.Sprintf("line %d, column %d: ", line, column) + fmt.Sprintf(format, args...)})
}

func (s *scanner) tooLarge(format string, args ...any) {
	panic(halt{TooLarge, s.pointer(), fmt.Sprintf(format, args...)})
}

// Position returns the line and the column of an offset, both from 1.
func Position(data []byte, offset int) (line, column int) {
	before := data[:min(offset, len(data))]
	return bytes.Count(before, []byte{'\n'}) + 1, utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
}

// slips are what people and programs write that JSON lacks.
var slips = []struct {
	beginnings []string
	advice     string
}{
	{[]string{"NaN", "Infinity", "-Infinity"}, "JSON has no NaN or Infinity; write null, or leave the field out"},
	{[]string{"//", "/*", "#"}, "JSON has no comments"},
	{[]string{"'", "“", "”"}, `JSON takes straight double quotes (")`},
	{[]string{"True", "False", "None"}, "JSON spells these true, false and null"},
}

func (s *scanner) unexpected(wanted string) {
	rest := s.data[s.at:]
	if len(rest) == 0 {
		s.fail("the document ends where %s should follow", wanted)
	}
	for _, slip := range slips {
		for _, beginning := range slip.beginnings {
			if bytes.HasPrefix(rest, []byte(beginning)) {
				s.fail("expected %s: %s", wanted, slip.advice)
			}
		}
	}
	found, _ := utf8.DecodeRune(rest)
	s.fail("expected %s but found %q", wanted, found)
}

func skipSpace(data []byte, at int) int {
	for at < len(data) && data[at] <= ' ' && (data[at] == ' ' || data[at] == '\n' || data[at] == '\r' || data[at] == '\t') {
		at++
	}
	return at
}

// peek returns the next token's first byte, or 0 at the end.
func (s *scanner) peek() byte {
	if s.at = skipSpace(s.data, s.at); s.at == len(s.data) {
		return 0
	}
	return s.data[s.at]
}

func (s *scanner) word(word string) bool {
	found := len(s.data)-s.at >= len(word) && string(s.data[s.at:s.at+len(word)]) == word
	if found {
		s.at += len(word)
	}
	return found
}

// text reads the string that begins here. The result may share the document's memory.
func (s *scanner) text() []byte {
	begin, escaped, ascii := s.at, false, true
	for s.at++; s.at < len(s.data); s.at++ {
		switch c := s.data[s.at]; {
		case c == '"':
			s.at++
			return s.unquote(begin, escaped, ascii)
		case c == '\\':
			escaped = true
			s.at++
		case c < ' ':
			s.fail("a string holds the control character %q: close the string, or escape the character", c)
		case c >= utf8.RuneSelf:
			ascii = false
		}
	}
	s.at = begin
	s.fail("this string is never closed")
	return nil
}

func (s *scanner) unquote(begin int, escaped, ascii bool) []byte {
	text := s.data[begin+1 : s.at-1]
	if !ascii && !utf8.Valid(text) {
		s.at = begin
		s.fail("this string is not UTF-8: save the document as UTF-8")
	}
	if escaped {
		var plain string
		if json.Unmarshal(s.data[begin:s.at], &plain) != nil {
			s.at = begin
			s.fail(`this string has a malformed escape: write a backslash as \\`)
		}
		text = []byte(plain)
	}
	if len(text) > s.options.Text {
		s.tooLarge("a string of %d bytes is over the limit of %d", len(text), s.options.Text)
	}
	return text
}

// number reads the number that begins here. One too large for a float64 is infinite.
func (s *scanner) number() (value float64, spelling []byte) {
	value, end := scanNumber(s.data, s.at)
	if end < 0 {
		s.unexpected("a number as JSON writes it, such as 0.5")
	}
	spelling, s.at = s.data[s.at:end], end
	return value, spelling
}

func (s *scanner) open() {
	if len(s.trail) >= s.options.Nesting {
		s.tooLarge("arrays and objects nest deeper than the limit of %d", s.options.Nesting)
	}
	s.at++
}

// more moves to the next entry of an array or object, or past its closing bracket.
func (s *scanner) more(closing byte, first bool) bool {
	switch c := s.peek(); {
	case c == closing:
		s.at++
		return false
	case first:
	case c != ',':
		s.unexpected(fmt.Sprintf("a comma or %c", closing))
	default:
		if s.at++; s.peek() == closing {
			s.fail("JSON allows no comma before %c", closing)
		}
	}
	return true
}

// key reads a member's name and its colon.
func (s *scanner) key() []byte {
	if s.peek() != '"' {
		s.unexpected("a field's name in double quotes")
	}
	key := s.text()
	if s.peek() != ':' {
		s.unexpected("a colon")
	}
	s.at++
	return key
}

// skip passes over a value and describes it.
func (s *scanner) skip() (kind string) {
	switch c := s.peek(); {
	case c == '"':
		s.text()
		return "a string"
	case startsNumber(c):
		s.number()
		return "a number"
	case c == '[':
		s.open()
		for i := 0; s.more(']', i == 0); i++ {
			s.enterIndex(i)
			s.skip()
			s.leave()
		}
		return "an array"
	case c == '{':
		s.open()
		for first := true; s.more('}', first); first = false {
			s.enter(string(s.key()))
			s.skip()
			s.leave()
		}
		return "an object"
	case s.word("true") || s.word("false"):
		return "a boolean"
	case !s.word("null"):
		s.unexpected("a value")
	}
	return "null"
}

// Keys yields the keys of a document's root object, as far as the document can be read.
func Keys(data []byte) iter.Seq[string] {
	return func(yield func(string) bool) {
		s := scanner{data: data, options: &Options{Nesting: 100, Text: len(data)}}
		for key, found := s.nextKey(true); found && yield(key); key, found = s.nextKey(false) {
		}
	}
}

// nextKey passes over the root's opening brace, or else the value of the key before.
func (s *scanner) nextKey(first bool) (key string, found bool) {
	defer func() {
		if stop := recover(); stop != nil {
			_ = stop.(halt) // anything else is a bug, and panics again
		}
	}()
	if !first {
		s.skip()
	} else if s.peek(); !s.word("{") {
		return "", false
	}
	if !s.more('}', first) {
		return "", false
	}
	return string(s.key()), true
}

// skipEmpty passes over null, [] or {}, if that is what follows.
func (s *scanner) skipEmpty() bool {
	c := s.peek()
	if c != '[' && c != '{' {
		return c == 'n' && s.word("null")
	}
	next := skipSpace(s.data, s.at+1)
	if next < len(s.data) && s.data[next] == c+2 { // both closing brackets are two past the opening one in ASCII
		s.at = next + 1
		return true
	}
	return false
}
