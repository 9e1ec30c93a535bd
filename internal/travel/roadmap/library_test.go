package roadmap_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
)

func flipAByte(path string) {
	data := must(os.ReadFile(path))
	data[len(data)/2] ^= 1
	must(0, os.Remove(path))
	must(0, os.WriteFile(path, data, 0o600))
}

func TestAnExtractIsImportedOnceAndAgainOnlyWhenItMustBe(t *testing.T) {
	sketch := shortCut("", "")
	extract := sketch.XML(t)
	folder := t.TempDir()
	open := func(wantImport bool, wantNotice string) float64 {
		t.Helper()
		imported := false
		notice := ""
		library := roadmap.Library{
			Folder:   folder,
			Progress: func(string, float64) { imported = true },
			Notice:   func(text string) { notice = text },
		}
		opened := must(library.Open(t.Context(), extract))
		must(opened.Router(t.Context(), walker))
		if imported != wantImport || !strings.Contains(notice, wantNotice) {
			t.Errorf("imported: %v, with the notice %q; want %v and %q", imported, notice, wantImport, wantNotice)
		}
		return drive(t, opened.Car(), sketch.At('a'), sketch.At('e')).metres
	}
	short := open(true, "")
	open(false, "")

	kept := must(filepath.Glob(filepath.Join(folder, "*"+roadmap.Extension)))[0]
	flipAByte(kept)
	open(true, kept)

	must(0, os.Rename(shortCut("", "barrier=bollard").XML(t), extract))
	if long := open(true, "its extract has changed"); long <= short {
		t.Errorf("the way is %v m long with the bollard, and %v without", long, short)
	}
}

func TestADamagedMapIsRefusedByName(t *testing.T) {
	path := filepath.Join(t.TempDir(), "town.llmap")
	must(roadmap.Library{}.Import(t.Context(), shortCut("", "").XML(t), path))
	must(roadmap.Library{}.Open(t.Context(), path))
	flipAByte(path)
	if _, err := (roadmap.Library{}).Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, want an error that names the file", err)
	}
}

func TestAnExtractPastTheLimitIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "planet.osm.gz")
	must(0, os.WriteFile(path, []byte{0x1f, 0x8b}, 0o600))
	must(0, os.Truncate(path, osm.MostBytes+1))
	_, err := roadmap.Library{}.Open(t.Context(), path)
	if err == nil || !strings.Contains(err.Error(), "over the limit") {
		t.Errorf("got %v", err)
	}
}

func TestStreetsThinOutWithDistance(t *testing.T) {
	valley := must(roadmap.Library{}.Open(t.Context(), "../testdata/valley.osm"))
	area := orb.Bound{Min: orb.Point{8.99, 46.995}, Max: orb.Point{9.02, 47.025}}
	for pixels, want := range map[float64]string{
		1000: "water:Weiher <b> street:Kirchgasse street:Avenue de l'Église street:Mühleweg main_road:Landstrasse village:Oberdorf",
		20:   "water: main_road:",
	} {
		got := ""
		for _, feature := range valley.Streets(area, pixels) {
			got += " " + feature.Kind.String() + ":"
			if feature.Label != nil {
				got += feature.Name
			}
		}
		for part := range strings.FieldsSeq(want) {
			if !strings.Contains(got, part) || strings.Contains(got, "street:") != (pixels == 1000) {
				t.Errorf("at %v pixels: got%s, want %s", pixels, got, want)
			}
		}
	}
}
