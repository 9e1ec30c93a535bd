package model_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/model"
)

func dayWithOrder(fields string) []byte {
	return []byte(`{"locations": [{"id": "depot", "address": "Städtle 1, Vaduz"}, {"id": "a", "lat": 47.1, "lon": 9.5}],
		"vehicles": [{"id": "van", "start": "depot"}], "orders": [{"id": "o"` + fields + `}]}`)
}

func TestAnAddressIsALineOrItsParts(t *testing.T) {
	parts := `{"street": "Landstrasse", "house_number": 12, "postcode": 9494, "town": "Schaan"}`
	problem, _, err := model.ReadProblem(dayWithOrder(`, "address": `+parts), model.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	written, _ := json.Marshal(problem)
	problem, _, err = model.ReadProblem(written, model.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	var awaited []string
	for _, a := range problem.AwaitedAddresses() {
		awaited = append(awaited, a.Pointer+" "+a.Address.String())
	}
	want := "/locations/0/address Städtle 1, Vaduz; /orders/0/address Landstrasse 12, 9494 Schaan"
	if got := strings.Join(awaited, "; "); got != want {
		t.Errorf("got %s", got)
	}
}

func TestFaultsOfAddresses(t *testing.T) {
	for fields, want := range map[string]string{
		``:                                  "/orders/0/location: is required",
		`, "address": " "`:                  "/orders/0/address: the address is blank",
		`, "address": 12`:                   "/orders/0/address: an address is one line",
		`, "address": {"city": "Vaduz"}`:    `/orders/0/address: there is no part "city"`,
		`, "address": "x", "location": "a"`: "/orders/0/address: give a location or an address, not both",
		`, "address": "` + strings.Repeat("x", 501) + `"`: "over the limit of 500",
	} {
		_, _, err := model.ReadProblem(dayWithOrder(fields), model.Limits{})
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.40s: got %v, want only %s", fields, err, want)
		}
	}
}
