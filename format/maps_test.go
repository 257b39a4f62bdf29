package format_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// geo writes GeoJSON from features such as `0 0,1 0|"name":"a"`, one on each line. A coordinate is in
// thousandths of a degree, which is 111.2 m. One position is a point, and ; parts the lines of a MultiLineString.
func geo(features ...string) string {
	for i, feature := range features {
		shape, properties, _ := strings.Cut(feature, "|")
		var lines []string
		for line := range strings.SplitSeq(shape, ";") {
			var points []string
			for point := range strings.SplitSeq(line, ",") {
				var x, y float64
				_, _ = fmt.Sscan(point, &x, &y)
				points = append(points, fmt.Sprintf("[%v,%v]", x/1000, y/1000))
			}
			lines = append(lines, strings.Join(points, ","))
		}
		geometry := `{"type":"LineString","coordinates":[` + lines[0] + `]}`
		switch {
		case len(lines) > 1:
			geometry = `{"type":"MultiLineString","coordinates":[[` + strings.Join(lines, "],[") + `]]}`
		case shape == "null" || shape[0] == '{':
			geometry = shape
		case !strings.Contains(shape, ","):
			geometry = `{"type":"Point","coordinates":` + lines[0] + `}`
		}
		features[i] = `{"type":"Feature","properties":{` + properties + `},"geometry":` + geometry + `}`
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",\n") + `]}`
}

// networkOf words a search as "a-b 2, b-c open; *a b=5": its edges, then its root and the weights that are not 0.
func networkOf(problem *minsumv1.Problem) string {
	search := problem.GetSearch()
	vertices := search.GetGraph().GetVertices()
	var edges []string
	for e, edge := range search.GetGraph().GetEdges() {
		cost := fmt.Sprintf("%.4g", edge.GetCost())
		if slices.Contains(problem.GetState().GetDone(), uint32(e)) {
			cost = "open"
		}
		edges = append(edges, fmt.Sprintf("%s-%s %s", vertices[edge.GetU()].GetName(), vertices[edge.GetV()].GetName(), cost))
	}
	text := strings.Join(edges, ", ") + "; *" + vertices[search.GetRoot()].GetName()
	for v, vertex := range vertices {
		if weight := vertex.GetWeight(); v != int(search.GetRoot()) && weight == 1 {
			text += " " + vertex.GetName()
		} else if v != int(search.GetRoot()) && weight > 0 {
			text += fmt.Sprintf(" %s=%v", vertex.GetName(), weight)
		}
	}
	return text
}

// mapOptions reads flags such as "root=a cost=hours skip", in which ~ is a space, ^ a tab and | a line end. Any other name is a role.
func mapOptions(flags string) format.Options {
	o := format.Options{Columns: map[string]string{}, Keep: true}
	for flag := range strings.FieldsSeq(flags) {
		name, value, _ := strings.Cut(strings.NewReplacer("~", " ", "^", "\t", "|", "\n").Replace(flag), "=")
		switch name {
		case "root":
			o.Root = value
		case "skip":
			o.Network.SkipUnreachable = true
		case "snap":
			_, _ = fmt.Sscan(value, &o.Network.Snap)
		case "join":
			_, _ = fmt.Sscan(value, &o.Network.Join)
		case "value":
			o.Network.OpenValues = append(o.Network.OpenValues, value)
		case "places":
			o.Network.Places = new(file("p", value))
		case "weights":
			o.Weights = new(file("w", value))
		case "done":
			o.Done = []string{value}
		default:
			o.Columns[name] = value
		}
	}
	return o
}

// A mapCase is a file, its flags, and its search as [networkOf] words it, or "" for an error.
type mapCase struct {
	text, flags, network string
	said                 string // in the error, or in a note or warning; "quiet" if there may be no warning but that of the root
}

func checkMaps(t *testing.T, cases []mapCase) {
	t.Helper()
	for _, c := range cases {
		t.Run("", func(t *testing.T) {
			if c.network == "" {
				checkRefused(t, c.text, mapOptions(c.flags), c.said)
				return
			}
			input := read(t, c.text, mapOptions(c.flags))
			said := strings.Join(append(input.Notes, input.Warnings...), "\n")
			if got := networkOf(input.Problem); got != c.network {
				t.Errorf("%s\ngot  %s\nwant %s\n%s", c.text, got, c.network, said)
			}
			warned := slices.ContainsFunc(input.Warnings, func(w string) bool { return !strings.Contains(w, "--root") })
			if c.said == "quiet" && warned || c.said != "quiet" && !strings.Contains(said, c.said) {
				t.Errorf("%s\nsaid %s\nwant %s", c.text, said, c.said)
			}
			checkHandedBack(t, input)
		})
	}
}

