package grid

import (
	"math"
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	for want, cell := range map[string]Cell{
		"1.50": Fixed(1.5, 2), "0.00": Fixed(-0.001, 2), "": Fixed(math.NaN(), 2), "1.5": Number(1.5, 3), "100": Number(100, 3),
	} {
		if cell.Text != want {
			t.Errorf("got %q, want %q", cell.Text, want)
		}
	}
}

func TestTextIsAlignedAndInert(t *testing.T) {
	table := Table{Title: "Stops", Header: []string{"name", "empty", "kg"}}
	table.Add(Text("東京"), Cell{}, Int(5))
	table.Add(Text("a\x1b[2J"), Cell{}, Int(120))
	var out strings.Builder
	if err := table.Compact().WriteText(&out); err != nil {
		t.Fatal(err)
	}
	want := "Stops\n  name       kg\n  東京        5\n  a\\x1b[2J  120\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestCSVNeutralisesFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", " @SUM(A1)": "' @SUM(A1)", "+44 20": "'+44 20", "-2+3": "'-2+3", "a;=1": "a;'=1",
		"-7.5": "-7.5", "007": "007", "a=b": "a=b",
	} {
		if got := neutralise(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestCSVMarksOnlyUnicode(t *testing.T) {
	for name, want := range map[string]string{"Zoe": "name,lon\nZoe,-3.2\n", "Zoë": "\ufeffname,lon\nZoë,-3.2\n"} {
		table := Table{Header: []string{"name", "lon"}}
		table.Add(Text(name), Number(-3.2, 6))
		var out strings.Builder
		if err := table.WriteCSV(&out); err != nil || out.String() != want {
			t.Errorf("got %q, %v; want %q", out.String(), err, want)
		}
	}
}
