package api

import (
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/go-chi/chi/v5"

	"github.com/lastleg/lastleg"
	"github.com/lastleg/lastleg/internal/metrics"
)

// The routes' behaviour is tested on real processes, in cmd/server.

func TestTheRoutesAndFormFieldsAreThoseDescribed(t *testing.T) {
	spec, err := openapi3.NewLoader().LoadFromData([]byte(lastleg.OpenAPI))
	if err != nil {
		t.Fatal(err)
	}
	var described []string
	for path, item := range spec.Paths.Map() {
		for method := range item.Operations() {
			described = append(described, method+" "+path)
		}
	}
	described = append(described, "GET /docs/{file}") // the parts of the page at /docs
	served := []string{"GET /"}                       // the page, which takes whatever no route does
	s := &server{metrics: metrics.New(""), log: slog.Default()}
	_ = chi.Walk(s.routes().(chi.Routes), func(method, route string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		served = append(served, method+" "+route)
		return nil
	})
	slices.Sort(described)
	slices.Sort(served)
	if !slices.Equal(described, served) {
		t.Errorf("described: %v\nserved: %v", described, served)
	}

	fields := slices.Sorted(maps.Keys(spec.Components.Schemas["ProblemForm"].Value.Properties))
	if taken := slices.Sorted(maps.Keys(formFields)); !slices.Equal(fields, taken) {
		t.Errorf("form fields described: %v\ntaken: %v", fields, taken)
	}
}

func TestAJobHasTheFieldsDescribed(t *testing.T) {
	spec, err := openapi3.NewLoader().LoadFromData([]byte(lastleg.OpenAPI))
	if err != nil {
		t.Fatal(err)
	}
	fields := []string{"solution"}
	for field := range reflect.TypeFor[jobReply]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		fields = append(fields, name)
	}
	slices.Sort(fields)
	if described := slices.Sorted(maps.Keys(spec.Components.Schemas["Job"].Value.Properties)); !slices.Equal(described, fields) {
		t.Errorf("described: %v\nsent: %v", described, fields)
	}
}

func TestWhichNamesAServerWithoutKeysGoesBy(t *testing.T) {
	for host, wanted := range map[string][2]bool{ // on loopback, and elsewhere
		"localhost:8080": {true, true}, "LOCALHOST.": {true, true}, "app.localhost": {true, true},
		"127.0.0.1:8080": {true, true}, "[::1]:8080": {true, true}, "[::1]": {true, true},
		"routes.example:443": {true, true}, // listed
		"api:8080":           {false, true}, "api.lastleg.svc.cluster.local": {false, true},
		"evil.example": {}, "localhost.evil.example": {}, "127.0.0.1.evil.example:8080": {}, "xroutes.example": {},
	} {
		for i, loopback := range []bool{true, false} {
			s := &server{Config: Config{Loopback: loopback, AllowedHosts: []string{"Routes.example"}}}
			if got := s.knownHost(hostName(host)); got != wanted[i] {
				t.Errorf("%s, loopback %v: got %v", host, loopback, got)
			}
		}
	}
}

func TestPreferredWait(t *testing.T) {
	const none = -1
	for header, wanted := range map[string]time.Duration{
		"wait=5": 5 * time.Second, `respond-async, WAIT = "2.5"; x=y`: 2500 * time.Millisecond, "wait=0": 0,
		"wait=1e30": time.Minute, "wait=Inf": time.Minute, "wait=NaN": none, "wait=-1": none, "wait": none, "await=5": none, "": none,
	} {
		request := httptest.NewRequest(http.MethodGet, "/", nil)
		request.Header.Set("Prefer", header)
		got, asked := (&server{Config: Config{MaxWait: time.Minute}}).preferredWait(httptest.NewRecorder(), request)
		if asked != (wanted != none) || asked && got != wanted {
			t.Errorf("%q: got %v, %v", header, got, asked)
		}
	}
}

func FuzzForm(f *testing.F) {
	part := func(name, rest string) string {
		return "--b\r\nContent-Disposition: form-data; name=\"" + name + "\"" + rest + "\r\n"
	}
	f.Add(part("orders", "; filename=\"o.csv\"\r\n\r\nid,x,y\n1,2,3") + part("depot", "\r\n\r\n0,0") + part("time_limit", "\r\n\r\n1") + "--b--")
	f.Add(part("orders", "\r\n\r\n{}") + part("orders", "\r\n\r\n"))
	f.Fuzz(func(t *testing.T, body string) {
		problem, _, err := (&workbench{}).readForm([]byte(body), "b")
		if err == nil && problem == nil || err != nil && refusalOf(err).status >= http.StatusInternalServerError {
			t.Errorf("got %v, %v", problem, err)
		}
	})
}