var lineCases = []mapCase{
	{geo("0 0,1 0", "1 0,1 1,1 2"), "", "1-2 111.2, 2-3 222.4; *1 2 3", "length on the globe, in metres"},
	{geo("0 60000,1 60000"), "", "1-2 55.6; *1 2", "quiet"},
	{geo("179999 0,180000 0", "-180000 0,-179999 0"), "", "1-2 111.2, 2-3 111.2; *1 2 3", "quiet"},
	{geo(`0 0,1 0,4 0|"cost":8`, `1 0,1 1|"cost":1`), "", "1-3 2, 3-2 6, 3-4 1; *1 2 3 4", "quiet"},
	{geo("0 0,1 0,2 0", "1 -1,1 0,1 0,1 1"), "", "1-5 111.2, 5-2 111.2, 3-5 111.2, 5-4 111.2; *1 2 3 4 5", "quiet"},
	{geo("0 0,1 0,1 0", "1 0,2 0"), "", "1-2 111.2, 2-3 111.2; *1 2 3", "quiet"},
	{geo("0 0,2 0", "1 -1,1 1"), "", "", `2 places with a weight of 2, of 3 in all, cannot be reached from the root "1"`},
	{geo("0 0,2 0", "1 -1,1 1"), "", "", "--skip-unreachable"},
	{geo("0 0,2 0", "1 -1,1 1"), "skip", "1-2 222.4, 3-4 222.4; *1 2", "left out: 2 places with a weight of 2"},
	{geo("0 0,2 0", "1 0.01,1 1"), "join=2", "1-3 111.2, 3-2 111.2, 3-4 110.1; *1 2 3 4", "1 loose end"},
	{geo("0 0,1 0", "1.01 0,2 0"), "join=2", "1-2 111.2, 2-3 110.1; *1 2 3", "1 loose end"},
	{geo("0 0,1 0", "1.1 0,2 0"), "join=2", "", "cannot be reached"},
	{geo(`0 0,1 0;1 0,1 3|"hours":8`), "", "1-2 2, 2-3 6; *1 2 3", "quiet"},
	{geo("0 0,1 0", "null"), "", "1-2 111.2; *1 2", "feature 2 has no geometry, and is left out"},
	{geo(`0 0,1 0|"u":"a","v":7`, `1.01 0,2 0|"u":7.0,"v":"c"`, `null|"u":"c","v":"a"`), "", "a-7 111.2, 7-c 110.1, c-a 222.4; *a 7 c", "quiet"},
	{geo(`0 0,1 0|"from":"a","to":"b"`, `5 5,6 5|"from":"b","to":"c"`), "", "a-b 111.2, b-c 111.2; *a b c", "--column from= --column to="},
	{geo(`0 0,1 0|"from":"a","to":"b"`, `1 0,2 0|"from":"x","to":"y"`), "from= to=", "1-2 111.2, 2-3 111.2; *1 2 3", "quiet"},
	{geo(`0 0,1 0|"A":1,"B":2`, `1 0,2 0|"A":2`), "from=a to=b", "", `f:2: feature 2 has no "B"`},
	{geo(`0 0,1 0|"source":"survey"`), "", "1-2 111.2; *1 2", "quiet"},
	{`{"type":"LineString","coordinates":[[0,0,5],[0.001,0,6]]}`, "", "1-2 111.2; *1 2", "quiet"},
	{"\x1e" + `{"geometry":{"coordinates":[[0,0,5],[1e-3,0,6]],"type":"LineString"},"type":"Feature"}` + "\n\x1e" +
		`{"type":"Feature","properties":null,"geometry":{"type":"GeometryCollection","geometries":[{"type":"LineString","coordinates":[[0,0],[0,0.001]]}]}}`,
		"", "1-2 111.2, 1-3 111.2; *1 2 3", "quiet"},
}

