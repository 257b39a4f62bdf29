package format_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A sample is a file that should be detected as its format and read as the problem.
type sample struct{ format, name, text, problem string }

var coverSamples = []sample{
	{"json", "a", `{"cover":{"items":[{"name":"é"}]}}`, `{"cover":{"items":[{"name":"é"}]}}`},
	{"json", "a.json", "{\"options\":{},\n\"problem\":{\"cover\":{}}}", `{"cover":{}}`},
	{"sets", "a.dat", "3 1 123456789 \n\n4294967295\t0\n\n",
		`{"cover":{"items":[{"name":"1"},{"name":"2"},{"name":"3"}],"setSystem":{"sets":[{"elements":[3,1,123456789]},{},{"elements":[4294967295,0]}]}}}`},
	{"sets", "a.txt", "1 2\n2 3",
		`{"cover":{"items":[{"name":"1"},{"name":"2"}],"setSystem":{"sets":[{"elements":[1,2]},{"elements":[2,3]}]}}}`},
	{"sets", "a.txt", "64142949672950 7 4294967296\n7 064142949672950",
		`{"cover":{"items":[{"name":"1"},{"name":"2"}],"setSystem":{"sets":[{"elements":[0,1,2]},{"elements":[1,0]}]}}}`},
	{"orlib", "a.txt", " 1 3\n 4 5\n 6.5 2 1\n 3\n",
		`{"cover":{"items":[{"name":"1","cost":4},{"name":"2","cost":5},{"name":"3","cost":6.5}],"hypergraph":{"edges":[{"items":[0,2]}]}}}`},
	{"rail", "a", "3 2\n4 2 1 3\n5 1 2\n",
		`{"cover":{"items":[{"name":"1","cost":4},{"name":"2","cost":5}],"setSystem":{"sets":[{"elements":[0,2]},{"elements":[1]}],"weights":[1,1,1]}}}`},
	{"hgr", "a", "c hello\np hs 2 1\n1 2\n", `{"cover":{"items":[{"name":"1"},{"name":"2"}],"hypergraph":{"edges":[{"items":[0,1]}]}}}`},
	{"hgr", "a.hgr", "% hMETIS\n1 2 11\n7 2\n3\n4\n",
		`{"cover":{"items":[{"name":"1","cost":3},{"name":"2","cost":4}],"hypergraph":{"edges":[{"items":[1],"weight":7}]}}}`},
}

// checkSamples reads each sample in several encodings, a byte at a time.
func checkSamples(t *testing.T, samples []sample) {
	t.Helper()
	for _, s := range samples {
		want := &minsumv1.Problem{}
		if err := protojson.Unmarshal([]byte(s.problem), want); err != nil {
			t.Fatal(err)
		}
		little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s.text)
		big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(s.text)
		for _, text := range []string{
			s.text, "\uFEFF" + s.text, strings.ReplaceAll(s.text, "\n", "\r\n"), strings.ReplaceAll(s.text, "\n", "\r"), little, big,
			gzipped(t, s.text),
		} {
			input, err := format.Read(s.name, iotest.OneByteReader(strings.NewReader(text)), format.Options{})
			if err != nil || input.Format != s.format || !proto.Equal(input.Problem, want) {
				t.Errorf("%q as %s: got %v, %v", text, s.format, input, err)
			}
		}
	}
}

// A fault is a file and the start of the error that it should give.
type fault struct{ format, text, message string }

func checkFaults(t *testing.T, faults []fault) {
	t.Helper()
	for _, f := range faults {
		_, err := format.Read("f", strings.NewReader(f.text), format.Options{Format: f.format})
		if _, ok := errors.AsType[*format.Error](err); !ok || !strings.HasPrefix(err.Error(), f.message) {
			t.Errorf("%q as %q: got %v, want %s…", f.text, f.format, err, f.message)
		}
	}
}

func TestCoverFormats(t *testing.T) { checkSamples(t, coverSamples) }

