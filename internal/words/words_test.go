package words_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
)

func TestFigures(t *testing.T) {
	for got, want := range map[string]string{
		words.Figure(16.76923): "16.77", words.Figure(999.96): "1000", words.Figure(1246.5): "1247", words.Figure(0.5): "0.5",
		words.Figure(1e100): "1e+100", words.Figure(math.Copysign(0, -1)): "0",
		words.Count(1400, "people"): "1,400 people", words.Count(1, "people"): "1 person", words.Count(1, "new branches"): "1 new branch",
		words.Count(1234567, "lines"): "1,234,567 lines", words.Count(2.5, "days"): "2.5 days",
		words.Percent(0.29, math.Floor): "29%", words.Percent(0.12555, math.Floor): "12.5%", words.Percent(1e-9, math.Ceil): "0.001%",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRoundingKeepsAProofTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		bound := math.Pow(10, 40*random.Float64()-20)
		if random.IntN(2) == 0 { // just below a power of ten
			bound = math.Pow(10, float64(random.IntN(40)-20)) * (1 - 1e-4*random.Float64())
		}
		if shown, err := strconv.ParseFloat(words.Floor(bound), 64); err != nil || shown > bound || shown < 0.998*bound {
			t.Fatalf("the bound %v is shown as %s", bound, words.Floor(bound))
		}
		gap := math.Pow(10, -8*random.Float64())
		if shown, err := strconv.ParseFloat(strings.TrimSuffix(words.Percent(gap, math.Ceil), "%"), 64); err != nil || shown < 100*gap*(1-1e-9) {
			t.Fatalf("the gap %v is shown as %s", gap, words.Percent(gap, math.Ceil))
		}
	}
}

func TestReasonsInWords(t *testing.T) {
	const (
		days   = `{"problem": {"schedule": {}}, "unit": "d"}`
		bare   = `{"problem": {"schedule": {}}}`
		lines  = `{"problem": {"cover": {}}, "tests": true, "vocabulary": {"weight": "lines"}}`
		people = `{"problem": {"search": {}}, "vocabulary": {"weight": "People"}}`
	)
	for _, c := range []struct {
		file, kind string
		value      float64
		want       string
	}{
		{days, "BEST_RETURN", 9, "9 a day, the best return of what is left"},
		{days, "BEST_RETURN", math.Inf(1), "takes no time"},
		{`{"problem": {"schedule": {}}, "unit": "s", "showHours": true}`, "BEST_READY", 2.0 / 3600, "2 an hour, the best return of what can start"},
		{`{"problem": {"schedule": {}}, "unit": "mo"}`, "BEST_RETURN", 3, "3 a month, the best return of what is left"},
		{`{"problem": {"schedule": {}}, "vocabulary": {"cost": "Job Size"}}`, "BEST_RETURN", 3, "3 per unit of job size, the best return of what is left"},
		{days, "UNBLOCKS", 0, "unblocks second"},
		{days, "WAITS_FOR", 0, "waits for second"},
		{days, "WAITS_FOR", 1, "waits for second, and then 1 day"},
		{days, "RELEASE", 3, "cannot start before 3 days"},
		{days, "DUE", 4, "due in 4 days"},
		{bare, "DUE", 4, "due at 4"},
		{bare, "DUE", -1, "overdue"},
		{bare, "RUNNING", 0, "under way"},
		{bare, "FIRST", 0, "put first"},
		{bare, "SEARCH", 0, "no one reason; the search put it here"},
		{lines, "GAIN", 212, "covers 212 new lines"},
		{lines, "NO_GAIN", 0, "adds nothing"},
		{people, "GAIN", 1400, "reaches 1,400 people"},
		{people, "UNBLOCKS", 0, "leads to second"},
		{`{"problem": {"formula": {}}}`, "GAIN", 0.25, "settles it in 25% of cases"},
		{`{"problem": {"cover": {}}, "failures": true, "itemNotes": ["", "failed in 3 of the last 5 runs"]}`, "GAIN", 0.5, "failed in 3 of the last 5 runs"},
		{`{"problem": {"coloring": {}}}`, "CONFLICT", 0, "conflicts with second"},
	} {
		file := &minsumv1.ConvertResponse{}
		if err := protojson.Unmarshal([]byte(c.file), file); err != nil {
			t.Fatal(err)
		}
		kind := minsumv1.ReasonKind(minsumv1.ReasonKind_value["REASON_KIND_"+c.kind])
		result := &minsumv1.Result{Order: []uint32{1, 0}, Reasons: []*minsumv1.Reason{{Kind: kind, Value: c.value, Items: []uint32{0}}}}
		reasons := words.NewReasons(file, result, func(position int) string { return []string{"first", "second"}[position] })
		if got := reasons.At(0); got != c.want || reasons.At(1) != "" {
			t.Errorf("%s: got %q, want %q", c.kind, got, c.want)
		}
	}
}
