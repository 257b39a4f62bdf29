package convert

import (
	"context"
	"errors"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
)

func generalProblem(context.Context, *minsumv1.GeneralProblem) (*solver.Problem, error) {
	return nil, errors.ErrUnsupported
}
