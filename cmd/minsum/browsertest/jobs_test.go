package browsertest

import (
	"strings"
	"testing"
)

func TestJobsFromTheCommand(t *testing.T) {
	s := serve(t)
	jobs := func(args ...string) string {
		return strings.TrimSpace(run(t, "minsum", append(append([]string{"jobs"}, args...), "--server", s.grpc)...))
	}
	page := s.open("/#/jobs")
	page.await(`!$("#jobs-empty").hidden`)
	short, long := jobs("submit", "examples/renovation.json"), jobs("submit", hardFile(t), "--time-limit", "50m")
	page.await(`/Running[^]*Succeeded/.test($("#jobs-body").innerText)`)
	page.wantWhole("#jobs th, #jobs td.state")
	page.screenshot("jobs")

	page.click(`a[href="#/jobs/` + short + `"]`)
	page.awaitPhase("ended")
	if got, want := page.objective(), resultOf(t, run(t, "minsum", "solve", "examples/renovation.json", "--output", "json")); got != want.GetObjective() {
		t.Errorf("the job has %v and the command %v", got, want.GetObjective())
	}

	shared := s.open("/#/jobs/" + long)
	shared.await(`$("#board").dataset.phase == "running" && $("#objective").value && $("#steps-body").rows.length > 5`)
	shared.await(`$("#saving").textContent.includes("lower")`)
	shared.screenshot("job")
	shared.click("#job-cancel")
	shared.awaitPhase("ended")
	shared.await(`$("#job-facts").innerText.includes("Cancelled")`)
	if got, want := shared.objective(), resultOf(t, run(t, "sh", "-c", shared.text("#cli")+" --output json")); got != want.GetObjective() {
		t.Errorf("the cancelled job has %v and the command %v", got, want.GetObjective())
	}

	page.eval(`location.hash = "#/jobs/unknown"`)
	page.awaitPhase("failed")
	page.want("#error", "no job with this id")

	page.click("#nav-solve")
	page.await(`!$("#controls").hidden`)
	page.awaitPhase("ready")
	page.click("#submit")
	page.awaitPhase("ended")
	if id := strings.TrimPrefix(page.eval("location.hash"), "#/jobs/"); !strings.Contains(jobs("list"), id) {
		t.Errorf("the command does not list the page's job %s", id)
	}
}

func TestAJobKeepsTheNotesOfItsFile(t *testing.T) {
	s, file := serve(t), write(t, "gaps.csv", "Activity,Hours\na,5\nb,\n")
	page := s.open("/")
	page.upload(file)
	page.click("#submit")
	page.await(`!$("#job").hidden`)
	for _, link := range []string{page.eval("location.hash"), "#/jobs/" + strings.TrimSpace(run(t, "minsum", "jobs", "submit", file, "--server", s.grpc))} {
		other := s.open("/" + link)
		other.awaitPhase("ended")
		other.want("#notes", "gaps.csv: a schedule")
		other.want("#warnings", "gaps.csv:3:")
		other.want(".gantt .scale", "10 h")
		other.want("#plan", "Activity", "Hours", "0.2 an hour, the best return")
	}
}

func TestWatchingOutlivesTheServer(t *testing.T) {
	store := t.TempDir()
	s := serve(t, "--data-dir", store)
	id := strings.TrimSpace(run(t, "minsum", "jobs", "submit", hardFile(t), "--time-limit", "50m", "--server", s.grpc))
	page := s.open("/#/jobs/" + id)
	page.await(`$("#objective").value && $("#saving").textContent.includes("lower")`)
	steps := page.text("#position")

	s.kill()
	page.await(`$("#error").innerText.includes("Trying again")`)
	serve(t, "--data-dir", store, "--http", strings.TrimPrefix(s.url, "http://"))
	page.await(`$("#error").hidden && $("#job-facts").innerText.includes("Attempt") && $("#position").innerText == %q`, steps)
}
