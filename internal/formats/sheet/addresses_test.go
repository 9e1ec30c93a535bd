package sheet_test

import (
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/model"
)

func TestAddressesAreReadInEveryLayout(t *testing.T) {
	const want = "Städtle 32, Vaduz|Im Rösle 5"
	for _, text := range []string{
		"address\nStädtle 32, Vaduz\nIm Rösle 5\n",
		"\ufeff\"Adresse\"\r\n\"Städtle 32, Vaduz\"\r\n\"Im Rösle 5\"\r\n",
		"address,kg\n\"Städtle 32, Vaduz\",1\nIm Rösle 5,2\n",
		"id;address\n1;Städtle 32, Vaduz\n2;Im Rösle 5\n",
		"Address\nStrasse;Nr;Ort\nStädtle;32;Vaduz\nIm Rösle;5;\n",
	} {
		locations, err := sheet.ReadAddresses(sheet.File{Data: []byte(text)}, sheet.Options{}, model.Limits{})
		var got []string
		for _, location := range locations {
			got = append(got, location.Address.String())
		}
		if err != nil || strings.Join(got, "|") != want || !sheet.Detect(strings.TrimPrefix(text, "\ufeff")) {
			t.Errorf("%q: got %q and %v", text, got, err)
		}
	}
}
