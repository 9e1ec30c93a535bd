//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// startChromium returns the context of a browser that ends with the test.
func startChromium(t *testing.T) context.Context {
	t.Helper()
	var program string
	for _, name := range []string{os.Getenv("LASTLEG_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if program, _ = exec.LookPath(name); program != "" {
			break
		}
	}
	if program == "" {
		t.Skip("the page isn't tested: there is no Chromium on the PATH or in LASTLEG_CHROMIUM")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.WSURLReadTimeout(patience),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	chromium, quit := chromedp.NewContext(allocator)
	t.Cleanup(quit)
	if err := chromedp.Do(chromium); err != nil {
		t.Fatal(err)
	}
	return chromium
}

// tab drives the page as a user does. Any exception, or anything that the page's policy blocks, fails the test.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func openTab(t *testing.T, chromium context.Context, url string) tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(chromium)
	messages := chromedp.Console(ctx)
	var reading sync.WaitGroup
	reading.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.IsException() || message.Type == "error" && message.Source != "network" {
				t.Errorf("the browser says: %v", message)
			}
		}
	})
	page := tab{t, ctx}
	t.Cleanup(func() {
		closeTab()
		reading.Wait()
	})
	page.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(url))
	return page
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

// script fills a format with values written as JSON, and gives it $ for document.querySelector.
func script(format string, values ...any) string {
	for i, value := range values {
		values[i] = jsonOf(value)
	}
	return fmt.Sprintf("(($) => "+format+")((selector) => document.querySelector(selector))", values...)
}

func evaluate[T any](p tab, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// await returns once an expression is true.
func (p tab) await(expression string) {
	p.t.Helper()
	met := false
	defer func() {
		if !met {
			p.t.Logf("the page shows:\n%.3000s", p.text("body"))
		}
	}()
	eventually(p.t, expression, func() bool { return evaluate[bool](p, "Boolean("+expression+")") })
	met = true
}

func (p tab) text(selector string) string {
	p.t.Helper()
	return evaluate[string](p, script(`$(%s)?.innerText ?? ""`, selector))
}

func (p tab) awaitText(selector string, parts ...string) {
	p.t.Helper()
	p.await(script(`%s.every((part) => $(%s)?.innerText.includes(part))`, parts, selector))
}

func (p tab) count(selector string) int {
	p.t.Helper()
	return evaluate[int](p, script(`document.querySelectorAll(%s).length`, selector))
}

type box struct{ X, Y, Width, Height float64 }

// find brings an element into sight once it is shown and has been drawn.
func (p tab) find(selector string) box {
	p.t.Helper()
	p.await(script(`$(%s)?.checkVisibility()`, selector))
	return evaluate[box](p, script(`new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))).then(() => {
		$(%[1]s).scrollIntoView({block: "nearest"});
		const {x: X, y: Y, width: Width, height: Height} = $(%[1]s).getBoundingClientRect();
		return {X, Y, Width, Height};
	})`, selector))
}

// click presses the mouse in the middle of an element.
func (p tab) click(selector string) {
	p.t.Helper()
	at := p.find(selector)
	p.do(chromedp.MouseClickXY(at.X+at.Width/2, at.Y+at.Height/2))
}

// press focuses an element and types.
func (p tab) press(selector, keys string) {
	p.t.Helper()
	p.find(selector)
	p.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// choose picks one file in the page's form.
func (p tab) choose(name, content string) {
	p.t.Helper()
	path := filepath.Join(p.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		p.t.Fatal(err)
	}
	p.find("#file")
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	p.awaitText(".dropzone", name)
}

// download saves the plan from the page's menu, and returns the file that must then have a name.
func (p tab) download(format, name string) (content string) {
	p.t.Helper()
	return p.save(name, "#download summary", "[data-format="+format+"]")
}

// save clicks on elements in turn, and returns the file that must then have a name.
func (p tab) save(name string, selectors ...string) (content string) {
	p.t.Helper()
	folder := p.t.TempDir()
	must(chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder}))
	for _, selector := range selectors {
		p.click(selector)
	}
	eventually(p.t, "the file "+name, func() bool {
		data, _ := os.ReadFile(filepath.Join(folder, name))
		content = string(data)
		return content != ""
	})
	return content
}

// jobID waits for the page to show a job other than one.
func (p tab) jobID(other string) string {
	p.t.Helper()
	p.await(script(`$(".job") && location.hash !== "#/jobs/" + %s`, other))
	return strings.TrimPrefix(evaluate[string](p, "location.hash"), "#/jobs/")
}
