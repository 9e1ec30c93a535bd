package mip

import (
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
)

func TestBuildWithoutHiGHSSaysHowToGetIt(t *testing.T) {
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	err := availableIn(fstest.MapFS{"assets/.gitignore": {}})
	if !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), "lastleg install") {
		t.Fatalf("got %v", err)
	}
}

func TestAnInstalledHiGHSHasTheNamesOfAnEmbeddedOne(t *testing.T) {
	loader, err := os.ReadFile("../../../node_modules/highs/build/highs.js")
	if err != nil || !holdsHiGHS(assets) {
		t.Skip("run make assets first")
	}
	installed, installedErr := namesIn(string(loader))
	_, embedded, embeddedErr := readFiles()
	if err := errors.Join(installedErr, embeddedErr); err != nil || !reflect.DeepEqual(installed, embedded) {
		t.Errorf("%v\ninstalled: %v\nembedded: %v", err, installed, embedded)
	}
}
