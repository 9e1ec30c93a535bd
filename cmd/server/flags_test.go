//go:build unix

package main

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
)

func TestEveryLimitIsAFlagWithItsDefault(t *testing.T) {
	command := must(parse(nil, io.Discard)).Selected().Target.Interface().(serveCommand)
	want(t, "limits", command.Limits.limits(), model.DefaultLimits())
	want(t, "address", command.Listen, "127.0.0.1:8080")
}

func TestEveryFlagIsAVariableAndInTheManual(t *testing.T) {
	manual := string(must(os.ReadFile("../../docs/operations.md")))
	for _, flag := range must(parse(nil, io.Discard)).Flags() {
		if flag.Name != "help" && flag.Name != "version" {
			want(t, "the variable", strings.Join(flag.Envs, " "), "LASTLEG_"+strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_")))
			want(t, "docs/operations.md has --"+flag.Name, strings.Contains(manual, "`--"+flag.Name+"`"), true)
		}
	}
}

func TestBadFlagsAreNamed(t *testing.T) {
	for flag, complaint := range map[string]string{
		"--workers=-1": "--workers can't be negative", "--max-orders=0": "--max-orders can't be 0", "--tick=0": "--tick can't be 0",
		"--lease=1s": "--lease must be at least 4 times --tick", "--max-body=lots": `"lots" is not a size`, "--wokers=1": "--workers",
	} {
		if _, err := parse([]string{flag}, io.Discard); err == nil || !strings.Contains(err.Error(), complaint) {
			t.Errorf("%s: got %v", flag, err)
		}
	}
}

func TestTheDocsAndTheHealthCheckNeedNothingElse(t *testing.T) {
	t.Parallel()
	where := storetest.SQLite(t)
	n := start(t, where, "--workers=0")
	admin(t, where, "healthcheck", "--listen", strings.TrimPrefix(n.url, "http://127.0.0.1"))
	page := n.expect(200, "GET /docs", "")
	wantText(t, "the policy", page.header.Get("Content-Security-Policy"), "default-src 'self'")
	for _, file := range []string{"docs/swagger-ui.css", "docs/swagger-ui-bundle.js", "docs/start.js", "openapi.yaml"} {
		wantText(t, "the page", page.body, `"`+file+`"`)
		n.expect(200, "GET /"+file, "")
	}
}
