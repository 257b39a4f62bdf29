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
	const edited = "task,time,position,worker,start,finish,mine|a,1,1,2,,,|b,1,2,1,,,|c,1,1.5,2,,,later"
	for _, c := range []struct{ text, flags, want string }{
		{edited, "", "a:2 c:2 b:1"},
		{`"Worker";"POSITION";"task";"Finish";"time";"Start"|2;1;a;;1;|1;2;b;;1;|2;1,5;c;;1;`, "", "a:2 c:2 b:1"},
		{"Position\ttask\ttime|2\ta\t1|1\tb\t1", "", "b: a:"},
		{"Planned Worker,task,position,time,planned_position|1,a,1,1,2|2,b,2,1,1", "", "b:2 a:1"},
		{"Original Row,Position,Task Name,Duration,Predecessors|2,1,b,1d,|1,2,a,1d,2", "", "b: a:"},
		{"task,days,due,position,worker,start,finish|a,1,3/4/27,2,1,,|b,1,3/5/27,1,1,,", "start=2027-03-01", "b:1 a:1"},
		{`"Name";"Gained";"Position";"Spent";Notes|a;1,5;2;3;x|b;1;1;2;|;2,5;;;`, "team", "b: a:"},
		{"Our order||worker\tname|2\tb|1\ta", "", "b:2 a:1"},
	} {
		plan, err := format.ReadPlan("f", []byte(strings.ReplaceAll(c.text, "|", "\n")), optionsOf(c.flags))
		if err != nil || plan == nil {
			t.Fatalf("%s: got %v, %v", c.text, plan, err)
		}
		var got []string
		for _, p := range plan.Placements {
			if plan.Problem != nil {
				p.Name = plan.Problem.GetSchedule().GetJobs()[p.Item].GetName()
			}
			got = append(got, p.Name+":"+p.Worker)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %q, want %s", c.text, got, c.want)
		}
	}
	for _, text := range []string{"task,time,position\na,1,soon\n", "position,name\n,a\n"} {
		if _, err := format.ReadPlan("f", []byte(text), format.Options{}); err == nil || !strings.Contains(err.Error(), "is not a position") {
			t.Errorf("%s: got %v", text, err)
		}
	}
	for _, text := range []string{"a\nb\n", "position\nname\n", ""} {
		if plan, err := format.ReadPlan("f", []byte(text), format.Options{}); plan != nil || err != nil {
			t.Errorf("the list %q gives %v, %v", text, plan, err)
		}
	}
	// The user's own columns of those names are read as ever.
	checkPlans(t, []planCase{{"Position,Task,Worker,Start,Finish|1,a,Joiner,2027-03-01,2027-03-02", "team", "a 2/1 by Joiner", "working days"}})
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
