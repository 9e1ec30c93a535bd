package redact_test

import (
	"testing"

	"github.com/lastleg/lastleg/internal/redact"
)

func TestAPasswordIsHiddenHoweverItIsWritten(t *testing.T) {
	for address, wanted := range map[string]string{
		"https://host/hook?depot=north":       "https://host/hook?depot=north",
		"https://user:hunter2@host/hook":      "https://user:xxxxx@host/hook",
		"https://hunter2@host":                "https://xxxxx@host",
		"https://user:hun/ter@2#@host:80":     "https://user:xxxxx@host:80",
		"user:hunter2@host/hook":              "user:xxxxx@host/hook",
		"postgres://db?password=a@b&sslmode=": "postgres://db?password=xxxxx&sslmode=",
		"http://host/?a=1&API_KEY=hunter2":    "http://host/?a=1&API_KEY=xxxxx",
	} {
		if got := redact.URL(address); got != wanted {
			t.Errorf("%s: got %s", address, got)
		}
	}
	if got := redact.Text(`Get "http://a:b@one/": no, nor ftp://c:d@two`); got != `Get "http://a:xxxxx@one/": no, nor ftp://c:xxxxx@two` {
		t.Errorf("got %s", got)
	}
}
