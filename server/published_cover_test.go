package server_test

import (
	"path"
	"testing"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestPublishedCovers(t *testing.T) {
	baseline := map[string]float64{"retail.dat": 18670140, "scp41.txt": 18539, "chess.dat": 163, "grep-branch.txt": 16522}
	files := published.Files(t, "data/cover", "data/tests/fast")
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	options := &minsumv1.SolveOptions{GreedyOnly: true}
	for _, file := range files {
		problem := published.Problem(t, file)
		local := servertest.Solve(t, problem, options).Result
		remote := servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem, Options: options})).Result
		if !proto.Equal(local, remote) || len(local.GetOrder()) != len(problem.GetCover().GetItems()) {
			t.Errorf("%s: the results differ, or lack items", file)
		}
		if want, ok := baseline[path.Base(file)]; ok && local.GetGreedyObjective() != want {
			t.Errorf("%s: the greedy objective is %v, want %v", file, local.GetGreedyObjective(), want)
		}
	}
}
