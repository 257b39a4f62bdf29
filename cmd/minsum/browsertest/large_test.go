package browsertest

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const manySteps = 100_000

// openLarge returns a page that is ready to solve a problem with a step for each of its many items.
func openLarge(tb testing.TB) *tab {
	var plan strings.Builder
	plan.WriteString("Task,Hours,Weight\n")
	for task := range manySteps {
		fmt.Fprintf(&plan, "task %d,7,%d\n", task, 1+task*7919%manySteps)
	}
	page := serve(tb).open("/")
	page.upload(write(tb, "large.csv", plan.String()))
	return page
}

func TestManySteps(t *testing.T) {
	page := openLarge(t)
	page.solve()
	page.want("#position", "100,000 of 100,000")
	page.screenshot("large")
	page.do(chromedp.Focus(chromedp.CSS("#steps")), chromedp.KeyEvent(kb.End))
	page.await(`$("#steps").scrollTop + $("#steps").clientHeight >= $("#steps").scrollHeight - 2`) // the key scrolls smoothly
	page.want("#steps-body", "100,000")
	page.set("#slider", "50000")
	page.want("#steps-body [aria-current=true]", "50,000")
	page.await(`$$("*").length < 1000`)
}

// BenchmarkManySteps reports the longest that the page keeps a user waiting during a solve, and for a move of the slider.
func BenchmarkManySteps(b *testing.B) {
	page := openLarge(b)
	report := func(unit, script string) {
		value, err := strconv.ParseFloat(page.eval("%s", script), 64)
		check(b, err)
		b.ReportMetric(value, unit)
	}
	page.eval(`(window.pauses = [0], new PerformanceObserver((list) => pauses.push(...list.getEntries().map((task) => task.duration)))
		.observe({type: "longtask"}))`)
	for b.Loop() {
		page.click("#solve")
		page.awaitPhase("ended")
	}
	report("longest-pause-ms", "Math.max(...pauses)")
	report("slider-ms", `((begun) => ($("#slider").value = 90000, $("#slider").oninput(), performance.now() - begun))(performance.now())`)
}
