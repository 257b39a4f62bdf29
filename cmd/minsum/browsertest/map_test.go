package browsertest

import (
	"strconv"
	"testing"
)

// inked returns how many pixels of the map have the colour of an entry in its legend.
func (t *tab) inked(entry string) int {
	t.tb.Helper()
	count, err := strconv.Atoi(t.eval(`(() => {
		const probe = new OffscreenCanvas(1, 1).getContext("2d"), map = $("#picture canvas");
		probe.fillStyle = getComputedStyle($$("#picture .legend span").find((e) => e.innerText == %q).firstChild).color;
		probe.fillRect(0, 0, 1, 1);
		const want = probe.getImageData(0, 0, 1, 1).data, { data } = map.getContext("2d").getImageData(0, 0, map.width, map.height);
		let count = 0;
		for (let i = 0; i < data.length; i += 4) count += want.every((value, k) => Math.abs(value - data[i + k]) < 4);
		return count;
	})()`, entry))
	check(t.tb, err)
	return count
}

func TestAMapIsDrawnReplayedAndSaved(t *testing.T) {
	page := serve(t).open("/")
	page.awaitPhase("ready")
	page.set("#example", "storm.geojson")
	page.want("#picture-title", "Map")
	page.set("#read-workers", "2")
	page.want("#picture", "Crew 2")
	page.await(`$("#picture canvas").ariaLabel.includes("3,364, of 3,784")`)
	blocked := page.inked("Blocked")
	if blocked == 0 || page.inked("Crew 1") > 0 {
		t.Error("before a solve, the roads should be blocked and none cleared")
	}
	page.screenshot("map-before")
	page.solve()
	page.want("#plan", "School Lane (3-School)")
	page.await(`$("#picture canvas").ariaLabel.includes("of 0,")`)
	first, second := page.inked("Crew 1"), page.inked("Crew 2")
	if first == 0 || second == 0 || page.inked("Blocked") >= blocked {
		t.Errorf("the crews have %d and %d pixels", first, second)
	}
	page.screenshot("map")

	// After the first road the other crew is under way, though it has finished nothing.
	page.set("#slider", "1")
	page.await(`$("#picture canvas").ariaLabel.includes("of 2,114,")`)
	if one, two := page.inked("Crew 1"), page.inked("Crew 2"); min(one, two) == 0 || one >= first || two >= second {
		t.Errorf("after one road the crews have %d and %d pixels, and in the end %d and %d", one, two, first, second)
	}
	page.set("#theme", "dark")
	if page.inked("Crew 1") == 0 {
		t.Error("the map does not follow the theme")
	}
	before := page.eval(`$("#picture canvas").toDataURL()`)
	page.click(`#picture [aria-label="Zoom in"]`)
	page.await(`$("#picture canvas").toDataURL() != %q`, before)
	page.screenshot("map-dark")

	if got, want := page.download("#save-plan-geojson", "storm-plan.geojson"), run(t, "sh", "-c", page.text("#cli")+" --output geojson"); got != want {
		t.Errorf("the page saves\n%s\nand the command prints\n%s", got, want)
	}
	if foreign := page.eval(`performance.getEntriesByType("resource").map((e) => e.name).filter((url) => !url.includes(location.host))`); foreign != "" {
		t.Errorf("the page has fetched %s", foreign)
	}
	page.click("#submit")
	page.want("#job-facts", "Succeeded")
	page.want("#picture", "Crew 2")
}

func TestAnIslandIsLeftOutOnRequest(t *testing.T) {
	page := serve(t).open("/")
	page.upload(write(t, "roads.geojson", `{"type":"MultiLineString","coordinates":[[[0,0],[0.01,0]],[[1,1],[1,1.01]]]}`))
	page.want("#error", "--skip-unreachable")
	page.click("#read-skip-unreachable")
	page.want("#cli", "--skip-unreachable")
	page.solve()
	page.want("#verdict", "for the network as read")
}