var directionCases = []mapCase{
	{geo("0 0,1 1,2 0", "2 0,1 1,0 0"), "", "1-2 314.5; *1 2", "the two directions of a road are one edge (1 road)"},
	{geo("0 0,1 1,2 0", "2 0,1 -1,0 0"), "", "1-2 314.5, 2-1 314.5; *1 2", "quiet"},
	{geo(`0 0,1 1,2 0|"open":true`, `0 0,1 1,2 0|"open":false`), "", "1-2 open, 1-2 314.5; *1 2", "quiet"}, // two circuits
	{geo(`0 0,1 0|"oneway":"yes","name":"Mill Lane"`, `1 0,2 0|"oneway":"no"`), "", "1-2 111.2, 2-3 111.2; *1 2 3", `feature 1 ("Mill Lane") is one-way`},
	{geo(`0 0,1 0|"cost":3`, `1 0,0 0|"cost":2`), "", "1-2 2; *1 2", "the lesser cost is taken"},
	{geo(`0 0,1 0|"blocked":0`, `1 0,0 0|"blocked":1,"cost":2`), "", "1-2 2; *1 2", "blocked in one direction only"},
}

var costCases = []mapCase{
	{geo(`0 0,1 0|"name":"\"NaN","length": NaN`, `1 0,2 0|"length":3`), "", "1-2 111.2, 2-3 3; *1 2 3", `feature 1 ("\"NaN") has no "length"`},
	{geo(`0 0,1 0|"length":100,"fix":"1,5"`), "cost=FIX", "1-2 1.5; *1 2", `cost = "fix"`},
	{geo(`0 0,1 0|"length":100,"fix_hrs":2`), "", "1-2 100; *1 2", `--column cost="fix_hrs"`},
	{geo(`0 0,1 0|"length":100`), "cost=", "1-2 111.2; *1 2", "quiet"},
	{geo(`0 0,1 0|"length":"120 m"`, `1 0,2 0|"length":null`), "", "1-2 120, 2-3 111.2; *1 2 3", `feature 2 has no "length", so its cost is its length on the globe`},
	{geo(`0 0,1 0|"hours":2`, `1 0,4 0`), "", "1-2 2, 2-3 6; *1 2 3", "at the median rate"},
	{geo(`0 0,1 0|"duration":"2 h"`, `1 0,4 0|"duration":"30 min"`), "", "1-2 120, 2-3 30; *1 2 3", "quiet"},
	{geo(`0 0,1 0|"cost":1`, `1 0,2 0|"cost":-2,"id":"r7"`), "", "", `f:2: feature 2 (id "r7") has a bad "cost": "-2" is negative`},
	{geo(`0 0,1 0|"hours":1`), "cost=huors", "", `no line has the property "huors"; there are "hours". Did you mean "hours"?`},
	{geo(`0 0,1 0|"homes":1`), "weight=homes", "", "only points have weight"},
	{geo(`0 0,1 0|"x":1`), "after=x", "", "no use for the role after"},
}

var openCases = []mapCase{
	{geo(`0 0,1 0|"open":true`, `1 0,2 0|"open":false`), "", "1-2 open, 2-3 111.2; *1 2 3", "1 of 2 lines are open"},
	{geo(`0 0,1 0|"open":true`, `1 0,2 0|"open":false`), "open=", "1-2 111.2, 2-3 111.2; *1 2 3", "quiet"},
	{geo(`0 0,1 0`, `1 0,2 0|"damaged":"yes","hours":3`), "", "1-2 open, 2-3 3; *1 2 3", "quiet"},
	{geo(`0 0,1 0`, `1 0,2 0|"status":"Washed out"`), "", "1-2 open, 2-3 111.2; *1 2 3", "quiet"},
	{geo(`0 0,1 0|"status":"OK"`, `1 0,2 0|"status":"down"`, "2 0,3 0"), "", "1-2 open, 2-3 111.2, 3-4 111.2; *1 2 3 4", "feature 3 has no \"status\", and is taken as blocked"},
	{geo(`0 0,1 0|"trees":0`, `1 0,2 0|"trees":4`), "blocked=trees", "1-2 open, 2-3 111.2; *1 2 3", "quiet"},
	{geo(`0 0,1 0|"status":"frei"`, `1 0,2 0|"status":"gesperrt"`), "", "1-2 111.2, 2-3 111.2; *1 2 3", `--column open="status"`},
	{geo(`0 0,1 0|"status":1`, `1 0,2 0|"status":0`), "", "1-2 111.2, 2-3 111.2; *1 2 3", "may mean open or blocked"},
	{geo(`0 0,1 0|"s":"frei"`, `1 0,2 0|"s":"gesperrt"`), "open=s", "", "--open-value"},
	{geo(`0 0,1 0|"s":"frei"`, `1 0,2 0|"s":"gesperrt"`), "open=s value=Frei", "1-2 open, 2-3 111.2; *1 2 3", "quiet"},
	{geo(`0 0,1 0|"s":"frei"`), "open=s value=fri", "1-2 111.2; *1 2", `no line has "fri"`},
	{geo(`0 0,1 0`), "value=x", "", "--column open=PROPERTY"},
	{geo(`0 0,1 0,2 0|"name":"Mill Lane"`, "1 0,1 1"), "done=mill~lane", "1-3 open, 3-2 open, 3-4 111.2; *1 2 3 4", "quiet"},
}

