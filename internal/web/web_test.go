package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func get(page http.Handler, path, tag string) *httptest.ResponseRecorder {
	request, reply := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
	request.Header.Set("If-None-Match", tag)
	page.ServeHTTP(reply, request)
	return reply
}

func TestFilesHaveTheirTypesAndAreSentOnce(t *testing.T) {
	page := New(Config{})
	for path, contentType := range map[string]string{
		"/": "text/html", "/page/main.js": "text/javascript", "/page/style/base.css": "text/css",
		"/page/examples/city.json": "application/json", "/page/template.xlsx": "spreadsheetml",
	} {
		reply := get(page, path, "")
		if reply.Code != http.StatusOK || !strings.Contains(reply.Header().Get("Content-Type"), contentType) {
			t.Errorf("%s: %d %v", path, reply.Code, reply.Header())
		}
		if again := get(page, path, reply.Header().Get("ETag")); again.Code != http.StatusNotModified {
			t.Errorf("%s with its tag: %d", path, again.Code)
		}
	}
	for _, path := range []string{"/page/", "/page/style", "/page/../web.go", "/jobs", "/page/third-party/.gitignore"} {
		if reply := get(page, path, ""); reply.Code != http.StatusNotFound {
			t.Errorf("%s: %d", path, reply.Code)
		}
	}
}

func TestSettingsSayWhatTheBuildHas(t *testing.T) {
	page := New(Config{})
	var got settings
	if err := json.Unmarshal(get(page, "/page/settings.json", "").Body.Bytes(), &got); err != nil {
		t.Fatal(err)
	}
	if served := get(page, "/page/third-party/leaflet.js", "").Code == http.StatusOK; got.Leaflet != served {
		t.Errorf("leaflet is %v, and it is served: %v", got.Leaflet, served)
	}
	for _, example := range got.Examples {
		if example.File == "city.json" && example.Variant == "standard" && example.Orders == 200 {
			return
		}
	}
	t.Errorf("the city isn't among %+v", got.Examples)
}

func TestThePolicyAllowsOnlyTheSourceOfTiles(t *testing.T) {
	for template, images := range map[string]string{
		"":                       "img-src 'self' data:;",
		"/tiles/{z}/{x}/{y}.png": "img-src 'self' data:;",
		"https://tiles.example:8443/{z}/{x}/{y}{r}.png?key=a;b": "img-src 'self' data: https://tiles.example:8443;",
		"https://{s}.tiles.example/{z}/{x}/{-y}":                "img-src 'self' data: https://*.tiles.example;",
	} {
		var config Config
		if err := config.Tiles.UnmarshalText([]byte(template)); err != nil {
			t.Fatal(err)
		}
		policy := get(New(config), "/", "").Header().Get("Content-Security-Policy")
		if !strings.Contains(policy, images) || !strings.HasPrefix(policy, "default-src 'none';") || strings.Contains(policy, "unsafe") {
			t.Errorf("%q: %s", template, policy)
		}
	}
	for _, template := range []string{
		"tiles.example/{z}/{x}/{y}", "//tiles.example/{z}/{x}/{y}", "https://tiles.example/{z}/{x}", "ftp://tiles.example/{z}/{x}/{y}",
		"https://tiles.example; script-src */{z}/{x}/{y}", "https://tiles.example/{z}/{x}/{y}?key={key}",
	} {
		if new(Tiles).UnmarshalText([]byte(template)) == nil {
			t.Errorf("%q was accepted", template)
		}
	}
}
