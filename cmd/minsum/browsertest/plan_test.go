package browsertest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const export = `Summary,Issue key,Status,Priority,Assignee,Due date,Notes,Original estimate,Inward issue link (Blocks),Gain
Measure,SHOP-1,Done,High,Joiner,,,3600,,1
Fit shelves,SHOP-2,To Do,Low,Painter,05/Mar/27 12:00 AM,<b>=1+1</b>,14400,SHOP-3,7
Order shelves,SHOP-3,In Progress,High,Joiner,,,43200,SHOP-1,2
Print signs,SHOP-4,To Do,Low,,,,7200,,3
`

func TestAnExportIsPreviewedPlannedAndSaved(t *testing.T) {
	page, path := serve(t).open("/"), write(t, "Jira.csv", export)
	command := func(flags string) string {
		return run(t, "sh", "-c", "cd "+filepath.Dir(path)+" && "+page.text("#cli")+" "+flags)
	}
	page.upload(path)
	page.awaitPhase("ready")
	page.want("#preview", "Original estimate", "Fit shelves", "<b>=1+1</b>")
	page.await(`$$("#preview[open] #role-7")[0].value == "duration" && $$("#role-9")[0].value == ""`)
	page.screenshot("preview")
	page.solve()
	page.want("#objective", "152")
	page.want("#verdict", "optimal for the table as read")
	page.want("#picture", "18 h")

	page.click("#preview summary")
	page.set("#role-9", "weight")
	page.want("#cli", "--column weight=Gain")
	page.set("#role-8", "")
	page.want("#cli", "--ignore-column 'Inward issue link (Blocks)'")
	page.set("#role-8", "after")
	page.want("#cli", "'after=Inward issue link (Blocks)'")
	page.set("#read-start", "2027-03-05")
	page.want("#notes", "work starts on 2027-03-05")
	page.click("#read-team")
	page.want("#cli", "--start 2027-03-05", "--team")
	page.solve()
	page.want("#outlook", "finished on 2027-03-08, after 2 d, with 2 workers", "Fit shelves by 1 d")
	page.want("#steps", "Painter", "2027-03-05", "2027-03-08")
	page.screenshot("plan")
	if got, want := page.download("#save-csv", "order.csv"), command("--output csv"); got != want {
		t.Errorf("the page saves\n%s\nand the command prints\n%s", got, want)
	}
	for _, format := range []string{"csv", "xlsx"} {
		command("--save saved." + format)
		want, err := os.ReadFile(filepath.Join(filepath.Dir(path), "saved."+format))
		if got := page.download("#save-plan-"+format, "Jira-plan."+format); err != nil || got != string(want) {
			t.Errorf("the page saves %q and the command %q: %v", got, want, err)
		}
	}

	page.click("#submit")
	page.want("#job-facts", "Succeeded")
	page.want("#outlook", "finished on 2027-03-08")
}

func TestATableThatIsNotUnderstoodGetsItsRolesByHand(t *testing.T) {
	page := serve(t).open("/")
	page.upload(write(t, "own.csv", "Was,Wie lange\nWalls,5\nRoof,2\n"))
	page.want("#error", "does not tell what kind of problem")
	page.set("#role-0", "name")
	page.await(`$$("#board")[0].dataset.phase != "reading"`)
	page.set("#role-1", "cost")
	page.want("#notes", `duration = "Wie lange"`)
	page.solve()
	if page.objective() != 9 || strings.Contains(page.text("#verdict"), "as read") {
		t.Errorf("got %v: %s", page.objective(), page.text("#verdict"))
	}
}
