//go:build unix

package main

import (
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/lastleg/lastleg/examples"
	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
)

// TestPage has one browser and one server for all its parts, which run in turn.
func TestPage(t *testing.T) {
	t.Parallel()
	chromium := startChromium(t)
	shared := start(t, storetest.SQLite(t))
	for _, part := range []struct {
		name string
		run  func(*testing.T, context.Context, caller)
	}{
		{"upload, live progress, stop and download", pageFollowsAJob},
		{"a spreadsheet's faults", pageMendsASpreadsheet},
		{"a dropped problem's faults", pageMendsAProblem},
		{"names with markup", pageKeepsTextAsText},
		{"the list's search", pageSearchesTheJobs},
		{"one selection", pageSharesTheSelection},
		{"every example", pageShowsEveryExample},
		{"who turned up", pageRevealsTheCrowd},
		{"a phone", pageFitsAPhone},
		{"without Leaflet", pageWorksWithoutLeaflet},
		{"addresses and streets", pageConfirmsAddresses},
		{"keys and tiles", pageAsksForAKey},
		{"the API's docs", docsPostAFileAndDownloadAWorkbook},
	} {
		t.Run(part.name, func(t *testing.T) { part.run(t, chromium, caller{t: t, url: shared.url}) })
	}
}

// line has one best plan: from the depot at 0 to 500 and, by 1100, to 1000, and back for a cost of 2000.
// The piano fits no van.
const line = `{"name":"line","locations":[{"id":"depot","x":0,"y":0},{"id":"middle","x":500,"y":0},{"id":"far","x":1000,"y":0}],
"vehicles":[{"id":"van","start":"depot","end":"depot","capacity":{"kg":10}}],"options":{"max_iterations":10,"time_limit":90},
"orders":[{"id":"flour","location":"middle","windows":[{"end":500}]},{"id":"wine","location":"far","windows":[{"end":1100}]},
{"id":"piano","location":"far","delivery":{"kg":300}}]}`

func shownCost(page tab) string { return strings.ReplaceAll(page.text("#cost"), ",", "") }

func pageFollowsAJob(t *testing.T, chromium context.Context, api caller) {
	page := openTab(t, chromium, api.url)
	page.choose("day.json", endless())
	page.click("#plan")
	id := page.jobID("")
	defer api.stop(id)

	page.awaitText("#status", "Running")
	page.awaitText("#progress", "of 3,600 s")
	page.await(script(`$("#progress").innerText !== %s && $("#routes .tour") && $(".chart .curve")`, page.text("#progress")))
	want(t, "the job while its plan is shown", api.poll(id).Status, jobstore.Running)

	page.click("#stop")
	page.awaitText("#status", "Succeeded")
	solution := api.ended(id, jobstore.Succeeded).Solution
	want(t, "the cost", shownCost(page), fmt.Sprintf("%.2f", solution.Cost))
	want(t, "the routes", page.count("#routes .tour"), len(solution.Routes))
	for _, format := range []string{"json", "csv"} {
		saved := page.download(format, "A-city-day-of-80-orders-plan."+format)
		want(t, "the saved "+format, saved, api.expect(200, "GET /v1/jobs/"+id+"/solution?format="+format, "").body)
	}

	page.click(`nav [href="#/jobs"]`)
	page.click(`.jobs [href="#/jobs/` + id + `"]`)
	page.awaitText(".title", "A city day of 80 orders")
}

