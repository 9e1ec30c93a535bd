//go:build unix

package main

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

const valley = "--map=../../internal/travel/testdata/valley.osm"

// byAddress has a doubtful address: both villages have a Kirchgasse.
const byAddress = `{"locations":[{"id":"depot","address":"Landstr. 2, Unterdorf"}],
"vehicles":[{"id":"van","start":"depot","end":"depot"}],"options":{"max_iterations":10},
"orders":[{"id":"mill","address":{"street":"Muehleweg","house_number":"4"}},{"id":"church","address":"Kirchgasse 1"}]}`

func (c caller) lookUp(address string) geocode.Result {
	c.t.Helper()
	body := c.expect(200, "POST /v1/geocode", jsonOf(map[string][]string{"addresses": {address}})).body
	return decode[struct{ Results []geocode.Result }](body).Results[0]
}

func TestACorrectionIsRememberedForItsKeyAlone(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		northKey := admin(t, where, "keys", "create", "north")
		southKey := admin(t, where, "keys", "create", "south")
		n := start(t, where, valley, "--map-dir="+t.TempDir())
		north := n.as(northKey)
		south := n.as(southKey)

		refusal := north.expectRefusal(422, "doubtful_address", "POST /v1/jobs", byAddress)
		wantText(t, "the refusal", refusal.body, "/orders/1/address", `"address":"Kirchgasse 1, 9001 Unterdorf"`,
			`"address":"Kirchgasse 1, 9002 Oberdorf"`)
		north.expect(204, "POST /v1/corrections", `{"corrections":[{"address":"kirchgasse 1","lat":47.0201,"lon":9.002}]}`)
		want(t, "corrected", north.lookUp("Kirchgasse 1").Corrected, true)
		want(t, "doubtful for another key", south.lookUp("Kirchgasse 1").Doubtful, true)
		wantText(t, "the list", north.expect(200, "GET /v1/corrections", "").body, "kirchgasse 1")
		wantText(t, "the other key's list", south.expect(200, "GET /v1/corrections", "").body, `"corrections":[]`)

		// 1,880 m up the Landstrasse, 303 m into one side street and 152 m into another, and all that back.
		route := north.solve(byAddress).Solution.Routes[0]
		want(t, "kilometres", fmt.Sprintf("%.1f", route.Distance/1000), "4.7")
		want(t, "a leg follows the roads", len(route.Stops[1].Geometry) > 2, true)

		south.expect(404, "DELETE /v1/corrections?address=Kirchgasse+1", "")
		north.expect(204, "DELETE /v1/corrections?address=Kirchgasse+1", "")
		north.expectRefusal(422, "doubtful_address", "POST /v1/jobs", byAddress)
	})
}

