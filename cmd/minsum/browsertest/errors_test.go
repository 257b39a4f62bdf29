package browsertest

import (
	"strings"
	"testing"
)

func TestAnErrorOpensTheFieldOfItsFlag(t *testing.T) {
	page := serve(t).open("/")
	page.upload(write(t, "typo.csv", "Task,Hours,After\nWalls,2,\nRoof,1,Wals\n"))
	page.await(`!$("#error").hidden && !$("#reading").open`)
	page.upload(write(t, "odd.csv", "Foo,Bar\na,b\n"))
	page.want("#error", "--column")
	page.await(`$("#reading").open`)
	page.screenshot("flag")
}

func TestAQuotedLineIsDecoded(t *testing.T) {
	page := serve(t).open("/")
	page.upload(write(t, "west.csv", "Task,Hours,After\nCr\xe8me \x80,1,Wals\n"))
	page.want("#error code", "Crème €,1,Wals")
	page.set("#read-encoding", "windows-1250")
	page.want("#error code", "Crčme €,1,Wals")

	wide := strings.Join(strings.Split("Task,Hours,After\nRoof,1,Wals\n", ""), "\x00")
	page.upload(write(t, "wide.csv", "\xff\xfe"+wide+"\x00"))
	page.want("#error code", "Roof,1,Wals")
}

func TestOnlyJSONHasPaths(t *testing.T) {
	page := serve(t).open("/")
	page.upload(write(t, "cycle$&.csv", "Task,Hours,After\nA,1,B\nB,1,A\n"))
	page.await(`$("#error").innerText.startsWith("cycle$&.csv: ") && !$("#error").innerText.includes("problem.")`)
	page.upload(write(t, "cycle.json", `{"schedule": {"jobs": [{"name": "A"}, {"name": "B"}],
		"precedence": {"arcs": [{"before": 0, "after": 1}, {"before": 1, "after": 0}]}}}`))
	page.want("#error", "problem.schedule.precedence")
}
