package mapfile

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
)

type sample struct {
	Odd   []byte
	Pairs []struct{ A, B int64 }
	Names Texts
	None  []float32
}

func writeSample(t *testing.T) (path string, written sample) {
	var names TextBuilder
	names.Add("Städtle")
	names.Add("Au")
	written = sample{[]byte{1, 2, 3}, []struct{ A, B int64 }{{4, -5}}, names.Texts, []float32{}}
	path = filepath.Join(t.TempDir(), "sample")
	if err := Write(path, 1, &written); err != nil {
		t.Fatal(err)
	}
	return path, written
}

func TestArraysComeBack(t *testing.T) {
	path, written := writeSample(t)
	var read sample
	file, err := Open(path, 1, &read)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if !reflect.DeepEqual(read, written) || read.Names.Get(2) != "Au" {
		t.Errorf("got %v, want %v", read, written)
	}
}

func TestAnotherVersionOrLayoutIsStale(t *testing.T) {
	path, _ := writeSample(t)
	if _, err := Open(path, 2, new(sample)); !errors.Is(err, ErrStale) {
		t.Errorf("another version gives %v", err)
	}
	if _, err := Open(path, 1, new(struct{ Odd []int32 })); !errors.Is(err, ErrStale) {
		t.Errorf("another layout gives %v", err)
	}
}

func TestAChangeToALargeFileIsNoticed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large")
	if err := Write(path, 1, &sample{Odd: make([]byte, mostAlwaysChecked)}); err != nil {
		t.Fatal(err)
	}
	file, _ := os.OpenFile(path, os.O_WRONLY, 0)
	defer file.Close()
	for value, want := range []error{nil, ErrDamaged} {
		_, _ = file.WriteAt([]byte{byte(value)}, 1000)
		if _, err := Open(path, 1, new(sample)); !errors.Is(err, want) {
			t.Errorf("after writing %d over a 0: got %v, want %v", value, err, want)
		}
	}
}

func TestEveryChangedOrMissingByteIsNoticed(t *testing.T) {
	path, _ := writeSample(t)
	whole, _ := os.ReadFile(path)
	for i := range whole {
		changed := slices.Clone(whole)
		changed[i] ^= 0x10
		for _, data := range [][]byte{changed, whole[:i]} {
			if err := os.WriteFile(path, data, 0o600); err != nil {
				t.Fatal(err)
			}
			_, err := Open(path, 1, new(sample))
			if !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrStale) && !errors.Is(err, ErrForeign) {
				t.Fatalf("harm at byte %d gives %v", i, err)
			}
		}
	}
}