var placeCases = []mapCase{
	{geo("0 0,4 0", `1 0.5|"name":"Farm","people":7`), "", "1-Farm 111.2, Farm-2 333.6; *1 Farm=7", "the farthest by 56 m"},
	{geo("0 0,4 0", `3.9 0.1|"people":7`, `4.2 0|"people":2`), "", "1-2 444.8; *1 2=9", "quiet"},
	{geo(`0 0,4 0|"open":1`, `1 0|"people":7`, `3 0|"people":2`), "", "1-2 open; *1 2=2", "every line is open"},
	{geo("0 0,4 0", `4 1|"name":"Farm","people":7`), "", "", `f:2: feature 2 ("Farm") is 112 m from the nearest line, and may be 100 m; allow more with --snap`},
	{geo("0 0,4 0", `4 1|"name":"Farm","people":7`), "snap=120", "1-Farm 444.8; *1 Farm=7", "quiet"},
	{geo("0 0,4 0", `4 1|"people":7`, `4 0|"people":2`), "skip", "1-2 444.8; *1 2=2", "the weight lost is 7"},
	{geo("0 0,4 0", `4 0|"name":"Depot"`), "root=Depot", "1-Depot 444.8; *Depot 1", "every junction weighs 1"},
	{geo("0 0,4 0", `0 0|"name":"Depot"`, `4 0|"beds":3`), "root=Depot weight=beds", "Depot-1 444.8; *Depot 1=3", "quiet"},
	{geo("0 0,4 0", `0 0|"name":"A"`, `4 0|"people":3`), "", "A-1 444.8; *A 1=3", `feature 2 ("A") has no "people", and weighs 0`},
	{geo("0 0,4 0", `0 0|"name":"A"`, `4 0|"name":"A"`), "root=A", "", "several places are named"},
	{geo("0 0,4 0", `0 0|"name":"Depot"`), "root=Depo", "", `Did you mean "Depot"?`},
	{geo("0 0,4 0"), "root=0.001,0.0002", "1-3 111.2, 3-2 333.6; *3 1 2", "22 m from --root"},
	{geo("0 0,4 0"), "root=2", "1-2 444.8; *2 1", "quiet"},
	{geo("50 0,54 0"), "root=0,0.05", "", "the longitude comes first, as in --root 0.05,0"},
	{geo("0 0,4 0", `{"type":"Polygon","coordinates":[[[0.0039,0],[0.0041,0],[0.0041,0.0002],[0.0039,0.0002],[0.0039,0]]]}|"pop":5`,
		`{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}`), "", "1-2 444.8; *1 2=5", "feature 3 is an area without a weight"},
	{geo("0 0,4 0,4 4", `{"type":"MultiPoint","coordinates":[[0.004,0],[0.004,0.004]]}|"pop":6`), "", "1-3 444.8, 3-2 444.8; *1 2=3 3=3", "quiet"},
	{geo(`0 0,4 0|"u":1,"v":2`, `4 0|"id":1,"people":5`), "", "1-2 444.8; *1 2=5", "quiet"}, // whose id is not a node's
	{geo(`0 0,4 0|"bus0":"a","bus1":"b"`, `9 9|"bus":"b","customers":5`), "", "a-b 444.8; *a b=5", `id = "bus"`},
	{geo("0 0,4 0"), "places=name;lat;lon;homes|Farm;0;0,004;12", "1-Farm 444.8; *1 Farm=12", "quiet"},
	{geo("0 0,4 0"), "places=" + geo(`4 0|"people":3`), "1-2 444.8; *1 2=3", "quiet"},
	{geo("0 0,4 0"), "places=x,y|500000,4000000", "", "p:2: place 1 has the coordinates 500000,4000000, which are not longitude and latitude"},
	{geo(`0 0,4 0|"u":"a","v":"b"`), "weights=name,people|a,0|b,9", "a-b 444.8; *a b=9", "quiet"},
	{geo(`4 0|"people":3`), "", "", "the file has no lines"},
}