func pageMendsASpreadsheet(t *testing.T, chromium context.Context, api caller) {
	page := openTab(t, chromium, api.url)
	page.choose("monday.csv", "id;customer;x;y;kg\r\n007;\"Bakery;\r\nback door\";300;400;5\r\n008;Florist;300;north;5\r\n")
	page.press("[name=depot]", "0,0")
	page.press("[name=time_limit]", "3600"+kb.Enter)
	page.awaitText(".faults", "row 3, column D")
	want(t, "the marked cell", page.text(".faults mark"), "north")

	page.click(".faults button")
	page.do(chromedp.KeyEvent("400"))
	page.press("[name=capacity]", "plenty"+kb.Enter)
	page.awaitText("[name=capacity] + .field-fault", `"plenty" can't be read`)
	page.press("[name=capacity]", kb.End+strings.Repeat(kb.Backspace, len("plenty"))+"10"+kb.Enter)
	// Both orders are 500 from the depot.
	page.awaitText("#cost", "1,000.00")
	api.stop(page.jobID(""))
	page.awaitText(".warnings", `"kg" is delivery in kg`)
}

func pageMendsAProblem(t *testing.T, chromium context.Context, api caller) {
	page := openTab(t, chromium, api.url)
	page.find(".dropzone")
	evaluate[bool](page, script(`{
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([%s], "line.json"));
		return document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
	}`, strings.Replace(line, `"wine","location":"far"`, `"wine","location":"afar"`, 1)))
	page.click("#plan")
	page.awaitText(".faults", "/orders/1/location", "Line 3")
	want(t, "the marked field", page.text(".faults mark"), `"location":"afar"`)
	page.click(".faults button")
	page.do(chromedp.KeyEvent(`"location":"far"`))
	page.click(".editor button")
	page.awaitText("#cost", "2,000.00")
}

func pageKeepsTextAsText(t *testing.T, chromium context.Context, api caller) {
	const markup = `<b class='injected'>&amp;</b>`
	marked := strings.NewReplacer(`"line"`, `"line`+markup+`"`, `"van"`, `"van`+markup+`"`, `"kg"`, `"kg`+markup+`"`, `"depot"`, `"depot`+markup+`"`,
		`"piano"`, `"piano`+markup+`"`, `"flour"`, `"flour`+markup+`","name":"Baker`+markup+`","notes":{"door`+markup+`":"back`+markup+`"}`).Replace(line)
	page := openTab(t, chromium, api.url)
	expect := func(selector string, names ...string) {
		t.Helper()
		for _, name := range names {
			page.await(script(`$(%s)?.textContent.includes(%s)`, selector, name+markup))
		}
		want(t, "elements made of names", page.count(".injected"), 0)
	}

	page.choose("<i class='injected'>.json", strings.Replace(marked, `"notes"`, `"nodes`+markup+`"`, 1))
	page.click("#plan")
	expect(".faults", "nodes")
	page.choose("marked.json", marked)
	page.click("#plan")
	page.awaitText("#status", "Succeeded")
	expect("title", "line")
	expect(".title", "line")
	expect("#left-out", "piano", "kg")
	page.click("#routes .tour")
	expect("#routes", "van", "depot", "Baker")
	page.click(".stops li:nth-child(2) button")
	expect(".card", "van", "Baker", "flour", "door", "back")
	evaluate[bool](page, `dispatchEvent(new Event("beforeprint"))`)
	expect("#sheets", "line", "van", "Baker", "door", "back")
	want(t, "sheets", page.count("#sheets article"), 1)
	page.click(`nav [href="#/jobs"]`)
	expect(".jobs", "line")
}

func pageSharesTheSelection(t *testing.T, chromium context.Context, api caller) {
	page := openTab(t, chromium, api.url+"/#/jobs/"+api.solve(line).ID)
	page.awaitText("#left-out", "piano", "kg")
	// redraws runs a step in one view, which must change the picture in the other.
	redraws := func(canvas string, step func()) {
		t.Helper()
		page.find(canvas)
		before := evaluate[string](page, script(`$(%s).toDataURL()`, canvas))
		step()
		page.find(canvas)
		want(t, canvas+" is as before", evaluate[string](page, script(`$(%s).toDataURL()`, canvas)) == before, false)
	}

	// Flour is at the middle of the map.
	redraws(".lanes canvas", func() { page.click(".ground") })
	page.awaitText(".card", "flour", "stop 1 of 2", "by 500")
	// Wine is at the middle of the day, which is drawn to the right of 140 pixels of titles and under 24 of axis.
	lanes := page.find(".lanes canvas")
	redraws(".map canvas", func() { page.do(chromedp.MouseClickXY(lanes.X+(140+lanes.Width)/2, lanes.Y+24+13)) })
	page.awaitText(".card", "wine", "stop 2 of 2")
	page.awaitText(".stops [aria-current]", "wine")

	page.press(".lanes", kb.ArrowLeft)
	page.awaitText(".card h2", "flour")
	page.press(".lanes", kb.Escape)
	page.await(script(`$(".card:empty")`))
	page.press("#find", "PIAN"+kb.Tab+kb.Enter)
	page.awaitText(".card", "piano", "Left out")
}

