package bench

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// writeCity writes a city of 100,000 bent road segments between 72,900 junctions, which is the ratio of real
// streets, and 20,000 places with people beside them. A tenth of the segments are blocked: anywhere, or mostly
// along the track of a storm, where far more is cut off.
func writeCity(w *bufio.Writer, track bool) {
	const side, segments, places, block = 270, 100_000, 20_000, 0.001
	rng, points, part := seeded(), make([][2]float64, side*side), make([]int, side*side)
	var all, kept, spare [][2]int
	for v := range points {
		points[v], part[v] = [2]float64{10 + block*1.5*(float64(v%side)+0.5*rng.Float64()), 50 + block*(float64(v/side)+0.5*rng.Float64())}, v
		if v%side > 0 {
			all = append(all, [2]int{v - 1, v})
		}
		if v >= side {
			all = append(all, [2]int{v - side, v})
		}
	}
	find := func(v int) int {
		for ; part[v] != v; v = part[v] {
			part[v] = part[part[v]]
		}
		return v
	}
	for _, i := range rng.Perm(len(all)) { // a spanning tree, and then others
		if u, v := find(all[i][0]), find(all[i][1]); u != v {
			part[u], kept = v, append(kept, all[i])
		} else {
			spare = append(spare, all[i])
		}
	}
	kept = append(kept, spare[:segments-len(kept)]...)
	slices.SortFunc(kept, func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
	shelter := make([]float64, segments)
	for i, road := range kept {
		if shelter[i] = rng.Float64(); track {
			shelter[i] = math.Abs(float64(road[0]%side-road[0]/side))/side + 0.12*rng.Float64()
		}
	}
	limit := slices.Sorted(slices.Values(shelter))[segments/10]
	_, _ = w.WriteString(`{"type":"FeatureCollection","features":[`) // an error is kept for Flush
	for i, road := range kept {
		status, a, b := `"open"`, points[road[0]], points[road[1]]
		if shelter[i] < limit {
			status = fmt.Sprintf(`"blocked","repair_hours":%.1f`, 0.5+2*rng.ExpFloat64())
		}
		_, _ = fmt.Fprintf(w, `{"type":"Feature","properties":{"osmid":%d,"name":"Street %d","highway":"residential","lanes":2,"status":%s},`+
			`"geometry":{"type":"LineString","coordinates":[[%.7f,%.7f]`, 1e8+i, i/8, status, a[0], a[1])
		for _, t := range []float64{0.25, 0.5, 0.75} {
			_, _ = fmt.Fprintf(w, ",[%.7f,%.7f]", a[0]+t*(b[0]-a[0])+0.1*block*rng.Float64(), a[1]+t*(b[1]-a[1])+0.1*block*rng.Float64())
		}
		_, _ = fmt.Fprintf(w, ",[%.7f,%.7f]]}},\n", b[0], b[1])
	}
	for range places {
		p := points[rng.IntN(len(points))]
		_, _ = fmt.Fprintf(w, `{"type":"Feature","properties":{"people":%d},"geometry":{"type":"Point","coordinates":[%.7f,%.7f]}},`+"\n",
			1+int(60*rng.ExpFloat64()), p[0]+0.5*block*rng.Float64(), p[1]+0.5*block*rng.Float64())
	}
	_, _ = fmt.Fprintf(w, `{"type":"Feature","properties":{"name":"Depot","people":0},"geometry":{"type":"Point","coordinates":[%.7f,%.7f]}}]}`, points[side*side/2+side/8][0], points[side*side/2+side/8][1])
}

// The whole command on a city with five crews: from the file to a first plan on the map, and the proven gap after 10 s.
func BenchmarkCity(b *testing.B) {
	minsum := buildMinsum(b)
	for _, damage := range []string{"scattered", "track"} {
		b.Run(damage, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "city.geojson")
			file, err := os.Create(path)
			if err != nil {
				b.Fatal(err)
			}
			w := bufio.NewWriter(file)
			if writeCity(w, damage == "track"); cmp.Or(w.Flush(), file.Close()) != nil {
				b.Fatal("cannot write ", path)
			}
			command := []string{minsum, "solve", path, "--root", "Depot", "--workers", "5"}
			seconds, megabytes := process(b, append(command, "--greedy-only", "--output", "geojson")...)
			report(b, seconds, "s-first-plan")
			report(b, megabytes, "peak-MB")
			result := &minsumv1.Result{}
			output, err := exec.CommandContext(b.Context(), minsum, append(command[1:], "--time-limit", "10s", "--output", "json")...).Output()
			if err = cmp.Or(err, protojson.Unmarshal(output, result)); err != nil {
				b.Fatal(err)
			}
			report(b, 100*(1-result.GetLowerBound()/result.GetObjective()), "%-gap-10s")
			report(b, 100*(1-result.GetObjective()/result.GetGreedyObjective()), "%-below-first")
			report(b, float64(len(result.GetOrder())), "roads")
		})
	}
}