var badGeometry = []mapCase{
	{geo("0 0,1 0", `{"type":"LineString","coordinates":[[391000,5820000],[391100,5820000]]}|"name":"A 1"`), "", "",
		`f:2: feature 2 ("A 1") has the coordinates 391000,5820000, which are not longitude and latitude`},
	{geo(`{"type":"LineString","coordinates":[[37.7,-122.4],[37.8,-122.4]]}`), "", "", "the longitude comes first"},
	{strings.Replace(geo("0 0,1 0"), `"features"`, `"crs":{"type":"name","properties":{"name":"EPSG:3857"}},"features"`, 1), "", "", `feature 1 is in the system "EPSG:3857"`},
	{geo(`{"type":"LineString","coordinates":[[0,0]]}`), "", "", "feature 1 has a line of fewer than two points"},
	{geo(`{"type":"LineString","coordinates":[0,0]}`), "", "", "feature 1 has a bad LineString"},
	{geo(`{"type":"LineString","coordinates":[[0,0],["a",1]]}`), "", "", "is not a longitude and a latitude"},
	{geo(`{"type":"LineString","coordinates":[[0,0],[1]]}`), "", "", `"[1]" is not a longitude`},
	{geo(`{"type":"LineString"}`), "", "", "coordinates are missing"},
	{geo(`{"type":"Curve","coordinates":[]}`), "", "", `feature 1 has a geometry of the type "Curve"`},
	{geo("0 0,1 0", "1 0,2 0")[:200], "", "", "f:2: the file is cut short, in or after feature 2"},
	{`{"type":"Topology","arcs":[]}`, "", "", "this is TopoJSON"},
}

func graphML(keys, graph string) string {
	return `<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns"><key id="c" for="graph" attr.name="crs"/>` +
		`<key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/><key id="l" for="edge" attr.name="length"/>` +
		`<key id="g" for="edge" attr.name="geometry"/>` + keys + "\n" + graph + `</graph></graphml>`
}

const (
	twoNodes = `<node id="a"><data key="x">0</data><data key="y">0</data></node><node id="b"><data key="x">0.002</data><data key="y">0</data></node>`
	tntp     = "<NUMBER OF ZONES> 1\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n\n~ \tTail\tHead\tCapacity (veh/h)\tLength (ft)\tFree Flow Time (min)\t;\n" +
		"\t1\t2\t900\t5280\t1.5\t;\n\t2\t1\t900\t5280\t1.5\t;\n 2 3 900 100 0.5;\n"
	gmns = "link_id,from_node_id,to_node_id,directed,length,geometry\n1,1,2,true,5,\n2,2,1,true,5,\n3,2,3,false,7,\n"
)