func pageShowsEveryExample(t *testing.T, chromium context.Context, api caller) {
	page := openTab(t, chromium, api.url)
	files := must(fs.Glob(examples.Problems, "*.json"))
	page.find(".example")
	want(t, "examples on offer", page.count(".example"), len(files))
	for _, file := range files {
		page.click(`nav [href="#/"]`)
		page.click(`[data-example="` + file + `"]`)
		id := page.jobID("")
		page.await(script(`$("#cost")`))
		api.stop(id)
		page.awaitText("#status", "Succeeded")
		solution := api.poll(id).Solution
		want(t, file+": the cost", shownCost(page), fmt.Sprintf("%.2f", solution.Cost))
		want(t, file+": baselines", page.count("#baselines li"), len(solution.Baselines))
		if page.count("#routes .tour") > 0 { // A very busy machine may have run out of time before the first.
			page.press(".lanes", kb.ArrowRight+kb.ArrowRight)
			page.find(".card h2")
		}

		if solution.Variant == model.VariantOccasional {
			// The likeliest case is shown at first.
			page.click("#turnout .chips label")
			came := evaluate[[]string](page, `[...document.querySelectorAll(".chips :checked")].map((box) => box.value)`)
			for _, scenario := range solution.Scenarios {
				if jsonOf(scenario.Available) == jsonOf(came) {
					wantText(t, "the turnout", strings.ReplaceAll(page.text("#turnout"), ",", ""), fmt.Sprintf("costs %.2f", scenario.Cost))
					want(t, "the scenario's routes", page.count("#routes .tour"), len(scenario.Routes))
					came = nil
				}
			}
			want(t, "a scenario has those who came", came == nil, true)
		}
	}
}

// With a driver (chance 0.75) the 1000 metres cost 1 in the car. Without one a van takes over, for 2 × 10.
const crowdDay = `{"locations":[{"id":"depot","x":0,"y":0},{"id":"shop","x":300,"y":400}],"orders":[{"id":"flour","location":"shop"}],
"vehicles":[{"id":"van","start":"depot","end":"depot","costs":{"per_km":10}}],"options":{"max_iterations":10,"time_limit":90,"compare":true},
"crowd":{"vehicle":{"id":"car","start":"depot","end":"depot","costs":{"per_km":1}},"backup_vehicle":"van","backup_factor":2,
"supply":{"distribution":[0.25,0.75]}}}`

func pageRevealsTheCrowd(t *testing.T, chromium context.Context, api caller) {
	planned := api.solve(crowdDay).ID
	page := openTab(t, chromium, api.url+"/#/jobs/"+planned)
	page.awaitText("#turnout", "chance 75%", "costs 1.00")
	// 0.75 × 1 + 0.25 × 20 = 5.75, against 10 for the van.
	page.awaitText(".summary", "Expected cost", "5.75")
	page.awaitText("#baselines", "You save 42.5%")

	page.press("#turnout [type=range]", kb.ArrowLeft)
	page.awaitText("#turnout", "0 drivers", "costs 20.00")
	page.awaitText("#routes", "Backup for car 1")
	page.click("#reveal")
	want(t, "the first job", api.ended(page.jobID(planned), jobstore.Succeeded).RevealedFrom, planned)
	page.awaitText("#cost", "20.00")
}

