package document

import (
	"encoding/json"
	"math"
	"strconv"
	"testing"
)

// FuzzNumber holds the hand-written scanner and printer to the standard library's.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"0", "-0", "0.1", "4294967295", "999999999999.999", "0.30000000000000004", "9007199254740993",
		"1e3", "1E-400", "1e400", "01", "1.", ".5", "-", "1e", "1e+", "+1", "123456789012345678901234567890"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, end := scanNumber([]byte(text), 0)
		want, err := strconv.ParseFloat(text, 64)
		isNumber := json.Valid([]byte(text)) && (err == nil || math.IsInf(want, 0))
		if (end == len(text)) != isNumber || isNumber && got != want {
			t.Fatalf("%q is read as %v up to %d, want %v", text, got, end, want)
		}
		if isNumber && err == nil {
			if again, _ := strconv.ParseFloat(Number(got), 64); again != got {
				t.Errorf("%v is written as %s", got, Number(got))
			}
		}
	})
}

func TestNearestField(t *testing.T) {
	known := []string{"id", "service", "windows", "time_limit", "lat"}
	for unknown, want := range map[string]string{
		"ID": "id", "sevrice": "service", "service_time": "service", "timeLimit": "time_limit", "latitude": "lat", "window": "windows", "colour": "", "": "",
	} {
		if got, near := NearestField(unknown, known); near != (want != "") || near && got != want {
			t.Errorf("%q: got %q, %v, want %q", unknown, got, near, want)
		}
	}
}

// FuzzMatrix holds the fast way of reading a matrix to encoding/json.
func FuzzMatrix(f *testing.F) {
	for _, seed := range []string{"0,12,1234567,12345678,0.5,1234567.12345678,1.123456789, 7", "1,01,2", "1.,2", "1,,2", "-1,null,1e2", "1 2", "1],[2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cells string) {
		text := []byte("[[" + cells + ",0.000000000000000000]]")
		var want [][]*float64
		d := decoder{scanner: scanner{data: text}}
		got := d.soundMatrix(100)
		if err := json.Unmarshal(text[:d.at], &want); got != nil && err != nil {
			t.Fatalf("%s was accepted", text)
		}
		for i, row := range want {
			for j, cell := range row {
				if len(row) != len(got[i]) || cell == nil && !math.IsInf(got[i][j], 1) || cell != nil && *cell != got[i][j] {
					t.Fatalf("%s is read as %v", text, got)
				}
			}
		}
	})
}
