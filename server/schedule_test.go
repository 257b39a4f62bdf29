package server_test

import (
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestPublishedSchedules(t *testing.T) {
	values := published.Values(t, "data/schedule")
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	solve := func(problem *minsumv1.Problem) *minsumv1.Result {
		return servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem})).Result
	}
	for _, v := range values {
		r := solve(published.UnitSchedule(t, v.File))
		if r.GetLowerBound() > v.Value || v.Status == "optimal" && r.GetObjective() < v.Value {
			t.Errorf("%s: %v is not between %v and %v", v.File, v.Value, r.GetLowerBound(), r.GetObjective())
		}
	}
	for _, file := range published.Files(t, "data/schedule/psplib") {
		if r := solve(published.Problem(t, file)); !r.GetOptimal() || r.GetGuarantee() != 2 {
			t.Errorf("%s: got the gap %v and the guarantee %v", file, r.GetGap(), r.GetGuarantee())
		}
	}
	for name, known := range map[string][2]float64{
		"cover-20": {483, 483}, "cover-25": {605, 605}, "cover-30": {799, 815}, "cover-50": {1401, 1475},
		"schedule-30": {77860, 77860}, "schedule-60": {437612, 437612},
		"schedule-90": {913239, 913239}, "schedule-120": {1631083, 1631083},
	} {
		if r := solve(published.Problem(t, "baseline/exact/"+name+".json")); r.GetLowerBound() > known[1] || r.GetObjective() < known[0] {
			t.Errorf("%s: the optimum is in %v, not between %v and %v", name, known, r.GetLowerBound(), r.GetObjective())
		}
	}
}
