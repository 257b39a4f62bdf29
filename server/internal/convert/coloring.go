package convert

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/coloring"
)

func coloringProblem(ctx context.Context, message *minsumv1.ColoringProblem) (*solver.Problem, error) {
	return coloring.New(ctx, coloring.Input{Graph: graph(ctx, message.GetGraph())})
}
