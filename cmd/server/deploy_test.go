//go:build unix

package main

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/lastleg/lastleg/internal/storetest"
)

// deployed returns the first group of each match of a pattern in files under deploy.
func deployed(pattern string, files ...string) (found []string) {
	for _, file := range files {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(string(must(os.ReadFile("../../deploy/"+file))), -1) {
			found = append(found, match[1])
		}
	}
	return found
}

func needProgram(t *testing.T, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not installed", name)
	}
}

func runIn(t *testing.T, folder string, env []string, command ...string) {
	t.Helper()
	run := exec.Command(command[0], command[1:]...)
	run.Dir, run.Env = folder, append(os.Environ(), env...)
	if output, err := run.CombinedOutput(); err != nil {
		t.Errorf("%v: %v\n%s", command, err, output)
	}
}

func needPackages(t *testing.T, folder string) string {
	t.Helper()
	if _, err := os.Stat("../../" + folder + "/node_modules"); err != nil {
		t.Skipf("run npm ci in %s first", folder)
	}
	return "../../" + folder
}

func TestTheDeploymentsSetOnlyVariablesThatExist(t *testing.T) {
	var known []string
	for _, flag := range must(parse(nil, io.Discard)).Flags() {
		known = append(known, flag.Envs...)
	}
	for _, variable := range deployed(`(LASTLEG_\w+)`, "compose.yaml", "kubernetes/api.yaml", "kubernetes/worker.yaml", "../Dockerfile") {
		want(t, variable+" exists", slices.Contains(known, variable), true)
	}
}

func TestTheDeploymentsFollowTheirSchemas(t *testing.T) {
	t.Parallel()
	runIn(t, needPackages(t, "deploy"), nil, "npm", "test")
}

func TestTheTypeScriptClient(t *testing.T) {
	t.Parallel()
	folder, where := needPackages(t, "client/typescript"), storetest.SQLite(t)
	key := admin(t, where, "keys", "create", "dispatch")
	runIn(t, folder, []string{"LASTLEG_URL=" + start(t, where).url, "LASTLEG_KEY=" + key}, "npm", "test")
}

func TestTheAlertRules(t *testing.T) {
	t.Parallel()
	needProgram(t, "promtool")
	runIn(t, "../../deploy/prometheus", nil, "promtool", "check", "config", "prometheus.yml")
	runIn(t, "../../deploy/prometheus", nil, "promtool", "test", "rules", "alerts.test.yml")
	if defined, tested := deployed(`alert: (\w+)`, "prometheus/alerts.yml"), deployed(`- alertname: (\w+)`, "prometheus/alerts.test.yml"); !slices.Equal(defined, tested) {
		t.Errorf("defined: %v\ntested: %v", defined, tested)
	}
}

func TestEveryQueryOfTheDashboardReturnsData(t *testing.T) {
	t.Parallel()
	needProgram(t, "prometheus")
	n, folder := start(t, storetest.SQLite(t)), t.TempDir()
	config := "{global: {scrape_interval: 500ms}, scrape_configs: [{job_name: lastleg, static_configs: [{targets: ['%s']}]}]}"
	want(t, "write", os.WriteFile(filepath.Join(folder, "prometheus.yml"), fmt.Appendf(nil, config, strings.TrimPrefix(n.url, "http://")), 0o600), nil)
	address := fmt.Sprint("127.0.0.1:", must(storetest.FreePort()))
	prometheus := exec.Command("prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=data", "--web.listen-address="+address)
	prometheus.Dir = folder
	storetest.DieWithParent(prometheus, syscall.SIGKILL)
	want(t, "start", prometheus.Start(), nil)
	defer func() { _, _ = prometheus.Process.Kill(), prometheus.Wait() }()

	hasData := func(query string) bool {
		response, err := http.Get("http://" + address + "/api/v1/query?query=" + url.QueryEscape(query))
		if err != nil {
			return false
		}
		defer response.Body.Close()
		return regexp.MustCompile(`"value":\[[\d.]+,"\d`).Match(must(io.ReadAll(response.Body))) // a number, and not NaN
	}
	// A rate needs a sample from before the work and one from after it.
	n.solve(small)
	eventually(t, "a scrape", func() bool { return hasData("lastleg_jobs_total > 0") })
	n.solve(small)
	eventually(t, "another", func() bool { return hasData(`lastleg_http_requests_total{route="/v1/jobs/{id}"} > 1`) })

	var queries []string
	for _, quoted := range deployed(`"expr": ("(?:[^"\\]|\\.)*")`, "grafana/dashboards/lastleg.json") {
		queries = append(queries, strings.NewReplacer("$__rate_interval", "5m", "$__range", "6h").Replace(decode[string](quoted)))
	}
	want(t, "the dashboard has queries", len(queries) > 20, true)
	queries = append(queries, deployed(`query: (.*)`, "kubernetes/worker.yaml")...)
	queries = append(queries, deployed(`(lastleg_\w+)`, "prometheus/alerts.yml")...)
	for _, query := range queries {
		want(t, query, hasData(query), true)
	}
}
