package format_test

import (
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
)

const (
	project = "****\njobs (incl. supersource/sink ):  3\nPRECEDENCE RELATIONS:\njobnr. #modes #successors successors\n" +
		"1 1 1 2\n2 1 1 3\n3 1 0\n****\nREQUESTS/DURATIONS:\njobnr. mode duration R 1\n-----\n1 1 0 0\n2 1 8 4\n3 1 0 0\n****\n"
	network = "SECTION Graph\nNodes 3\nEdges 1\nE 1 2 5\nEND\nSection Terminals\nTerminals 2\nT 2\nTP\t1 2.5\nEnd\n" +
		"SECTION Coordinates\nDD 1 4 -2\nEND\nEOF\n"
	cities   = "NAME: x\nDIMENSION : 2\nEDGE_WEIGHT_TYPE: "
	triangle = `"edges":[{"v":1,"cost":4},{"v":2,"cost":5},{"u":1,"v":2,"cost":6}]}}}`
	explicit = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
	three    = `{"search":{"graph":{"vertices":[{"name":"1"},{"name":"2"},{"name":"3"}],` + triangle
	twoTowns = `{"search":{"graph":{"vertices":[{"name":"1","x":0,"y":0},{"name":"2","x":10,"y":2}],"edges":[{"v":1,"cost":`
)

var researchSamples = []sample{
	{"psplib", "a", project, `{"schedule":{"jobs":[{"name":"1","duration":0,"weight":0},{"name":"2","duration":8},` +
		`{"name":"3","duration":0,"weight":0}],"precedence":{"mode":"MODE_ALL","arcs":[{"after":1},{"before":1,"after":2}]}}}`},
	{"stp", "a.gr", network, `{"search":{"root":1,"graph":{"vertices":[{"name":"1","weight":2.5,"x":4,"y":-2},` +
		`{"name":"2","weight":1},{"name":"3","weight":0}],"edges":[{"v":1,"cost":5}]}}}`},
	{"matrix", "a", "3\n0 4 5\n4 0 6\n5 6 0\n7\n8\n",
		`{"search":{"graph":{"vertices":[{"name":"1","weight":0},{"name":"2","weight":7},{"name":"3","weight":8}],` + triangle},
	{"tsplib", "a", cities + "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 10 2\nEOF", twoTowns + `10}]}}}`},
	{"tsplib", "a", cities + "CEIL_2D\nNODE_COORD_SECTION\n1 0 0\n2 10 2\n", twoTowns + `11}]}}}`},
	{"tsplib", "a", cities + "ATT\nNODE_COORD_SECTION\n1 0 0\n2 10 2\n", twoTowns + `4}]}}}`},
	{"tsplib", "a", cities + "GEO\nNODE_COORD_SECTION\n1 16.47 96.10\n2 16.47 94.44\n",
		`{"search":{"graph":{"vertices":[{"name":"1","y":16.47,"x":96.10},{"name":"2","y":16.47,"x":94.44}],"edges":[{"v":1,"cost":153}]}}}`},
	{"tsplib", "a", explicit + "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 4 5 4 0\n6 5 6 0", three},
	{"tsplib", "a", explicit + "UPPER_ROW\nEDGE_WEIGHT_SECTION\n4 5\n6", three},
	{"tsplib", "a", explicit + "UPPER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n0 4 5 0 6 0", three},
	{"tsplib", "a", explicit + "LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n0 4 0 5 6 0", three},
	{"dimacs", "a", "c x\np edge 3 2\ne 1 2\ne 2 2\nn 3 5\n",
		`{"coloring":{"graph":{"vertices":[{"name":"1"},{"name":"2"},{"name":"3","weight":5}],"edges":[{"v":1}]}}}`},
	{"galileo", "a", "toplevel \"T\";\n\"T\" or \"G\" a; // note\n\"G\" and\n\"b c\";\na prob= 2e-5;\n\"b c\" prob=1;\n",
		`{"formula":{"variables":[{"name":"a","probability":2e-5},{"name":"b c","probability":1}],` +
			`"tree":{"gates":[{"op":"OP_AND","variables":[1]},{"op":"OP_OR","variables":[0],"gates":[0]}]}}}`},
}

func TestResearchFormats(t *testing.T) { checkSamples(t, researchSamples) }

func TestResearchFaults(t *testing.T) {
	checkFaults(t, []fault{
		{"psplib", strings.Replace(project, "2 1 1 3", "2 1 1 4", 1), "f:6: a successor should be from 1 to 3"},
		{"psplib", strings.Split(project, "REQ")[0], "f:8: the file ends before"},
		{"stp", strings.Replace(network, "Edges 1", "Edges 2", 1), "f:5: the section announces 2 records and has 1"},
		{"stp", strings.Replace(network, "E 1 2", "A 1 2", 1), "f:4: directed arcs"},
		{"", "3\n0 4 5\n4 0 6\n5 7 0\n1\n1\n", "f:4: the cost from 3 to 2 is 7, but 6"},
		{"tsplib", cities + "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", "f:5: the file ends after 1 of 2 cities"},
		{"tsplib", "DIMENSION: 2000000\n", "f:1: the dimension should be"},
		{"dimacs", "p edge 2 3\ne 1 2\n", "f:2: the header announces 3 edges"},
	})
}

func TestMaxItems(t *testing.T) {
	_, err := format.Read("f", strings.NewReader("p edge 100 0\n"), format.Options{MaxItems: 99})
	if err == nil || !strings.Contains(err.Error(), "f:1: the header announces 100 vertices, over the limit of 99") {
		t.Errorf("got %v", err)
	}
}

func TestRoot(t *testing.T) {
	input, err := format.Read("f", strings.NewReader(network), format.Options{Root: "3"})
	if err != nil || input.Problem.GetSearch().GetRoot() != 2 {
		t.Errorf("got %v, %v", input, err)
	}
	for _, text := range []string{network, project} {
		if _, err := format.Read("f", strings.NewReader(text), format.Options{Root: "4"}); err == nil || !strings.Contains(err.Error(), "--root") {
			t.Errorf("got %v", err)
		}
	}
}

func FuzzPSPLIB(f *testing.F)  { fuzzFormat(f, "psplib", researchSamples) }
func FuzzSteiner(f *testing.F) { fuzzFormat(f, "stp", researchSamples) }
func FuzzMatrix(f *testing.F)  { fuzzFormat(f, "matrix", researchSamples) }
func FuzzTSPLIB(f *testing.F)  { fuzzFormat(f, "tsplib", researchSamples) }
func FuzzDIMACS(f *testing.F)  { fuzzFormat(f, "dimacs", researchSamples) }
