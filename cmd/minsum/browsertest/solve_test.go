package browsertest

import (
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/minsum/minsum/internal/testing/servertest"
)

func TestExamplesMatchTheCommand(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	page.screenshot("opening")
	pictures := map[string]string{"search": "Network", "formula": "Formula", "coloring": "Colouring", "schedule": "Timeline"}
	for _, family := range servertest.Families {
		examples := strings.Fields(page.eval(`$$("optgroup[label=%s i] option").map((o) => o.value).join(" ")`, family.Name))
		if len(examples) == 0 {
			t.Errorf("%s has no example", family.Name)
		}
		for _, example := range examples {
			page.set("#example", example)
			page.solve()
			want := resultOf(t, run(t, "sh", "-c", page.text("#cli")+" --output json"))
			if got := page.objective(); got != want.GetObjective() {
				t.Errorf("%s: the page has %v and the command %v", example, got, want.GetObjective())
			}
			page.want("#cli", "examples/"+example)
			title, drawn := pictures[family.Name], "#picture .done"
			if strings.HasSuffix(example, ".geojson") {
				title, drawn = "Map", `#picture canvas[aria-label*="weight of 0,"]`
			} else if len(want.GetStarts()) > 0 {
				title = "Who does what"
			}
			page.want("#picture-title", title)
			page.await(`$(%q) && !$(".chart[data-empty]") && $("#steps-body").rows.length`, drawn)
			if remarks := page.text("#warnings"); strings.Contains(remarks, "--") {
				t.Errorf("%s asks for a flag: %s", example, remarks)
			}
			page.screenshot(example)
		}
	}
}

func TestStepsComeEarlyAndClosingEndsTheSolve(t *testing.T) {
	s := serve(t)
	page := s.open("/")
	page.upload(hardFile(t))
	page.set("#time-limit", "3000")
	page.click("#solve")
	page.await(`$("#board").dataset.phase == "running" && $("#steps-body").rows.length > 5 && $("#objective").value`)
	page.screenshot("running")
	s.awaitSolves("1")
	page.close()
	s.awaitSolves("0")
}

func TestStopKeepsTheBestOrder(t *testing.T) {
	s, file := serve(t), hardFile(t)
	page := s.open("/")
	page.upload(file)
	page.set("#time-limit", "3000")
	page.want("#cli", "minsum solve hard.json --time-limit 3000s")
	page.want("#cli .flag", "--time-limit")
	page.wantWhole("#steps th, .flag")
	page.click("#solve")
	page.await(`$("#objective").value`)
	seen := page.objective()
	page.click("#solve")
	page.awaitPhase("ended")
	s.awaitSolves("0")

	result := resultOf(t, page.download("#save-json", "result.json"))
	order := write(t, "order", strings.Join(result.GetNames(), "\n"))
	checked := resultOf(t, run(t, "minsum", "evaluate", file, "--order", order, "--output", "json"))
	if got := page.objective(); got != checked.GetObjective() || got > seen || result.GetOptimal() {
		t.Errorf("the page has %v after %v, and its order is worth %v", got, seen, checked.GetObjective())
	}
	page.want("#status", "Stopped")
	page.want("#grpcurl", "< request.json")
	if request := page.download("#save-request", "request.json"); !strings.Contains(request, `"timeLimit":"3000s"`) {
		t.Errorf("the request is %.200s", request)
	}
}

func TestUploads(t *testing.T) {
	page := serve(t).open("/")

	page.upload(write(t, "bad.csv", "Task,Hours,After\nWalls,2,\nRoof,1,Wals\n"))
	page.want("#error", "bad.csv:3:", `Did you mean "Walls"?`, "Roof,1,Wals")
	page.await(`$("#solve").disabled`)
	page.screenshot("error")

	const markup = `<script>window.hacked=1</script><img src=x onerror="window.hacked=1">`
	file := write(t, "it's a plan.csv", "Task,Hours,Weight\n=1+1,4,2\nFree é,0,1\n\""+strings.ReplaceAll(markup, `"`, `""`)+"\",2,9\n")
	page.upload(file)
	page.solve()
	if got := page.objective(); got != 9*2+2*6 {
		t.Errorf("the objective is %v", got)
	}
	page.want("#steps-body tr", "Free é", "∞")
	page.want("#steps-body", markup)
	page.want("#picture", markup)
	page.await(`!window.hacked && !$("main script, main img")`)
	page.screenshot("upload")
	if got, want := page.download("#save-csv", "order.csv"), run(t, "minsum", "solve", file, "--output", "csv"); got != want {
		t.Errorf("the page saves\n%s\nand the command prints\n%s", got, want)
	}
	if _, err := exec.LookPath("grpcurl"); err == nil {
		if out := run(t, "sh", "-c", page.text("#grpcurl")); !strings.Contains(out, `"objective": 30`) {
			t.Errorf("grpcurl prints %s", out)
		}
	}

	page.set("#read-column", "weight=")
	page.solve()
	page.want("#cli", `minsum solve 'it'\''s a plan.csv' --column weight=`)
	if got := page.objective(); got != 2+6 {
		t.Errorf("without weights the objective is %v", got)
	}

	page.click("#copy-cli")
	page.await(`$("#copy-cli").textContent == "Copied"`)

	page.eval(`((files) => (files.items.add(new File(["Task,Hours\na,5\n"], "dropped.csv")),
		$("main").dispatchEvent(new DragEvent("drop", {dataTransfer: files, bubbles: true}))))(new DataTransfer())`)
	page.solve()
	page.want("#board", "dropped.csv", "proven optimal")
}

func TestKeyboardNarrowAndDark(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	var stops []string
	for !slices.Contains(stops, "solve") && len(stops) < 20 {
		page.do(chromedp.KeyEvent(kb.Tab))
		stops = append(stops, page.eval("document.activeElement.id"))
	}
	if !slices.Contains(stops, "example") || !slices.Contains(stops, "file") {
		t.Errorf("Tab stops at %q", stops)
	}
	page.do(chromedp.KeyEvent(kb.Enter))
	page.awaitPhase("ended")

	reached := func() int {
		count, _ := strconv.Atoi(page.eval(`$$("#picture .node.done").length`))
		return count
	}
	all := reached()
	page.do(chromedp.Focus(chromedp.CSS("#slider")), chromedp.KeyEvent(kb.Home))
	root := reached()
	page.do(chromedp.KeyEvent(kb.ArrowRight), chromedp.KeyEvent(kb.ArrowRight))
	if some := reached(); root != 1 || some <= root || some >= all {
		t.Errorf("the replay reaches %d, %d and %d places", root, some, all)
	}

	page.eval(`document.activeElement.blur()`)
	page.set("#slider", "36")
	page.screenshot("dashboard")
	page.set("#theme", "dark")
	page.await(`getComputedStyle(document.body).backgroundColor.match(/\d+/g).every((part) => part < 50)`)
	page.screenshot("dark")
	page.do(chromedp.EmulateViewport(360, 740))
	page.await(`$("#picture svg").clientWidth < 360 && document.documentElement.scrollWidth <= 360`)
	page.screenshot("narrow")
}

func TestToken(t *testing.T) {
	page := serve(t, "--token-file", write(t, "tokens", "secret\n")).open("/")
	enter := func(token string) {
		page.await(`$("#token-dialog").open`)
		page.do(chromedp.SendKeys(chromedp.CSS("#token"), token+kb.Enter))
	}
	enter("guess")
	page.await(`$("#token-hint").textContent.includes("does not accept")`)
	page.screenshot("token")
	enter("secret")
	page.solve()
	page.want("#grpcurl", "Bearer $MINSUM_TOKEN")
}
