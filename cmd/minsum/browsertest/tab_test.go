package browsertest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/minsum/minsum/internal/testing/servertest"
)

// patience bounds every wait for the page, and allows for a slow, busy machine.
const patience = 2 * time.Minute

// chromium returns the path of the browser, or skips.
func chromium(tb testing.TB) string {
	tb.Helper()
	if testing.Short() {
		tb.Skip("-short leaves out the tests in a browser")
	}
	for _, name := range []string{os.Getenv("MINSUM_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	tb.Skip("Chromium is not installed; put it on PATH, or name it in MINSUM_CHROMIUM")
	return ""
}

// A tab shows the dashboard. An exception or a breach of the page's policy fails the test.
type tab struct {
	tb    testing.TB
	ctx   context.Context
	close func() // leaves the browser running
}

// open starts a browser, and in it a tab at a path of the site.
func (s *site) open(path string) *tab {
	tb := s.tb
	tb.Helper()
	allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium(tb)), chromedp.StartTimeout(patience), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))...)
	tb.Cleanup(release)
	window, quit := chromedp.NewContext(allocator)
	tb.Cleanup(quit)
	check(tb, chromedp.Do(window))

	ctx, closeTab := chromedp.NewContext(window)
	messages := chromedp.Console(ctx)
	var listening sync.WaitGroup
	listening.Go(func() {
		for message, err := range messages {
			if err == nil && (message.Type == chromedp.ConsoleException || message.Source == "security") {
				tb.Errorf("the page says: %v", message)
			}
		}
	})
	tb.Cleanup(listening.Wait)
	tb.Cleanup(closeTab)
	t := &tab{tb, ctx, closeTab}
	t.do(chromedp.EmulateViewport(1440, 1010), chromedp.Navigate(s.url+path))
	return t
}

func (t *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	t.tb.Helper()
	ctx, cancel := context.WithTimeout(t.ctx, patience)
	defer cancel()
	check(t.tb, chromedp.Do(ctx, actions...))
}

// eval returns the value of a script as a string. In it, $ finds an element and $$ all of them.
func (t *tab) eval(format string, args ...any) string {
	t.tb.Helper()
	const helpers = "const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)];"
	value, err := chromedp.Run(t.ctx, chromedp.Evaluate[string]("{"+helpers+"String("+fmt.Sprintf(format, args...)+")}"))
	check(t.tb, err)
	return value
}

func (t *tab) await(format string, args ...any) {
	t.tb.Helper()
	for deadline := time.Now().Add(patience); t.eval("!!("+format+")", args...) != "true"; time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.tb.Fatalf("gave up waiting for %s; the page says:\n%.3000s", fmt.Sprintf(format, args...), t.text("body"))
		}
	}
}

func (t *tab) text(selector string) string {
	t.tb.Helper()
	return t.eval("$(%q).innerText", selector)
}

// want checks that an element shows some phrases, which the page draws at its next frame.
func (t *tab) want(selector string, phrases ...string) {
	t.tb.Helper()
	for _, phrase := range phrases {
		t.await(`$(%q)?.innerText.includes(%q)`, selector, phrase)
	}
}

// wantWhole checks, on a laptop and on a phone, that some elements are neither cut short nor broken over lines.
func (t *tab) wantWhole(selector string) {
	t.tb.Helper()
	for _, width := range []int64{360, 1366} {
		t.do(chromedp.EmulateViewport(width, 1010))
		if cut := t.eval(`$$(%q).filter((e) => e.scrollWidth > e.clientWidth || e.getClientRects().length > 1).map((e) => e.innerText)`, selector); cut != "" {
			t.tb.Errorf("at %d px these are not whole: %s", width, cut)
		}
	}
}

// click waits for a file to be read, since that moves what is to be clicked.
func (t *tab) click(selector string) {
	t.tb.Helper()
	t.await(`document.getElementById("board")?.dataset.phase != "reading"`)
	t.do(chromedp.Click(chromedp.CSS(selector)))
}

// set gives a field a value, as if it had been typed or picked.
func (t *tab) set(selector, value string) {
	t.tb.Helper()
	t.eval(`($(%q).value = %q, ["input", "change"].map((kind) => $(%[1]q).dispatchEvent(new Event(kind, {bubbles: true}))))`, selector, value)
}

// awaitPhase waits until the run on show is in a phase, and stops the test if it has failed instead.
func (t *tab) awaitPhase(phase string) {
	t.tb.Helper()
	t.await(`[%q, "failed"].includes($("#board").dataset.phase)`, phase)
	if t.eval(`$("#board").dataset.phase`) != phase {
		t.tb.Fatalf("the page is not %s: %s", phase, t.text("#error"))
	}
}

// upload chooses a file, and waits until it has been read or refused.
func (t *tab) upload(path string) {
	t.tb.Helper()
	t.await(`$("#example").value || $("#board").dataset.phase`)
	t.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	t.await(`$("#title").textContent == %q && $("#board").dataset.phase != "reading"`, filepath.Base(path))
}

func (t *tab) solve() {
	t.tb.Helper()
	t.awaitPhase("ready")
	t.click("#solve")
	t.awaitPhase("ended")
}

// objective returns that on the page, after checking that its text says the same.
func (t *tab) objective() float64 {
	t.tb.Helper()
	exact, err := strconv.ParseFloat(t.eval(`$("#objective").value`), 64)
	check(t.tb, err)
	shown, err := strconv.ParseFloat(strings.ReplaceAll(t.text("#objective"), ",", ""), 64)
	if strings.Contains(t.text("#notes"), "from Jira") { // whose seconds are shown as hours
		shown *= 3600
	}
	if err != nil || shown < exact*(1-1e-6) || shown > exact*(1+1e-6) {
		t.tb.Errorf("the objective %v is shown as %s", exact, t.text("#objective"))
	}
	return exact
}

// download presses a button and returns the file that it saves.
func (t *tab) download(button, name string) string {
	t.tb.Helper()
	folder := t.tb.TempDir()
	_, err := chromedp.CallBrowser(t.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	check(t.tb, err)
	t.click(button)
	var content []byte
	servertest.Eventually(t.tb, name+" is saved", func() bool {
		content, _ = os.ReadFile(filepath.Join(folder, name))
		return len(content) > 0
	})
	return string(content)
}

func (t *tab) screenshot(name string) {
	t.tb.Helper()
	if folder := os.Getenv("MINSUM_SCREENSHOTS"); folder != "" {
		picture, err := chromedp.Run(t.ctx, chromedp.FullScreenshot(100))
		check(t.tb, err)
		check(t.tb, os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o600))
	}
}
