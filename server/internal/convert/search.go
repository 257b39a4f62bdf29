package convert

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/search"
)

func searchProblem(ctx context.Context, message *minsumv1.SearchProblem, team *solver.Team, state *solver.State) (*solver.Problem, error) {
	return search.New(ctx, search.Input{Graph: graph(ctx, message.GetGraph()), Root: int(message.GetRoot()), Team: team, State: state})
}