func TestOneMapGivesAddressesTimesAndStreets(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t), valley, "--map-dir="+t.TempDir(), "--vroom-cors")

	accepting := strings.Replace(byAddress, `"options":{`, `"options":{"accept_doubtful":true,`, 1)
	done := n.solve(accepting)
	wantText(t, "the warnings", fmt.Sprint(done.Solution.Warnings), "the first of these is used")
	for _, order := range decode[model.Problem](n.expect(200, "GET /v1/jobs/"+done.ID+"/problem", "").body).Orders {
		want(t, "a stored order lacks the location that earlier clients need", order.Location == "", false)
	}
	picture := n.expect(200, "GET /v1/jobs/"+done.ID+"/solution?format=svg", "").body
	wantText(t, "the picture", picture, ">Unterdorf<", ">Landstrasse<", "Weiher &lt;b&gt;", "© OpenStreetMap contributors")
	n.expectRefusal(422, "unknown_address", "POST /v1/jobs", strings.Replace(accepting, "Kirchgasse", "Abbey Road", 1))

	body, header := multipartOf("orders=street;no;town\nKirchgasse;1;Oberdorf\n")
	wantText(t, "a sheet", n.expect(200, "POST /v1/geocode", body, header).body, `"lat":47.0201`, `"doubtful":false`)
	n.expect(422, "POST /v1/geocode", `{"addresses":["Kirchgasse 1"],"geocoder":"other"}`)
	n.expect(422, "POST /v1/corrections", `{"corrections":[{"address":"Kirchgasse 1","lat":91,"lon":9}]}`)

	wantText(t, "the map", n.expect(200, "GET /v1/map", "").body, `"streets":true`, `"bounds":[9,47,9.006,47.02]`)
	streets := n.expect(200, "GET /v1/map/streets?bbox=8.99,46.99,9.02,47.03", "").body
	wantText(t, "the streets", streets, `"kind":"water"`, `"kind":"main_road","name":"Landstrasse","label":[9,47.01,`)
	n.expect(400, "GET /v1/map/streets?bbox=9.02,46.99,8.99,47.03", "")

	// The job lies 3 km from any road.
	const request = `{"vehicles":[{"id":1,"start":[9,47],"steps":[{"type":"job","id":7}]}],
		"jobs":[{"id":7,"location":[8.96,47.01]}],"options":{"g":true,"c":%v,"l":0.05}}`
	for _, planMode := range []bool{false, true} {
		got := n.expect(200, "POST /vroom", fmt.Sprintf(request, planMode), "Origin: https://shop.example")
		wantText(t, "VROOM's reply", got.body, `"unassigned":0`, `"distance":1112`, `"geometry":"`)
		wantText(t, "its warning", got.header.Get("Lastleg-Warning"), "far_from_road", "/jobs/0/location", "3 km")
		want(t, "who may read it", got.header.Get("Access-Control-Allow-Origin"), "*")
	}
	n.expectRefusal(403, "cross_origin", "GET /v1/jobs", "", "Origin: https://shop.example")
}

func TestAServerWithoutAMapSaysSo(t *testing.T) {
	t.Parallel()
	where := storetest.SQLite(t)
	complaint := refused(t, where, "--map=main.go", "--map-dir="+t.TempDir())
	wantText(t, "a file that is no map", complaint, "main.go", "neither")
	n := start(t, where, "--workers=0")
	wantText(t, "an address", n.expect(422, "POST /v1/jobs", byAddress).body, "--map")
	wantText(t, "the map", n.expect(200, "GET /v1/map", "").body, `"streets":false,"addresses":false`)
}

// waterIn counts the pixels of a canvas that have the colour of water.
const waterIn = `{
	const canvas = $(%s);
	if (!canvas?.width) return 0;
	const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
	return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xfff3e3cf).length;
}`

func pageConfirmsAddresses(t *testing.T, chromium context.Context, _ caller) {
	n := start(t, storetest.SQLite(t), valley, "--map-dir="+t.TempDir())
	page := openTab(t, chromium, n.url)
	page.choose("monday.csv", "id;address\nmill;Muhleweg 4\nchurch;Kirchgasse 1\nfarm;The <b>old</b> farm\n")
	page.press("[name=depot]", "Landstrasse 2")
	page.press("[name=time_limit]", "5"+kb.Enter)
	page.awaitText(".report", "2 addresses to confirm", "Kirchgasse 1, 9002 Oberdorf", "The <b>old</b> farm")
	want(t, "choices made for the user", page.count(".addresses :checked"), 0)

	page.click(".addresses label:nth-child(2) input")
	page.press(".addresses li:nth-child(2) .field input", "7 av de l'eglise")
	page.click("#remember")
	n.ended(page.jobID(""), jobstore.Succeeded)
	want(t, "the church", *n.lookUp("Kirchgasse 1").Lat, 47.0201)
	want(t, "the farm", *n.lookUp("The <b>old</b> farm").Lat, 47.0021)

	page.awaitText("#status", "Succeeded")
	page.awaitText(".map-foot", "© OpenStreetMap contributors")
	page.await(script(waterIn, ".map > canvas"))
	evaluate[bool](page, `Boolean(window.print = () => {})`)
	page.click("#print")
	page.await(script(waterIn, "#sheets canvas"))
	wantText(t, "the sheet", evaluate[string](page, script(`$("#sheets").textContent`)), "Muhleweg 4", "OpenStreetMap")
}
