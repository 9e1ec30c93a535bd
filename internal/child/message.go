package child

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
)

// Message is a value on its way between processes. The value travels as JSON, but for those fields of a struct, and of
// the structs directly within it, that are slices of bytes: documents, which travel as they are and aren't copied.
type Message struct {
	Kind string
	// parts are the JSON and then the documents.
	parts [][]byte
}

// NewMessage encodes a value.
func NewMessage(kind string, value any) (Message, error) {
	m := Message{Kind: kind, parts: [][]byte{nil}}
	if value != nil {
		copied := reflect.New(reflect.TypeOf(value))
		copied.Elem().Set(reflect.ValueOf(value))
		for _, field := range documentsOf(copied.Elem()) {
			m.parts = append(m.parts, field.Bytes())
			field.SetZero()
		}
		value = copied.Interface()
	}
	var err error
	m.parts[0], err = json.Marshal(value)
	return m, err
}

// Decode fills in a pointer to a value of the type that was encoded.
func (m Message) Decode(into any) error {
	if err := json.Unmarshal(m.parts[0], into); err != nil {
		return fmt.Errorf("read the message %q: %w", m.Kind, err)
	}
	fields := documentsOf(reflect.ValueOf(into).Elem())
	if len(fields) != len(m.parts)-1 {
		return fmt.Errorf("the message %q has %d documents, and %T has %d", m.Kind, len(m.parts)-1, into, len(fields))
	}
	for i, field := range fields {
		field.SetBytes(m.parts[i+1])
	}
	return nil
}

func documentsOf(v reflect.Value) (fields []reflect.Value) {
	switch {
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8 && v.CanSet():
		fields = append(fields, v)
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			fields = append(fields, documentsOf(field)...)
		}
	}
	return fields
}

// header comes first on the wire, after its own length in four bytes.
type header struct {
	Kind  string
	Sizes []int64
}

// mostHeaderBytes keeps stray output from being read as a length.
const mostHeaderBytes = 4 << 10

// Send writes the message. Only one goroutine may send on a pipe at a time.
func (m Message) Send(w io.Writer) error {
	h := header{Kind: m.Kind}
	for _, part := range m.parts {
		h.Sizes = append(h.Sizes, int64(len(part)))
	}
	text, _ := json.Marshal(h) // holds only a string and numbers
	if _, err := w.Write(append(binary.BigEndian.AppendUint32(nil, uint32(len(text))), text...)); err != nil {
		return err
	}
	for _, part := range m.parts {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// Send encodes a value and writes it.
func Send(w io.Writer, kind string, value any) error {
	m, err := NewMessage(kind, value)
	if err != nil {
		return err
	}
	return m.Send(w)
}

var errNotAMessage = errors.New("what arrived is not a message")

// Receive reads a message. makeRoom, if not nil, hears of each part's size first, and may refuse it.
func Receive(r io.Reader, makeRoom func(size int64) error) (Message, error) {
	h, err := receiveHeader(r)
	if err != nil {
		return Message{}, err
	}
	m := Message{Kind: h.Kind, parts: make([][]byte, len(h.Sizes))}
	for i, size := range h.Sizes {
		if size == 0 {
			continue
		}
		if makeRoom != nil {
			if err := makeRoom(size); err != nil {
				return Message{}, err
			}
		}
		m.parts[i] = make([]byte, size)
		if _, err := io.ReadFull(r, m.parts[i]); err != nil {
			return Message{}, err
		}
	}
	return m, nil
}

func receiveHeader(r io.Reader) (h header, err error) {
	var length uint32
	if err := binary.Read(r, binary.BigEndian, &length); err != nil {
		return h, err
	}
	if length > mostHeaderBytes {
		return h, errNotAMessage
	}
	text := make([]byte, length)
	if _, err := io.ReadFull(r, text); err != nil {
		return h, err
	}
	if json.Unmarshal(text, &h) != nil || len(h.Sizes) == 0 {
		return h, errNotAMessage
	}
	return h, nil
}
