package convert

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/cover"
)

func coverProblem(ctx context.Context, message *minsumv1.CoverProblem, team *solver.Team, state *solver.State) (*solver.Problem, error) {
	order, err := precedenceWithoutLags(ctx, message.GetPrecedence())
	if err != nil {
		return nil, err
	}
	in := cover.Input{
		Precedence: order, Team: team, State: state,
		Names: each(ctx, message.GetItems(), (*minsumv1.Item).GetName),
		Costs: each(ctx, message.GetItems(), func(item *minsumv1.Item) float64 { return api.OrOne(item.Cost) }),
	}
	if hypergraph := message.GetHypergraph(); hypergraph != nil {
		in.Edges = edges(ctx, hypergraph)
	} else {
		in.Sets = each(ctx, message.GetSetSystem().GetSets(), (*minsumv1.SetSystem_Set).GetElements)
		in.Weights = message.GetSetSystem().GetWeights()
	}
	return cover.New(ctx, in)
}
