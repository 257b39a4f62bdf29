package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestStepsEndOnTheAnswer(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	solve := func(example string) {
		page.set("#example", example)
		page.solve()
		page.want("#chains [aria-pressed=true]", "Best order")
	}

	solve("linear-ordering.json")
	page.click("#show-greedy")
	page.want("#steps-caption", "Backward")

	solve("meetings.json")
	page.want("#steps-body", "Colour 1", "Colour 2", "incident_review", "reading_group", "budget")

	solve("plan.csv")
	page.set("#slider", "12")
	page.want("#steps-body tr:last-child", "Dark mode", "1,090")
	page.click("#show-greedy")
	page.want("#steps-body", "7 items", "Upgrade the database", "Enterprise plan")
	page.screenshot("greedy")

	page.upload(write(t, "plain.csv", "Task,Hours\na,5\nb,1\n"))
	page.solve()
	page.want("#chains [aria-pressed=true]", "Greedy")
}

// chainFile holds 40 tasks that make one greedy step, since each waits for the one before and only the last has weight.
func chainFile(tb testing.TB) string {
	var plan strings.Builder
	plan.WriteString("Task,Hours,Weight,After\nt1,1,0,\n")
	for task := 2; task <= 40; task++ {
		fmt.Fprintf(&plan, "t%d,1,%d,t%d\n", task, task/40, task-1)
	}
	return write(tb, "chain.csv", plan.String())
}

func TestALongStepOpens(t *testing.T) {
	page := serve(t).open("/")
	page.upload(chainFile(t))
	page.solve()
	page.click("#show-greedy")
	page.want("#steps-body [aria-expanded=false]", "40 items")
	page.click("#step-1")
	page.want("#steps-body", "t2")
	page.do(chromedp.KeyEvent(kb.Enter)) // the button has kept the focus
	page.await(`$("#steps-body").rows.length == 1`)
	page.do(chromedp.KeyEvent(kb.Enter))
	page.want("#steps-body", "t2")
	page.do(chromedp.KeyEvent(kb.End))
	page.want("#steps-body", "t40")
}

func TestTimeline(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	page.set("#example", "plan.csv")
	page.solve()
	for _, tab := range []string{"#show-greedy", "#show-best"} {
		page.click(tab)
		if pale := page.eval(`$$(".gantt .idle").map((bar) => bar.title.split(":")[0])`); pale != "Upgrade the database" {
			t.Errorf("after %s, the pale items are %q", tab, pale)
		}
	}
	page.await(`$(".pager").hidden`)

	page.upload(chainFile(t))
	page.solve()
	page.want(".pager", "1 to ", " of 40")
	page.screenshot("pages")
	for page.eval(`$(".pager button:last-child").disabled`) == "false" {
		page.click(".pager button:last-child")
	}
	page.want(".gantt", "t40")
	page.set("#slider", "20")
	page.want(".gantt", "t20")
}