var otherFormats = []mapCase{
	{graphML("", `<graph edgedefault="directed">`+twoNodes+`<edge source="a" target="b"><data key="l">9</data></edge><edge source="a" target="b"><data key="l">5</data></edge>`+
		`<edge source="b" target="a"><data key="l">5</data></edge>`), "", "a-b 9, a-b 5; *a b", "f:2: edge 1 is one-way"},
	{graphML("", `<graph><edge source="a" target="b"><data key="g">LINESTRING (0.002 0, 0.001 0.001, 0 0)</data></edge>`+twoNodes), "root=0.002,0", "a-b 314.5; *b a", "on the globe"},
	{graphML(`<key id="p" for="node" attr.name="population"><default>4</default></key><key id="o" attr.name="open" for="edge"/>`,
		`<graph>`+twoNodes+`<node id="c"><data key="p">6</data></node><edge source="a" target="b"><data key="o">True</data></edge>`+
			`<edge source="b" target="c"><data key="l">2</data></edge>`), "", "a-b open, b-c 2; *a b=4 c=6", "quiet"},
	{graphML("", `<graph><data key="c">epsg:32633</data>`+twoNodes+`<edge source="a" target="b"/>`), "root=5,0", "a-b 0.002; *b a", "in the unit of the coordinates"},
	{graphML("", `<graph><data key="c">epsg:4326</data><node id="a"><data key="x">500</data><data key="y">0</data></node>`), "", "", `node 1 (id "a") has the coordinates 500,0`},
	{graphML("", `<graph><node id="a"/><node id="b"/><edge source="a" target="b"/>`), "", "a-b 1; *a b", "every edge costs 1"},
	{graphML("", `<graph>`+twoNodes+`<edge source="a" target="z"/>`), "", "", `edge 1 ends at "z", which is not a node`},
	{graphML("", `<graph>`+twoNodes+twoNodes), "", "", "has no lines"},
	{graphML("", `<graph>`+twoNodes+`<edge source="a" target="b"><data key="g">POINT (1 2)</data></edge>`), "", "", "edge 1 has a geometry that is not a line"},
	{graphML("", `<graph>`+twoNodes+`<edge source="a" target="b">`), "", "", "the XML is damaged or cut short"},
	{tntp, "places=Node^X^Y^;|1^0^0^;|2^0.001^0^;|3^0.002^0^; root=0.002,0", "1-2 5280, 2-3 100; *3 1 2", "one-way"},
	{tntp, "", "1-2 5280, 2-3 100; *1 2 3", "f:9: link 3 is one-way"},
	{tntp, "cost=Free~Flow~Time~(min) root=3", "1-2 1.5, 2-3 0.5; *3 1 2", "one-way"},
	{tntp, "places=Node,X,Y,people|1,0,0,0|2,0.001,0,5|3,0.002,0,0 root=0.002,0", "1-2 5280, 2-3 100; *3 2=5", "one-way"},
	{strings.Replace(tntp, "NODE> 1", "NODE> 2", 1), "", "1-2 5280, 2-3 100; *1 2 3", "nodes below 2, which are zones"},
	{tntp[:len(tntp)-18], "", "", "its <NUMBER OF LINKS> is 3"},
	{strings.Replace(tntp, " 100 ", " ", 1), "", "", "f:9: a link should have 5 values"},
	{"<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\n", "", "", "these are the trips"},
	{"road_link_id,name,from_node_id,to_node_id,dir_flag,length\n1,(null),1,2,1,5\n2,,2,1,1,5\n3,,2,3,0,7\n", "", "1-2 5, 2-3 7; *1 2 3", "quiet"},
	{"WKT,ID,Length\n\"LINESTRING (0 0,1 0)\",1,5\n\"MULTILINESTRING ((1 0,1 1))\",2,3\n", "places=WKT,people|POINT~(1~1),4", "1-2 5, 2-3 3; *1 3=4", "quiet"},
	{"WKT,ID,Length\n\"LINESTRING (0 0,1 0)\",1,5\n", "", "1-2 5; *1 2", "quiet"},
	{"from,to,cost,damaged\na,b,2,no\n", "weights=name,w|b,1", "a-b 2; *a b", `--column blocked="damaged"`},
	{gmns, "", "1-2 5, 2-3 7; *1 2 3", "quiet"},
	{gmns, "places=node_id,x_coord,y_coord|1,500,0|2,600,0|3,700,0|9,0,0 root=690,0", "1-2 5, 2-3 7; *3 1 2", "quiet"},
	{gmns, "places=node_id,homes|9,4", "", `place 1 is not a node of the lines`},
	{"link_id,from_node_id,to_node_id,geometry\n1,1,2,\"LINESTRING (0 0, 0.001 0)\"\n", "", "1-2 111.2; *1 2", "quiet"},
	{"from,to,hours,state\na,b,2,open\nb,c,3,closed\n", "open=state", "a-b open, b-c 3; *a b c", "quiet"},
	{"from,to,cost\na,b,2\nc,d,3\n", "skip weights=name,w|b,1|c,2|d,3", "a-b 2, c-d 3; *a b", "2 places with a weight of 5"},
	{"task,time\na,1\n", "skip", "", "--skip-unreachable is for a search"},
	{`{"search":{}}`, "snap=5", "", "--snap is for a network"},
	{`{"search":{"graph":{"vertices":[{"name":"a","x":0,"y":0,"weight":1},{"name":"b","x":5,"y":5}],"edges":[{"v":1,"cost":2}]}}}`, "root=4,4", "a-b 2; *b a", "nearest to 4,4"},
}

func TestLines(t *testing.T)        { checkMaps(t, lineCases) }
func TestDirections(t *testing.T)   { checkMaps(t, directionCases) }
func TestRoadCosts(t *testing.T)    { checkMaps(t, costCases) }
func TestOpenRoads(t *testing.T)    { checkMaps(t, openCases) }
func TestPlaces(t *testing.T)       { checkMaps(t, placeCases) }
func TestBadGeometry(t *testing.T)  { checkMaps(t, badGeometry) }
func TestOtherFormats(t *testing.T) { checkMaps(t, otherFormats) }

