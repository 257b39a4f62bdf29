package format_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// inputOrder returns nil if the problem makes no sense.
func inputOrder(t *testing.T, input *format.Input) *minsumv1.Result {
	result, _ := server.Local{}.Trace(t.Context(), &minsumv1.TraceRequest{Problem: input.Problem})
	return result
}

func saved(t *testing.T, text, flags, name string) string {
	t.Helper()
	input := read(t, text, optionsOf(flags))
	var file strings.Builder
	if err := input.Save(&file, name, solve(t, input.Problem)); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestSavedText(t *testing.T) {
	for _, c := range []struct{ text, flags, want string }{
		{"task;time;status;notes\na;2,5;;\"x;y\"\nb;1;Done;\nc;0,125;;007\n", "",
			"task;time;status;notes;position;worker;start;finish\nc;0,125;;007;1;1;0;0,1250\na;2,5;;\"x;y\";2;1;0,1250;2,6250\nb;1;Done;;;;;\n"},
		{"task,time,notes\n=1+1,2,@x\n'=b,1,-3\n", "", "task,time,notes,position,worker,start,finish\n''=b,1,-3,1,1,0,1\n'=1+1,2,'@x,2,1,1,3\n"},
		{"task\tdays\tStart\tOwner\nCafé\t3\t2027-03-04\tJoiner\n", "team start=2027-03-01",
			"\ufefftask\tdays\tStart\tOwner\tplanned position\tplanned worker\tplanned start\tplanned finish\nCafé\t3\t2027-03-04\tJoiner\t1\tJoiner\t2027-03-04\t2027-03-08\n"},
		{"Task Name,Duration,Predecessors\na,1d,2\nb,2d,\n", "",
			"Task Name,Duration,Predecessors,position,worker,start,finish,original row\nb,2d,,1,1,0,2,2\na,1d,2,2,1,2,3,1\n"},
		{"item,element\nA,x\nB,y\nB,z\n", "", "item,element,position,worker,start,finish\nB,y,1,1,0,1\nB,z,1,1,0,1\nA,x,2,1,1,2\n"},
	} {
		got := saved(t, c.text, c.flags, "plan.csv")
		if got != c.want {
			t.Errorf("got  %q\nwant %q", got, c.want)
		}
		if again := saved(t, got, c.flags, "plan.csv"); again != got {
			t.Errorf("saving again gives %q, not %q", again, got)
		}
	}
}

func TestASavedWorkbookKeepsTextAndNumbers(t *testing.T) {
	const text = "id;task;time;notes\n007;=A1 <&>;1,5;_x0041_ \a\n1209000000000001;b;1.200,5;2027-03-01\n"
	book := saved(t, text, "", "plan.xlsx")
	const want = "id,task,time,notes,position,worker,start,finish\n007,'=A1 <&>,1.5,_x0041_ \a,1,1,0,1.5\n1209000000000001,b,1200.5,2027-03-01,2,1,1.5,1202\n"
	if got := saved(t, book, "", "plan.csv"); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestSavingIsRefused(t *testing.T) {
	const tasks = "task,time,notes\na,1,\nb,2,"
	whole := &minsumv1.Result{Order: []uint32{0, 1}, Spent: []float64{1, 3}}
	for _, c := range []struct {
		text, name string
		result     *minsumv1.Result
		said       string
	}{
		{tasks, "plan.ods", whole, "should end in"},
		{`{"schedule":{}}`, "plan.csv", whole, "only a table"},
		{"from,to\na,b\n", "plan.csv", whole, "colouring"},
		{tasks, "plan.csv", nil, "each of the table's 2 items"},
		{tasks, "plan.csv", &minsumv1.Result{Order: []uint32{0, 7}, Spent: []float64{1, 3}}, "the table lacks it"},
		{tasks, "plan.csv", &minsumv1.Result{Order: []uint32{0, 1}, Spent: []float64{1, 3}, Starts: []float64{0}}, "each of the table's"},
		{tasks + strings.Repeat("x", 40_000), "plan.xlsx", whole, "cell C3 is too long"},
	} {
		if err := read(t, c.text, format.Options{Keep: true}).Save(new(bytes.Buffer), c.name, c.result); err == nil || !strings.Contains(err.Error(), c.said) {
			t.Errorf("got %v, want %s", err, c.said)
		}
	}
}

func TestASavedPlanMayBeEdited(t *testing.T) {
	const edited = "task,time,position,worker,start,finish,mine\na,1,1,2,,,\nb,1,2,1,,,\nc,1,1.5,2,,,later\n"
	_, got, err := format.ReadPlan("f", strings.NewReader(edited), format.Options{})
	if want := []format.Placement{{Worker: "2", Line: 2}, {Item: 2, Worker: "2", Line: 4}, {Item: 1, Worker: "1", Line: 3}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, _, err := format.ReadPlan("f", strings.NewReader(strings.Replace(edited, "1.5", "soon", 1)), format.Options{}); err == nil {
		t.Error("a word is taken as a position")
	}
	if problem, _, err := format.ReadPlan("f", strings.NewReader("a\nb\n"), format.Options{}); problem != nil || err != nil {
		t.Errorf("a list of names gives %v, %v", problem, err)
	}
}

func TestDates(t *testing.T) {
	// From a Saturday, in hours, with the Wednesday off.
	dates := format.NewDates(&minsumv1.Calendar{Start: "2027-02-27", Workdays: []uint32{1, 2, 3, 4, 5}, Holidays: []string{"2027-03-03"}, DayLength: 8})
	for times, want := range map[[2]float64]string{
		{0, 0}: "03-01 03-01", {0, 8}: "03-01 03-01", {8, 8}: "03-01 03-01", {8, 17}: "03-02 03-04", {31, 33}: "03-05 03-08", {0.8 * 3 * 10, 8.0 / 3 * 12}: "03-05 03-05",
	} {
		if first, last := dates.Span(times[0], times[1]); first[5:]+" "+last[5:] != want {
			t.Errorf("%v is from %s to %s, not %s", times, first, last, want)
		}
	}
	if got := []string{dates.Due(16), dates.Due(0), dates.Due(1e90)}; !slices.Equal(got, []string{"2027-03-02", "2027-02-26", "after 9999"}) {
		t.Errorf("the due dates are %v", got)
	}
	if format.NewDates(nil) != nil {
		t.Error("no calendar gives dates")
	}
}
