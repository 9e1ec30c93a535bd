// Package mapfile stores arrays of plain values in a file that processes map into memory and share.
//
// A file is a header, then each array's bytes as they lie in memory, then its time of writing and a checksum of all
// that. The arrays are the slices of a struct, in the order of its fields; structs within it are flattened. Their
// elements hold no pointers.
package mapfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"time"
	"unsafe"

	"github.com/edsrzf/mmap-go"
)

// The reasons for which Open refuses a file.
var (
	ErrForeign = errors.New("it is not a map file")
	ErrStale   = errors.New("another version of Lastleg made it")
	ErrDamaged = errors.New("it is damaged or cut short")
)

const (
	magic = "Lastleg map file"
	// Every array begins at a multiple of wordBytes, after a word that gives its length in bytes.
	wordBytes    = 8
	headerBytes  = len(magic) + wordBytes
	trailerBytes = wordBytes + crc32.Size
	// mostAlwaysChecked bounds the files whose checksum is worked out at every opening. That would cost each solve a third
	// of a second a gigabyte, so a larger file is checked only if its time of modification is no longer its own.
	mostAlwaysChecked = 64 << 20
)

var checksumTable = crc32.MakeTable(crc32.Castagnoli)

// Recognise reports whether a file begins as a map file does.
func Recognise(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head := make([]byte, len(magic))
	_, err = io.ReadFull(file, head)
	return err == nil && string(head) == magic
}

// arraysOf lists the slices in a struct.
func arraysOf(value reflect.Value) (arrays []reflect.Value) {
	for _, field := range value.Fields() {
		if field.Kind() == reflect.Struct {
			arrays = append(arrays, arraysOf(field)...)
		} else {
			arrays = append(arrays, field)
		}
	}
	return arrays
}

// header joins the caller's version to a digest of the arrays' layout, so that a changed struct, or a machine of the
// other byte order, can't misread a file.
func header(version uint32, arrays []reflect.Value) []byte {
	layout := crc32.New(checksumTable)
	for _, array := range arrays {
		describe(layout, array.Type().Elem())
	}
	head := binary.NativeEndian.AppendUint32([]byte(magic), version)
	return binary.NativeEndian.AppendUint32(head, layout.Sum32())
}

func describe(w io.Writer, element reflect.Type) {
	fmt.Fprint(w, element.Kind(), element.Size())
	if element.Kind() == reflect.Struct {
		for field := range element.Fields() {
			fmt.Fprint(w, field.Name, field.Offset)
			describe(w, field.Type)
		}
	}
}

func padding(length int) int { return -length & (wordBytes - 1) }

// Write stores the arrays of the struct that contents points to. The file appears whole or not at all, and processes
// that have an older one open keep theirs.
func Write(path string, version uint32, contents any) error {
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*.part")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	written := time.Now().Add(-time.Minute).Truncate(time.Minute) // No later change can leave it so.
	err = write(file, version, arraysOf(reflect.ValueOf(contents).Elem()), written)
	err = errors.Join(err, file.Chmod(0o644), file.Sync(), file.Close())
	if err != nil {
		return err
	}
	_ = os.Chtimes(file.Name(), written, written) // Without it, the file is only checked more often.
	return os.Rename(file.Name(), path)
}

func write(file io.Writer, version uint32, arrays []reflect.Value, written time.Time) error {
	checksum := crc32.New(checksumTable)
	out := bufio.NewWriter(io.MultiWriter(file, checksum)) // keeps its first error for Flush
	_, _ = out.Write(header(version, arrays))
	for _, array := range arrays {
		length := array.Len() * int(array.Type().Elem().Size())
		_, _ = out.Write(binary.NativeEndian.AppendUint64(nil, uint64(length)))
		_, _ = out.Write(unsafe.Slice((*byte)(array.UnsafePointer()), length))
		_, _ = out.Write(make([]byte, padding(length)))
	}
	_, _ = out.Write(binary.NativeEndian.AppendUint64(nil, uint64(written.UnixNano())))
	if err := out.Flush(); err != nil {
		return err
	}
	_, err := file.Write(checksum.Sum(nil))
	return err
}

// File is an open map file.
type File struct{ memory mmap.MMap }

// Close ends the life of the file's arrays.
func (f *File) Close() error { return f.memory.Unmap() }

// Open checks a file, and points the slices of contents at its arrays, which are read-only.
func Open(path string, version uint32, contents any) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	arrays := arraysOf(reflect.ValueOf(contents).Elem())
	if err := verify(file, header(version, arrays)); err != nil {
		return nil, err
	}
	memory, err := mmap.Map(file, mmap.RDONLY, 0)
	if err != nil {
		return nil, err
	}
	rest := []byte(memory[headerBytes : len(memory)-trailerBytes])
	for _, array := range arrays {
		if len(rest) < wordBytes || binary.NativeEndian.Uint64(rest) > uint64(len(rest)-wordBytes) {
			return nil, errors.Join(ErrDamaged, memory.Unmap())
		}
		length := int(binary.NativeEndian.Uint64(rest))
		rest = rest[wordBytes:]
		element := array.Type().Elem()
		array.Set(reflect.SliceAt(element, unsafe.Pointer(unsafe.SliceData(rest)), length/int(element.Size())))
		rest = rest[min(len(rest), length+padding(length)):]
	}
	return &File{memory}, nil
}

// verify reads the file as a stream. Through the mapping, all of it would count as the process's resident memory.
func verify(file *os.File, wanted []byte) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	head := make([]byte, headerBytes)
	_, err = file.ReadAt(head, 0)
	switch {
	case !bytes.HasPrefix(head, []byte(magic)):
		return ErrForeign
	case err != nil || info.Size() < int64(headerBytes+trailerBytes):
		return ErrDamaged
	case !bytes.Equal(head, wanted):
		return ErrStale
	}
	trailer := make([]byte, trailerBytes)
	if _, err := file.ReadAt(trailer, info.Size()-trailerBytes); err != nil {
		return err
	}
	if info.Size() > mostAlwaysChecked && int64(binary.NativeEndian.Uint64(trailer)) == info.ModTime().UnixNano() {
		return nil
	}
	checksum := crc32.New(checksumTable)
	body := io.NewSectionReader(file, 0, info.Size()-crc32.Size)
	if _, err := io.CopyBuffer(checksum, body, make([]byte, 256<<10)); err != nil {
		return err
	}
	if !bytes.Equal(trailer[wordBytes:], checksum.Sum(nil)) {
		return ErrDamaged
	}
	return nil
}
