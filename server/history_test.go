package server_test

import (
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func uploaded(files ...string) *minsumv1.Folder {
	folder := &minsumv1.Folder{}
	for pair := range slices.Chunk(files, 2) {
		folder.Files = append(folder.Files, &minsumv1.File{Name: pair[0], Content: []byte(pair[1])})
	}
	return folder
}

func TestConvertOrdersTests(t *testing.T) {
	const (
		passes = `<testsuite><testcase classname="t" name="a" time="1"/><testcase classname="t" name="b" time="1"/><testcase classname="u" name="c" time="1"/></testsuite>`
		fails  = `<testsuite><testcase classname="u" name="d" time="1"><failure/></testcase></testsuite>`
	)
	r := newRig(t, server.Config{})
	history := uploaded("10/b.xml.gz", packed(fails), "9.xml", passes, "10/a.xml", passes)
	text := func(content string) *minsumv1.File { return &minsumv1.File{Content: []byte(content)} }
	const list = "t.py::a\nt.py::b\nu.py::c\nu.py::d\n"
	for _, c := range []struct {
		request               *minsumv1.ConvertRequest
		features, first, said string
	}{
		{&minsumv1.ConvertRequest{Folder: history}, "folder", "u.d", `2 runs, 1 with failures, the latest "10"`},
		{&minsumv1.ConvertRequest{Folder: history, Options: &minsumv1.ReadOptions{Only: text(list), Workers: 2, Together: "file"}}, "folder workers only together", "u.py::d", "4 tests known"},
		{&minsumv1.ConvertRequest{Folder: uploaded(), Options: &minsumv1.ReadOptions{Only: text(list)}}, "folder only", "t.py::a", "no past runs"},
		{&minsumv1.ConvertRequest{
			Folder:  uploaded("t/a.info", "SF:f.c\nDA:1,1\nend_of_record\n", "t/b.info", "SF:f.c\nBRDA:2,0,0,1\nend_of_record\n"),
			Options: &minsumv1.ReadOptions{History: history, Branches: true, Changed: text("--- a/f.c\n+++ b/f.c\n@@ -2 +2 @@\n-x\n+y\n")},
		}, "folder history changed branches", "t/b", "the change touches 1 test"},
	} {
		response, err := r.convertRequest(c.request)
		if err != nil {
			t.Fatal(err)
		}
		result, team := servertest.Solve(t, response.GetProblem(), nil).Result, response.GetProblem().GetTeam()
		first := result.GetNames()[:max(1, team.GetSize())]
		if strings.Join(response.GetFeatures(), " ") != c.features || !slices.Contains(first, c.first) || !response.GetTests() || !response.GetFailures() ||
			!strings.Contains(strings.Join(append(response.GetNotes(), response.GetWarnings()...), "\n"), c.said) || team != nil && (len(team.GetTogether()) != 2 || team.FinishBy == nil) {
			t.Errorf("got %v, in the order %v", response, result.GetNames())
		}
	}
	for fragment, request := range map[string]*minsumv1.ConvertRequest{
		"folder.files[1].name":          {Folder: uploaded("a", passes, "a", passes)},
		"options.history.files[0].name": {File: text("1 2 3"), Options: &minsumv1.ReadOptions{History: uploaded("../a", passes)}},
		"as well as a file":             {File: text("1 2 3"), Folder: history},
		"has no lcov file":              {Folder: uploaded()},
	} {
		if _, err := r.convertRequest(request); status.Code(err) != codes.InvalidArgument || !strings.Contains(err.Error(), fragment) {
			t.Errorf("got %v, want %s", err, fragment)
		}
	}

	small := newRig(t, server.Config{Limits: server.Limits{RequestBytes: 4096}})
	large := packed(passes + strings.Repeat(" ", 3000))
	if _, err := small.convertRequest(&minsumv1.ConvertRequest{Folder: uploaded("1", large, "2", large)}); status.Code(err) != codes.ResourceExhausted {
		t.Errorf("got %v", err)
	}
}
