package browsertest

import "testing"

func TestATeamGetsALaneForEachWorker(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	page.set("#example", "launch.json")
	page.solve()
	page.want("#picture", "Backend", "Frontend", "Contractor", "! Tax filing")
	page.want("#outlook", "with 3 workers", "Late: Tax filing by 1.")
	page.await(`$$(".lanes .lane").length == 3 && $$(".lanes .lane div").length == 9 && $$(".lanes div.late").length == 1 && $$(".lanes i").length > 2`)
	page.screenshot("team")
	if got, want := page.download("#save-csv", "order.csv"), run(t, "sh", "-c", page.text("#cli")+" --output csv"); got != want {
		t.Errorf("the page saves\n%s\nand the command prints\n%s", got, want)
	}
	page.click("#show-greedy")
	page.want("#picture-title", "Timeline")
	page.want("#steps-caption", "one worker")

	page.set("#example", "roads.json")
	page.awaitPhase("ready")
	page.set("#read-workers", "2")
	page.want("#cli", "--workers 2")
	page.solve()
	page.want("#picture", "Worker 1", "Worker 2")
	if want := resultOf(t, run(t, "sh", "-c", page.text("#cli")+" --output json")); page.objective() != want.GetObjective() {
		t.Errorf("the page has %v and the command %v", page.objective(), want.GetObjective())
	}
}

func TestATeamWhoseInputOrderEndsTooLate(t *testing.T) {
	page := serve(t).open("/")
	page.upload(write(t, "late.json", `{"team": {"size": 2, "finishBy": 2}, "schedule": {"jobs": [{}, {}, {"duration": 2}]}}`))
	page.solve()
	page.want("#notes", "would not finish in time")
	page.want("#outlook", "finished after 2")
}
