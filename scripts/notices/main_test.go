package main

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	swaggerui "github.com/swaggo/files/v2"
)

func TestEveryEmbeddedPartHasItsLicence(t *testing.T) {
	t.Chdir("../..")
	if _, err := os.Stat("node_modules"); err != nil {
		t.Skip("run npm ci first")
	}
	var notices strings.Builder
	if err := run(&notices, ""); err != nil {
		t.Fatal(err)
	}
	bundle, err := fs.ReadFile(swaggerui.FS, "swagger-ui-bundle.js")
	if err != nil {
		t.Fatal(err)
	}
	embedded := "Swagger UI " + string(regexp.MustCompile(`PACKAGE_VERSION:"([\d.]+)"`).FindSubmatch(bundle)[1])
	for _, part := range []string{embedded, "SmartBear", "The Go Authors", "\nhighs ", "\nmodernc.org/sqlite ", "Mozilla Public"} {
		if !strings.Contains(notices.String(), part) {
			t.Errorf("the notices lack %q", part)
		}
	}
}
