package server_test

import (
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
	"github.com/minsum/minsum/server"
)

const export = "Summary,Issue key,Status,Assignee,Due date,Original estimate\na,K-1,To Do,Joiner,03/04/27,57600\nb,K-2,Done,Painter,,3600\nc,K-3,To Do,,,\n"

func (r *rig) convertAll(request *minsumv1.ConvertRequest) ([]*minsumv1.ConvertResponse, error) {
	request.File = &minsumv1.File{Name: "Jira.csv", Content: []byte(export)}
	stream, err := minsumv1.NewProblemServiceClient(r.conn).Convert(r.t.Context(), request)
	return receiveAll(r.t, stream, err)
}

func TestConvertReadsAndSavesAPlan(t *testing.T) {
	r := newRig(t, server.Config{})
	request := &minsumv1.ConvertRequest{
		Options: &minsumv1.ReadOptions{
			Team: true, Start: "2027-03-01", DateOrder: "mdy", BlankSize: 7200, Workdays: "mon-thu", Holidays: &minsumv1.File{Content: []byte("2027-03-02")},
		},
		Save: &minsumv1.SavePlan{Name: "plan.csv", Result: &minsumv1.Result{
			Order: []uint32{1, 0}, Workers: []uint32{1, 0}, Starts: []float64{0, 0}, Spent: []float64{7200, 57600},
		}},
	}
	responses, err := r.convertAll(request)
	if err != nil {
		t.Fatal(err)
	}
	got := responses[0]
	calendar := &minsumv1.Calendar{Start: "2027-03-01", Workdays: []uint32{1, 2, 3, 4}, Holidays: []string{"2027-03-02"}, DayLength: 28800}
	if jobs := got.GetProblem().GetSchedule().GetJobs(); len(jobs) != 2 || jobs[0].GetDue() != 3*28800 || jobs[1].GetDuration() != 7200 ||
		!got.GetAssumed() || !got.GetShowHours() || !proto.Equal(got.GetCalendar(), calendar) || !slices.Equal(got.GetFeatures(), features.OfConvert(request)) {
		t.Errorf("got %v", got)
	}
	if saved := string(got.GetSaved().GetContent()); !strings.Contains(saved, "\nc,K-3,To Do,,,,1,Painter,2027-03-01,2027-03-01\na,K-1,To Do,Joiner,03/04/27,57600,2,Joiner,2027-03-01,2027-03-03\n") {
		t.Errorf("the plan is %q", saved)
	}
	request.Save.Result.Order[0] = 9
	if _, err := r.convertAll(request); status.Code(err) != codes.InvalidArgument {
		t.Errorf("a result for another table gives %v", err)
	}
}

// An option that is listed as understood must reach the reader: each of these changes the answer.
func TestEachOptionOfAPlanIsRead(t *testing.T) {
	r := newRig(t, server.Config{})
	const text = "id,task,size,status,parent,after,Inward issue link (Feeds)\n1,E,,,,,\n2,a,S,Live,1,,\n3,b,L,Done,1,,\n4,c,M,,,2FS+2,5\n5,d,M,,,,\n"
	plain, err := r.convert("f.csv", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, options := range []*minsumv1.ReadOptions{
		{IncludeDone: true}, {DoneStatuses: []string{"Live"}}, {Flat: true}, {IgnoreLags: true}, {PointsPerDay: 2}, {Scales: []string{"S=7"}},
		{Links: map[string]string{"Feeds": "inward"}}, {IgnoreColumns: []string{"after"}},
	} {
		if got, err := r.convert("f.csv", text, options); err != nil || proto.Equal(got.GetProblem(), plain.GetProblem()) || len(got.GetFeatures()) != 1 {
			t.Errorf("%v gives %v, %v", options, got, err)
		}
	}
}

func TestAPreviewComesEvenWithAFault(t *testing.T) {
	r := newRig(t, server.Config{})
	for start, want := range map[string]codes.Code{"": codes.OK, "2027-03-01": codes.InvalidArgument} {
		responses, err := r.convertAll(&minsumv1.ConvertRequest{Preview: true, Options: &minsumv1.ReadOptions{Start: start}})
		if status.Code(err) != want || len(responses) != 1 {
			t.Fatalf("got %v, %v", responses, err)
		}
		preview := responses[0].GetPreview()
		if size := preview.GetColumns()[5]; size.GetRole() != "duration" || !slices.Equal(size.GetCells(), []string{"57600", "3600", ""}) || !slices.Contains(preview.GetRoles(), "status") {
			t.Errorf("got %v", preview)
		}
	}
}

func TestConvertReadsAndSavesAMap(t *testing.T) {
	const roads = `{"type":"FeatureCollection","features":[
		{"type":"Feature","properties":{"name":"High Street","s":"frei"},"geometry":{"type":"LineString","coordinates":[[0,0],[0.25,0.5],[1,0]]}},
		{"type":"Feature","properties":{"name":"Mill Lane","s":"zu","hours":2},"geometry":{"type":"LineString","coordinates":[[1.00001,0],[2,0]]}}]}`
	request := &minsumv1.ConvertRequest{
		File: &minsumv1.File{Name: "roads.json", Content: []byte(roads)},
		Options: &minsumv1.ReadOptions{
			Root: "0,0", Columns: map[string]string{"open": "s"}, OpenValues: []string{"frei"}, Join: 2, Snap: 200, SkipUnreachable: true,
			Places: &minsumv1.File{Content: []byte("lon,lat,people\n2,0.001,30\n9,9,4\n")},
		},
		Save: &minsumv1.SavePlan{Name: "plan.geojson", Result: &minsumv1.Result{Order: []uint32{1}, Spent: []float64{2}, Gained: []float64{30}}},
	}
	stream, err := minsumv1.NewProblemServiceClient(newRig(t, server.Config{}).conn).Convert(t.Context(), request)
	responses, err := receiveAll(t, stream, err)
	if err != nil {
		t.Fatal(err)
	}
	got := responses[0]
	if !proto.Equal(got.GetShapes(), &minsumv1.Shapes{Bends: []uint32{1, 0}, Offsets: []float32{0.25, 0.5}}) || got.GetUnit() != "h" ||
		!slices.Equal(got.GetItemLabels(), []string{"High Street", "Mill Lane"}) || !slices.Equal(got.GetProblem().GetState().GetDone(), []uint32{0}) ||
		!slices.Equal(got.GetFeatures(), []string{"save", "places", "snap", "join", "open_values", "skip_unreachable"}) ||
		!strings.Contains(string(got.GetSaved().GetContent()), `"hours":2,"position":1,"crew":1,"start":0,"finish":2,"weight_reached":30`) {
		t.Errorf("got %v", got)
	}
}
