package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/model"
)

const valley = root + "/internal/travel/testdata/valley.osm"

func TestAnImportedMapServesUntilItIsDamaged(t *testing.T) {
	path := filepath.Join(t.TempDir(), "valley.llmap")
	lastleg(t, "", "import", valley, "-o", path).expect(t, 0, "5 roads", "addresses")
	lastleg(t, "", "import", path, "-o", path+"2").expect(t, 2, "a map file already")

	const sheet = "street;no;town\nMuehleweg;4;\nKirchgasse;1;\nAbbey Road;3;\n"
	geocoding := []string{"geocode", "-", "--provider", "town=osm:" + path, "--format", "json"}
	results := decoded[[]geocode.Result](t, lastleg(t, sheet, geocoding...).expect(t, 0, "2 of 3").stdout)
	if *results[0].Lat != 47.0181 || results[0].Doubtful || len(results[1].Candidates) != 2 || results[2].Lat != nil {
		t.Errorf("got %+v", results)
	}

	must(0, os.Truncate(path, 1000))
	lastleg(t, sheet, geocoding...).expect(t, 1, path, "damaged")
}

func TestTheSheetThatGeocodeWritesTakesCorrections(t *testing.T) {
	const orders = "id,address\nmill,Mühleweg 4\nchurch,Kirchgasse 1\n"
	written := lastleg(t, orders, "geocode", "-", "--map", valley, "--format", "csv").expect(t, 0).stdout
	solve := func(known string) outcome {
		return lastleg(t, orders, "solve", "-", "--depot=Landstrasse 2", "--map", valley, brief[0],
			"--known-addresses", saved(t, "known.csv", known), "--format", "svg")
	}
	solve(written).expect(t, 2, `"church"`, "Kirchgasse 1, 9002 Oberdorf")
	solve(strings.Replace(written, "Kirchgasse 1,,,", "Kirchgasse 1,47.0201,9.002,", 1)).
		expect(t, 0, ">Oberdorf<", "OpenStreetMap contributors")
}

func TestAPlaceOffTheMapIsLeftOutUnlessItIsADepot(t *testing.T) {
	const orders = "id,lat,lon\nnear,47.01,9\nother,47.02,9\nfar,47.01,9.5\n"
	solve := func(depot string) outcome {
		return lastleg(t, orders, "solve", "-", "--depot", depot, "--map", valley, brief[0])
	}
	plan := decoded[model.Solution](t, solve("47,9").expect(t, 0, "no_road", "37.5 km away").stdout)
	if len(plan.Unassigned) != 1 || plan.Unassigned[0].ID != "far" {
		t.Errorf("got %+v left out", plan.Unassigned)
	}
	solve("47,9.1").expect(t, 2, `"depot"`, "no road")
}
