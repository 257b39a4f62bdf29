package browsertest

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// wantPlanOfCommand checks that the page has the order and the reasons that its own command prints.
func (t *tab) wantPlanOfCommand() {
	t.tb.Helper()
	t.awaitPhase("ended")
	t.await(`$$("#plan-body .why").length > 0 && $$("#plan-body .why").every((e) => e.textContent)`)
	rows := strings.Split(run(t.tb, "sh", "-c", t.text("#cli")), "\n")[1:]
	for _, shown := range strings.Split(t.eval(`$$("#plan-body tr:has(.why)").map((r) => ["names", "why"].map((c) => r.querySelector("." + c).textContent).join("\t")).join("\n")`), "\n") {
		if strings.Contains(rows[0], "-- complete") {
			rows = rows[1:]
		}
		if name, why, _ := strings.Cut(shown, "\t"); !strings.Contains(rows[0], "  "+name+"  ") || !strings.HasSuffix(rows[0], "  "+why) {
			t.tb.Errorf("the page has %q and the command %q", shown, rows[0])
		}
		rows = rows[1:]
	}
}

// press gives an element the focus, and types a key.
func (t *tab) press(selector, key string) {
	t.tb.Helper()
	t.eval(`$(%q).focus()`, selector)
	t.do(chromedp.KeyEvent(key))
}

func TestTryingThings(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	page.set("#example", "plan.csv")
	page.solve()
	page.wantPlanOfCommand()
	page.want("#plan-head", "Task", "Days", "Cost of delay", "Start", "Finish")

	page.click(`#plan button[title="Single sign-on"]`)
	page.want("#plan-details", "Why here: unblocks Enterprise plan.", "Waits for Move sessions to the new store.", "Waiting for it: Enterprise plan.")
	page.press(`#plan button[aria-label="Put Single sign-on first"]`, "\r")
	page.want("#change", "Single sign-on is put first. That costs 8.3% more")
	page.want("#notes", "brings along")
	page.want("#verdict", "no other that starts as asked")
	page.wantPlanOfCommand()
	page.await(`document.activeElement.ariaPressed == "true"`)

	page.press(`#plan-body input`, " ")
	page.want("#change", "Upgrade the database is done. The objective of what is left")
	page.wantPlanOfCommand()
	page.want("#plan-done", "Upgrade the database")
	page.await(`document.activeElement.ariaLabel == "Move sessions to the new store is done"`)

	page.set("#plan-workers", "3")
	page.want("#change", "With 3 workers. That costs", "less")
	page.wantPlanOfCommand()
	page.want("#cli", "--workers 3", "--done 'Upgrade the database'", "--first 'Single sign-on'")
	page.eval(`$$(".lanes .lane div").find((bar) => bar.title.startsWith("Enterprise plan")).click()`)
	page.want("#plan-details", "Waits for Single sign-on; Audit log; Invoices by e-mail.")
	page.screenshot("replan")

	page.eval(`[[$("#plan tr:has([title='Dark mode'])"), "dragstart"], [$("#plan-front"), "drop"]].map(([e, type]) => e.dispatchEvent(new DragEvent(type)))`)
	page.want("#change", "Dark mode is put first. That costs")
	page.wantPlanOfCommand()

	page.do(chromedp.EmulateViewport(360, 800))
	page.click("#plan-done input")
	page.want("#change", "Upgrade the database is no longer done. The objective")
	page.await(`document.documentElement.scrollWidth <= 360 && $("#plan").scrollWidth <= $("#plan").clientWidth`)
	page.screenshot("replan-phone")
}

func TestEachFamilyHasTheReasonsOfTheCommand(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	for _, example := range []string{"launch.json", "coverage.info", "loan.json", "roads.json"} {
		page.set("#example", example)
		page.want("#cli", example)
		page.solve()
		page.wantPlanOfCommand()
	}
	page.upload(write(t, "dates.csv", "Task,Days,Value,Start date,Due date\na,2,1,,2027-03-02\nb,1,3,,\nc,1,2,2028-01-04,\n"))
	page.set("#read-start", "2027-03-01")
	page.want("#cli", "--start")
	page.solve()
	page.want("#plan-body", "due 2 March", "cannot start before 4 January 2028")
}

func TestARefusedChangeLeavesThePlan(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	page.set("#example", "launch.json")
	page.solve()
	page.set("#plan-workers", "2")
	page.want("#error", "lists 3 members")
	page.want("#plan-body", "Tax filing")
}

func TestALongPlanHasPagesAndASearch(t *testing.T) {
	page, table := serve(t).open("/"), "Task,Days\n"
	for i := range 40 {
		table += "<b>" + strings.Repeat("x", i+1) + "," + strings.Repeat("1", 1+i/10) + "\n"
	}
	page.upload(write(t, "long.csv", table))
	page.solve()
	page.click("#plan-later")
	page.want("#plan-range", "16 to 30 of 40")
	page.set("#plan-find", strings.Repeat("X", 39))
	page.await(`$$("#plan-body tr").length == 2 && !$("#plan b")`)
}

// The longest time from a change to its plan, for 200 tasks with links, alone and in a team.
func BenchmarkReplan(b *testing.B) {
	page, table, random := serve(b).open("/"), "Task,Days,Value,Depends on\n", rand.New(rand.NewPCG(1, 2))
	for i := range 200 {
		table += fmt.Sprintf("t%d,%d,%d,", i, 1+random.IntN(10), random.IntN(20))
		if i > 0 && i%3 > 0 {
			table += fmt.Sprint("t", random.IntN(i))
		}
		table += "\n"
	}
	page.upload(write(b, "tasks.csv", table))
	page.solve()
	var longest time.Duration
	timed := func(change func(), said string) {
		start := time.Now()
		change()
		page.want("#change", said, "That costs")
		page.awaitPhase("ended")
		longest = max(longest, time.Since(start))
	}
	timed(func() { page.click("#plan-body tr:last-child button[aria-pressed]") }, "is put first")
	timed(func() { page.set("#plan-workers", "5") }, "With 5 workers")
	timed(func() { page.click("#plan-body tr:last-child button[aria-pressed]") }, "is put first")
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(longest.Seconds(), "s")
}