func TestCoverFaults(t *testing.T) {
	checkFaults(t, []fault{
		{"", " \n", "f: the file is empty"},
		{"", "hello", "f: the format is not recognised"},
		{"nope", "1", `f: "nope" is not a format`},
		{"", "1 1\n1 1 1\n", "f: the file reads both as orlib and as rail"},
		{"", "3 3\n4 5 6\n2 1 2\n2 3", "f:4: the file ends where a set number should be (read as orlib"},
		{"orlib", "1 2\n1 1\n1 0\n", "f:3: a set number should be from 1 to 2, not 0"},
		{"orlib", "1 2\n1 1\n1 3\n", "f:3: a set number should be from 1 to 2, not 3"},
		{"orlib", "1 1\n-1\n1 1\n", "f:2: a set's cost should be 0 or more"},
		{"orlib", "1 1\n1\n1 1\n\n9\n", "f:5: the file goes on"},
		{"orlib", "2000000000 2000000000\n1", "f:2: the file ends"},
		{"rail", "2000000000 1\n1 1 1", "f:1: the header announces 2000000000 elements"},
		{"hgr", "p hs 2 2\n1 2\n", "f:2: the file ends after 1 of 2 edges"},
		{"hgr", "p hs 2000000000 0\n", "f:1: the header announces"},
		{"sets", "1 2\n3 -4\n", `f:2: an element should be a whole number, 0 or more, not "-4"`},
		{"sets", "1\n\n4294967296x", "f:3: an element should be"},
		{"sets", "1.5", "f:1: an element should be"},
		{"json", "{\n\"cover\": {\"itmes\": []}}", `f:2: column 11: unknown field "itmes"`},
		{"json", "{\n\"cover\": {", "f:2: unexpected EOF"},
	})
}

func TestSetsAcrossChunks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	want := make([][]uint32, 3000)
	for i := range want {
		for range 1 + rng.IntN(100) + 100_000*(i%1500/1499) {
			want[i] = append(want[i], rng.Uint32()>>rng.IntN(32))
			fmt.Fprint(&text, want[i][len(want[i])-1], " ")
		}
		text.WriteString("\n")
	}
	input, err := format.Read("f.sets", strings.NewReader(text.String()), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	same := func(set *minsumv1.SetSystem_Set, want []uint32) bool { return slices.Equal(set.GetElements(), want) }
	if !slices.EqualFunc(input.Problem.GetCover().GetSetSystem().GetSets(), want, same) {
		t.Error("the sets differ")
	}
	checkFaults(t, []fault{{"sets", text.String() + "x", "f:3001:"}})
}

// fuzzFormat checks that no text makes a reader panic or fail in any way but an Error.
func fuzzFormat(f *testing.F, name string, samples []sample) {
	for _, s := range samples {
		if s.format == name || name == "" {
			f.Add(s.text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) { checkOutcome(t, text, format.Options{Format: name}) })
}

func checkOutcome(t *testing.T, text string, options format.Options) {
	t.Helper()
	input, err := format.Read("f", strings.NewReader(text), options)
	if _, ok := errors.AsType[*format.Error](err); err != nil && !ok {
		t.Fatalf("got %T %[1]v", err)
	}
	if err == nil {
		if _, err := proto.Marshal(input.Problem); err != nil {
			t.Fatal(err)
		}
	}
}

func FuzzDetect(f *testing.F) {
	fuzzFormat(f, "", slices.Concat(coverSamples, tableSamples, coverageSamples))
}
func FuzzJSON(f *testing.F)       { fuzzFormat(f, "json", coverSamples) }
func FuzzORLibrary(f *testing.F)  { fuzzFormat(f, "orlib", coverSamples) }
func FuzzRail(f *testing.F)       { fuzzFormat(f, "rail", coverSamples) }
func FuzzHypergraph(f *testing.F) { fuzzFormat(f, "hgr", coverSamples) }

// FuzzSets holds the word-at-a-time parser to strconv.
func FuzzSets(f *testing.F) {
	f.Add("12345678 123456789\t000000000000000007\n\n4294967295 /:")
	f.Fuzz(func(t *testing.T, text string) {
		text = "10 " + strings.ReplaceAll(text, "\r", "")
		var want []uint32
		valid := true
		for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || r == '\t' || r == '\n' }) {
			n, err := strconv.ParseUint(word, 10, 32)
			if errors.Is(err, strconv.ErrRange) {
				return // such a file is renumbered
			}
			want, valid = append(want, uint32(n)), valid && err == nil
		}
		input, err := format.Read("f", strings.NewReader(text), format.Options{Format: "sets"})
		if (err == nil) != valid {
			t.Fatalf("got %v", err)
		}
		if valid {
			var got []uint32
			for _, set := range input.Problem.GetCover().GetSetSystem().GetSets() {
				got = append(got, set.GetElements()...)
			}
			if !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}
