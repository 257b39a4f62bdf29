package browsertest

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"google.golang.org/protobuf/encoding/protojson"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
)

// answer presses a button of the diagnosis, and waits for what comes of it.
func (t *tab) answer(button string) {
	t.tb.Helper()
	t.click("#diagnosis-" + button)
	t.await(`$("#diagnosis").ariaBusy == "false"`)
}

// wantBoxes checks the titles of some boxes of the tree, in alphabetical order.
func (t *tab) wantBoxes(selector, want string) {
	t.tb.Helper()
	if got := t.eval(`$$(%q).map((box) => box.querySelector("text").textContent).sort().join(" ")`, ".box"+selector); got != want {
		t.tb.Errorf("the boxes %s are %q, want %q", selector, got, want)
	}
}

func (t *tab) pressBox(title string) {
	t.tb.Helper()
	t.click("#" + t.eval(`$$(".box").find((box) => box.querySelector("text").textContent == %q).id`, title))
}

func TestADiagnosisFollowsTheCommand(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	page.set("#example", "cooling.xml")
	page.want("#diagnosis-outlook", "no way of checking costs less.", "so adapting saves")
	page.click("#diagnosis-failed")
	page.want("#cli", "--failed")
	page.want("#diagnosis-outlook", "so adapting saves")
	page.screenshot("diagnosis-start")

	broken, flags := map[string]bool{"pump-a": true, "mains": true, "generator": true}, []string{"diagnose", "examples/cooling.xml", "--failed", "--output", "json"}
	for checks := 0; ; checks++ {
		advice := &minsumv1.NextTestResponse{}
		check(t, protojson.Unmarshal([]byte(run(t, "minsum", flags...)), advice))
		if page.want("#diagnosis-spent", fmt.Sprint(checks)); advice.Value != nil {
			break
		}
		page.want("#diagnosis-question", "Check "+advice.GetName())
		page.want("#diagnosis-to-come", fmt.Sprintf("%.4g", advice.GetExpectedCost()))
		page.wantBoxes(".asked", advice.GetName())
		page.screenshot("diagnosis")
		page.answer(map[bool]string{true: "yes", false: "no"}[broken[advice.GetName()]])
		flags = append(flags, "--known", fmt.Sprintf("%s=%v", advice.GetName(), broken[advice.GetName()]))
	}
	page.want("#diagnosis-question", "The fault is explained")
	page.want("#diagnosis-detail", "Failed: mains, generator.", "no part of the explanation: pump-a.")
	page.wantBoxes(":not(.faded)", "generator mains no-cooling no-power no-power overheating train-a train-b")
	page.screenshot("diagnosis-end")

	page.answer("undo")
	page.want("#diagnosis-question", "Check generator")
	page.answer("restart")
	page.wantBoxes(".faded", "")
	page.pressBox("pump-b")
	page.want("#diagnosis-detail", "The advice is to check")
	page.answer("yes")
	page.wantBoxes(".faded", "no-power pump-b train-b valve-b")
	page.wantWhole("#diagnosis button")
	page.do(chromedp.EmulateViewport(360, 800))
	page.screenshot("diagnosis-phone")
}

func TestADiagnosisOfAnExpression(t *testing.T) {
	page := serve(t).open("/")
	page.upload(write(t, "f.json", `{"formula": {"expression": "atleast(2, <b>, \"c,\", !XOR (d, <b>)) & e,f", "variables": [
		{"name": "<b>", "probability": 0.5}, {"name": "c,", "probability": 0.5}, {"name": "d", "probability": 0.5}, {"name": "e,f", "probability": 0.1}]}}`))
	page.solve()
	page.want("#picture", "≥2 of 3", "NOT XOR")
	page.click("#diagnosis summary")
	page.want("#diagnosis-question", "Check e,f")
	page.wantBoxes("", "<b> <b> AND NOT XOR c, d e,f ≥2 of 3")
	page.answer("no")
	page.want("#diagnosis", "The formula is false", "Because these are false: e,f.")

	page.click("#diagnosis-failed")
	page.want("#diagnosis-question", "Check")
	page.pressBox("e,f")
	page.answer("no")
	page.want("#diagnosis-error", "That cannot be: the formula cannot be true after these outcomes")
	page.want("#diagnosis-spent", "0")
}

func TestAFaultTreeWithRatesAndCosts(t *testing.T) {
	page := serve(t).open("/")
	page.upload(write(t, "t.dft", "toplevel T; T or a b; a lambda=0.1; b lambda=0.2;"))
	page.want("#error", "--mission-time")
	page.set("#read-mission-time", "1")
	page.want("#diagnosis-question", "Check b")
	page.do(chromedp.SetUploadFiles(chromedp.CSS("#read-events"), []string{write(t, "costs.csv", "part,minutes\na,2\nb,30\n")}))
	page.want("#diagnosis-detail", "It costs 2 min, and is 9.516% likely")
	page.set("#read-known", "a=false")
	page.want("#diagnosis-question", "Check b")
	page.want("#cli", "--mission-time 1", "--events costs.csv", "--known a=false")
	page.solve()
	if page.objective() != 30 {
		t.Errorf("the objective is %v", page.objective())
	}
}

// Each gate uses the one before twice, so the tree written out would have 2⁶⁰ leaves.
func TestALargeTreeShowsTheWayToThePart(t *testing.T) {
	text := "toplevel g60; g0 prob=0.5;"
	for i := 1; i <= 60; i++ {
		text += fmt.Sprintf("g%d 2of3 g%d g%[2]d e%[1]d; e%[1]d prob=0.1;\n", i, i-1)
	}
	page := serve(t).open("/")
	page.upload(write(t, "deep.dft", text))
	page.want("#diagnosis-question", "Check g0")
	page.await(`$$(".box").length == 181 && $("#diagnosis-tree").scrollLeft > 5000`)
	page.pressBox("g2")
	page.await(`$$(".box").length == 175`)
}

func TestAnIndustrialTreeIsDiagnosed(t *testing.T) {
	text, err := os.ReadFile(published.Path(t, "data/formula/aralia/baobab3.xml"))
	check(t, err)
	page := serve(t).open("/")
	page.upload(write(t, "baobab3.xml", string(text)))
	page.want("#diagnosis-outlook", "0.00224117", "costs about", "adapting saves")
	for strings.HasPrefix(page.text("#diagnosis-question"), "Check") {
		page.await(`$(".box.asked")`)
		page.screenshot("diagnosis-large")
		page.answer("yes")
	}
	page.want("#diagnosis-question", "The fault is explained")
	page.await(`$(".box.cause")`)
}
