package document

import (
	"fmt"
	"strconv"
	"strings"
)

// Fault is one thing wrong with a document.
type Fault struct {
	Code, Pointer, Message string
}

// The codes of the faults that this package finds.
const (
	Unreadable    = "unreadable"
	TooLarge      = "too_large"
	TooManyFaults = "too_many_faults"
	UnknownField  = "unknown_field"
	RepeatedKey   = "repeated_key"
	WrongType     = "wrong_type"
	Required      = "required"
	InvalidValue  = "invalid_value"
	OutOfRange    = "out_of_range"
)

// Report collects faults. It remembers which values are spoilt, so that one mistake is reported once.
type Report struct {
	// Most bounds how many faults are listed.
	Most   int
	Faults []Fault

	closed bool
	// spoilt holds the pointers of values that can't be trusted, and tainted those of the values around them.
	spoilt, tainted map[string]bool
}

// Closed reports whether looking further is pointless: the list is full, or the document was only partly read.
func (r *Report) Closed() bool { return r.closed }

// Add lists a fault, unless the value there is already known to be spoilt.
func (r *Report) Add(code, pointer, format string, args ...any) {
	if r.closed || r.Spoilt(pointer) {
		return
	}
	if len(r.Faults) >= r.Most {
		r.Close(TooManyFaults, "", "there are more faults than these %d", r.Most)
		return
	}
	r.Faults = append(r.Faults, Fault{code, pointer, fmt.Sprintf(format, args...)})
}

// Reject lists a fault and marks the value as spoilt.
func (r *Report) Reject(code, pointer, format string, args ...any) {
	r.Add(code, pointer, format, args...)
	r.spoil(pointer)
}

// Close lists a last fault.
func (r *Report) Close(code, pointer, format string, args ...any) {
	if !r.closed {
		r.Faults = append(r.Faults, Fault{code, pointer, fmt.Sprintf(format, args...)})
		r.closed = true
	}
}

func (r *Report) spoil(pointer string) {
	if r.closed {
		return
	}
	if r.spoilt == nil {
		r.spoilt, r.tainted = map[string]bool{}, map[string]bool{}
	}
	r.spoilt[pointer] = true
	for pointer != "" {
		pointer = parent(pointer)
		r.tainted[pointer] = true
	}
}

// Spoilt reports whether the value, or one that holds it, was rejected.
func (r *Report) Spoilt(pointer string) bool {
	for len(r.spoilt) > 0 {
		if r.spoilt[pointer] {
			return true
		}
		if pointer == "" {
			break
		}
		pointer = parent(pointer)
	}
	return false
}

// Intact reports whether nothing in or around these values was rejected, so that conclusions may be drawn from them.
func (r *Report) Intact(pointers ...string) bool {
	for _, pointer := range pointers {
		if r.tainted[pointer] || r.Spoilt(pointer) {
			return false
		}
	}
	return true
}

func parent(pointer string) string { return pointer[:max(strings.LastIndexByte(pointer, '/'), 0)] }

var pointerEscapes = strings.NewReplacer("~", "~0", "/", "~1")

// Member returns the pointer to an object's member.
func Member(pointer, key string) string { return pointer + "/" + pointerEscapes.Replace(key) }

// Element returns the pointer to an array's element.
func Element(pointer string, index int) string { return pointer + "/" + strconv.Itoa(index) }

// trail is the way from the root to a value. It becomes a pointer only when there is a fault.
type trail []step

// step is an index, or a key where the index is negative.
type step struct {
	key   string
	index int
}

func (t *trail) enter(key string)     { *t = append(*t, step{key, -1}) }
func (t *trail) enterIndex(index int) { *t = append(*t, step{"", index}) }
func (t *trail) leave()               { *t = (*t)[:len(*t)-1] }

func (t *trail) pointer() string {
	pointer := ""
	for _, s := range *t {
		if s.index < 0 {
			pointer = Member(pointer, s.key)
		} else {
			pointer = Element(pointer, s.index)
		}
	}
	return pointer
}