func pageFitsAPhone(t *testing.T, chromium context.Context, api caller) {
	id := api.solve(strings.Replace(line, `"line"`, `"`+strings.Repeat("long", 50)+`"`, 1)).ID
	page := openTab(t, chromium, "about:blank")
	page.do(chromedp.EmulateViewport(360, 740, chromedp.EmulateMobile, chromedp.EmulateTouch), chromedp.Navigate(api.url))
	for _, step := range []string{`nav [href="#/jobs"]`, `[href="#/jobs/` + id + `"]`, ".ground", ".card [data-key=close]", "#download summary"} {
		page.find(step)
		want(t, "the page's width before "+step, evaluate[int](page, "document.documentElement.scrollWidth"), 360)
		page.click(step)
	}
}

// The server is reached through a proxy that gives it a prefix and the settings of a build without Leaflet.
func pageWorksWithoutLeaflet(t *testing.T, chromium context.Context, api caller) {
	routes := http.NewServeMux()
	routes.Handle("/", httputil.NewSingleHostReverseProxy(must(url.Parse(api.url))))
	routes.Handle("/page/third-party/", http.NotFoundHandler())
	routes.HandleFunc("/page/settings.json", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"leaflet":false,"examples":[]}`) })
	proxy := httptest.NewServer(http.StripPrefix("/plans", routes))
	t.Cleanup(proxy.Close)

	page := openTab(t, chromium, proxy.URL+"/plans/#/jobs/"+api.solve(line).ID)
	page.awaitText(".map", "built without Leaflet", "make build")
	page.click(".ground")
	page.awaitText(".card", "flour")
}

func pageAsksForAKey(t *testing.T, chromium context.Context, _ caller) {
	var tile atomic.Pointer[http.Request]
	tiles := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { tile.Store(r) }))
	t.Cleanup(tiles.Close)
	where := storetest.SQLite(t)
	key := admin(t, where, "keys", "create", "north")
	n := start(t, where, "--map-tiles", tiles.URL+"/t/{z}/{x}/{y}.png", "--map-attribution", "© <b>Our survey</b>")
	id := n.as(key).submit(endless())

	page := openTab(t, chromium, n.url+"/#/jobs/"+id)
	page.press("#key", "llk_wrong"+kb.Enter)
	page.awaitText("dialog", "doesn't know this key")
	page.press("#key", kb.End+strings.Repeat(kb.Backspace, len("llk_wrong"))+key+kb.Enter)
	page.await(script(`$("#routes .tour")`))
	page.click("#stop")
	page.awaitText("#status", "Succeeded")
	page.do(chromedp.Reload())
	wantText(t, "the download", page.download("table", "A-city-day-of-80-orders-plan.txt"), "Routes")

	if !decode[struct{ Leaflet bool }](n.expect(200, "GET /page/settings.json", "").body).Leaflet {
		t.Skip("tiles aren't tested: run npm ci && npm run assets")
	}
	page.awaitText(".map-foot", "© <b>Our survey</b>")
	eventually(t, "a tile", func() bool { return tile.Load() != nil })
	wantText(t, "the tile's path", tile.Load().URL.Path, "/t/1", ".png")
	want(t, "the key that the source of tiles sees", tile.Load().Header.Get("X-API-Key"), "")
}

func pageSearchesTheJobs(t *testing.T, chromium context.Context, c caller) {
	c.solve(named("Tuesday", nil))
	c.solve(strings.Replace(named("Frozen food", nil), `"id":"flour"`, `"id":"flour","skills":["cold"]`, 1))
	page := openTab(t, chromium, c.url+"/#/jobs")
	page.awaitText(".jobs", "Tuesday", "1,000.00")
	page.press("input[type=search]", "frozen")
	page.await(`document.querySelectorAll(".jobs tbody tr").length === 1`)
	page.awaitText(".jobs", "Frozen food", "1 required left out")
}
