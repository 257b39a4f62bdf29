package service

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
	"github.com/minsum/minsum/server/internal/convert"
	"github.com/minsum/minsum/solver/formula"
)

// NextTest says which variable of a formula to test now.
func (s *Service) NextTest(ctx context.Context, request *minsumv1.NextTestRequest) (*minsumv1.NextTestResponse, error) {
	problem := request.GetProblem()
	return inTime(ctx, s, "no test could be chosen", func(ctx context.Context) (*minsumv1.NextTestResponse, error) {
		if err := convert.CheckFormula(problem); err != nil {
			return nil, err
		}
		advisor, err := s.Advisors.get(problem.GetFormula(), s.MaxDiagramNodes, func() (*formula.Advisor, error) {
			return convert.Advisor(ctx, problem, s.MaxDiagramNodes)
		})
		if err != nil {
			return nil, err
		}
		response, err := convert.NextTest(ctx, advisor, problem)
		if err == nil {
			response.Features = features.Of(problem, nil)
		}
		return response, err
	})
}
