//go:build unix

package main

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"

	"github.com/lastleg/lastleg/internal/jobstore"
)

func docsPostAFileAndDownloadAWorkbook(t *testing.T, chromium context.Context, c caller) {
	page := openTab(t, chromium, c.url+"/docs")
	tryOut := func(operation string) (within string) {
		within = "#operations-jobs-" + operation + " "
		page.click(within + ".opblock-summary-control")
		page.click(within + ".try-out__btn")
		return within
	}
	post := tryOut("createJob")
	page.press(post+".body-param-content-type select", "multipart")
	for _, field := range []string{"orders", "vehicles"} {
		input := post + "[data-property-name=" + field + "] input[type=file]"
		file := must(filepath.Abs("../../internal/formats/sheet/testdata/" + field + ".csv"))
		page.find(input)
		page.do(chromedp.SetUploadFiles(chromedp.CSS(input), []string{file}))
	}
	page.press(post+"[data-property-name=max_iterations] input[type=text]", "500")
	page.click(post + ".execute")
	page.find(post + ".live-responses-table pre")
	status := page.text(post + ".live-responses-table tbody .response-col_status")
	want(t, "the status, with the example of Prefer", status, "200")
	id := decode[job](page.text(post + ".live-responses-table pre")).ID
	want(t, "routes", len(c.ended(id, jobstore.Succeeded).Solution.Routes), 2)

	get := tryOut("getSolution")
	page.press(get+"[data-param-name=id] input", id)
	page.press(get+"[data-param-name=format] select", "xlsx")
	page.click(get + ".execute")
	saved := page.save("plan-"+id+".xlsx", get+".live-responses-table a[download]")
	workbook := must(excelize.OpenReader(strings.NewReader(saved)))
	var cells []any
	for _, sheet := range workbook.GetSheetList() {
		cells = append(cells, must(workbook.GetRows(sheet)))
	}
	wantText(t, "the workbook", jsonOf(cells), `"007"`)
}