func TestOneNetworkInEachFormat(t *testing.T) {
	paths, _ := filepath.Glob("testdata/networks/*")
	for _, path := range paths {
		input, err := format.ReadFile(path, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if r := solve(t, input.Problem); r.GetObjective() != 18 || strings.Join(r.GetNames(), " ") != "1-3 3-4 2-4 4-5" {
			t.Errorf("%s: got %v", path, r)
		}
	}
	if len(paths) != 4 {
		t.Errorf("found %q", paths)
	}
}

type feature struct {
	ID         any
	Properties map[string]any
	Geometry   json.RawMessage
}

func handBack(t *testing.T, input *format.Input, result *minsumv1.Result) (text string, features []feature) {
	t.Helper()
	var (
		saved      bytes.Buffer
		collection struct{ Features []feature }
	)
	if err := input.Save(&saved, "plan.geojson", result); err != nil {
		t.Fatal(err)
	} else if err := json.Unmarshal(saved.Bytes(), &collection); err != nil {
		t.Fatalf("%v: %s", err, &saved)
	}
	return saved.String(), collection.Features
}

// checkHandedBack holds a map's plan to the result: the features have each position, and their times and weights give the objective.
func checkHandedBack(t *testing.T, input *format.Input) {
	t.Helper()
	if input.CanSave("plan.geojson") != nil {
		return
	}
	result, positions, objective := solve(t, input.Problem), map[any]bool{}, 0.0
	text, features := handBack(t, input, result)
	for _, f := range features {
		prefix := ""
		if _, clash := f.Properties["planned_position"]; clash {
			prefix = "planned_"
		}
		if finish, planned := f.Properties[prefix+"finish"].(float64); planned {
			weight, _ := f.Properties[prefix+"weight_reached"].(float64)
			positions[f.Properties[prefix+"position"]], objective = true, objective+finish*weight
		}
	}
	plan, err := format.ReadPlan("f", []byte(text), format.Options{})
	if err != nil || !slices.EqualFunc(plan.Placements, result.GetNames(), func(p format.Placement, name string) bool { return p.Name == name }) {
		t.Errorf("%s\nis read as %v, %v", text, plan, err)
	}
	if len(positions) != len(result.GetOrder()) || math.Abs(objective-result.GetObjective()) > 1e-9*objective {
		t.Errorf("%s\ndoes not hold %v", text, result)
	}
}

func TestAMapIsHandedBack(t *testing.T) {
	text := geo(`0 0,1 0|"open":true,"osm":12345678901234567890,"note":"<é>"`, `1 0,2 0,5 0|"hours":8`, `2 0,2 1|"hours":1`, `2 1|"people":5`, `0 0|"people":0`)
	text = strings.Replace(text, `"properties":{"hours":8`, `"id":"b","properties":{"hours":8`, 1)
	options := format.Options{Keep: true, Workers: 2}
	input := read(t, text, options)
	saved, features := handBack(t, input, solve(t, input.Problem))
	var got []string
	for _, f := range features {
		p := f.Properties
		got = append(got, strings.ReplaceAll(fmt.Sprintln(f.ID, p["hours"], p["position"], p["start"], p["finish"], p["weight_reached"], p["reached_at"]), "<nil>", "-"))
	}
	if want := []string{"- - - - - - 0\n", "b 2 1 0 2 0 2\n", "- 6 - - - - -\n", "- 1 2 2 3 5 3\n", "- - - - - - 3\n", "- - - - - - 0\n"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if !strings.Contains(saved, `"osm":12345678901234567890,"note":"<é>"`) || string(features[1].Geometry) != `{"type":"LineString","coordinates":[[0.001,0],[0.002,0]]}` {
		t.Errorf("the features are not the user's own: %s", saved)
	}
	// Read again, it is the same problem, and a new plan takes the place of the last.
	for range 2 {
		again := read(t, saved, options)
		result := solve(t, again.Problem)
		if saved, _ = handBack(t, again, result); result.GetObjective() != 15 || strings.Count(saved, `"planned_crew"`) != len(features) {
			t.Errorf("got %v and %s", result, saved)
		}
	}
	for _, result := range []*minsumv1.Result{{Order: []uint32{1}}, {Order: []uint32{9}, Spent: []float64{1}, Gained: []float64{1}}} {
		if input.Save(&bytes.Buffer{}, "plan.geojson", result) == nil {
			t.Errorf("%v is saved", result)
		}
	}
	if err := read(t, tntp, options).CanSave("plan.geojson"); err == nil || !strings.Contains(err.Error(), "--places") {
		t.Errorf("got %v", err)
	}
}

func TestATableOfLinksIsHandedBack(t *testing.T) {
	input := read(t, gmns, format.Options{Keep: true})
	var saved strings.Builder
	if err := input.Save(&saved, "plan.csv", solve(t, input.Problem)); err != nil {
		t.Fatal(err)
	}
	if again := read(t, saved.String(), format.Options{}); networkOf(again.Problem) != networkOf(input.Problem) || !strings.Contains(saved.String(), "3,2,3,false,7,,2,1,5,12") {
		t.Errorf("got %s", &saved)
	}
}

func TestALinkThatIsLeftOutIsSavedWithoutAPosition(t *testing.T) {
	text := saved(t, "name,wkt\nB,\nA,\"LINESTRING (0 0, 0.001 0)\"\n", "format=table", "plan.csv")
	if !strings.HasSuffix(text, "\nB,,,,,,1\n") {
		t.Errorf("got %s", text)
	}
}

// On random maps, each place lands as far from its point as the nearest line is, give or take its move to a junction.
func TestSnappingAgainstBruteForce(t *testing.T) {
	const metres, move = 111.195, 25.1 // in a thousandth of a degree
	rng := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		var (
			features []string
			segments [][4]float64
			points   [][2]float64
		)
		x, y := 0.0, 0.0
		for range 300 {
			s := [4]float64{x, y, math.Mod(math.Abs(x+4*rng.NormFloat64()), 60), math.Mod(math.Abs(y+4*rng.NormFloat64()), 60)}
			features, segments, x, y = append(features, fmt.Sprintf("%v %v,%v %v", s[0], s[1], s[2], s[3])), append(segments, s), s[2], s[3]
		}
		for i := range 60 {
			points = append(points, [2]float64{60 * rng.Float64(), 60 * rng.Float64()})
			features = append(features, fmt.Sprintf(`%v %v|"name":"p%d"`, points[i][0], points[i][1], i))
		}
		graph, total, checked := read(t, geo(features...), mapOptions("snap=20000")).Problem.GetSearch().GetGraph(), 0.0, 0
		for _, edge := range graph.GetEdges() {
			total += edge.GetCost()
		}
		for _, s := range segments {
			total -= metres * math.Hypot(s[2]-s[0], s[3]-s[1])
		}
		for _, vertex := range graph.GetVertices() {
			var i int
			if _, err := fmt.Sscanf(vertex.GetName(), "p%d", &i); err != nil {
				continue
			}
			p, least := points[i], math.Inf(1)
			for _, s := range segments {
				dx, dy := s[2]-s[0], s[3]-s[1]
				share := min(max(((p[0]-s[0])*dx+(p[1]-s[1])*dy)/(dx*dx+dy*dy), 0), 1)
				least = min(least, metres*math.Hypot(s[0]+share*dx-p[0], s[1]+share*dy-p[1]))
			}
			got := metres * math.Hypot(1000*vertex.GetX()-p[0], 1000*vertex.GetY()-p[1])
			if checked++; got < least-0.1 || got > math.Hypot(least, move) {
				t.Errorf("p%d lands %v m away, and the nearest line is %v m away", i, got, least)
			}
		}
		if checked < 10 || math.Abs(total) > 1 {
			t.Errorf("%d places are checked, and cutting has added %v m", checked, total)
		}
	}
}

func fuzzMap(f *testing.F, name string) {
	f.Helper()
	for _, c := range slices.Concat(lineCases, directionCases, costCases, openCases, placeCases, badGeometry, otherFormats) {
		if first := c.text[0]; first == map[string]byte{"geojson": '{', "graphml": '<', "tntp": '<', "table": 'l'}[name] {
			f.Add(c.text, c.flags)
		}
	}
	if example, err := os.ReadFile("../examples/storm.geojson"); err == nil && name == "geojson" {
		f.Add(string(example), "root=Depot")
	}
	f.Fuzz(func(t *testing.T, text, flags string) {
		options := mapOptions(flags)
		options.Format = name
		input, err := format.Read("f", strings.NewReader(text), options)
		if err != nil || input.Problem.GetSearch() == nil {
			return
		}
		if result := inputOrder(t, input); result != nil && input.CanSave("f.geojson") == nil {
			handBack(t, input, result)
		}
		options = mapOptions(flags)
		options.Format = name
		checkOutcome(t, text, options)
	})
}

func FuzzGeoJSON(f *testing.F) { fuzzMap(f, "geojson") }
func FuzzGraphML(f *testing.F) { fuzzMap(f, "graphml") }
func FuzzTNTP(f *testing.F)    { fuzzMap(f, "tntp") }
func FuzzGMNS(f *testing.F)    { fuzzMap(f, "table") }
