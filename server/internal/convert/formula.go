package convert

import (
	"context"
	"math"
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/formula"
)

var formulaOps = map[minsumv1.Op]formula.Op{
	minsumv1.Op_OP_AND: formula.And, minsumv1.Op_OP_OR: formula.Or, minsumv1.Op_OP_AT_LEAST: formula.AtLeast, minsumv1.Op_OP_XOR: formula.Xor,
}

func formulaProblem(ctx context.Context, message *minsumv1.Problem, maxNodes int) (*solver.Problem, error) {
	in := formulaInput(ctx, message.GetFormula(), maxNodes)
	in.Outcomes, in.State = outcomes(ctx, message), state(ctx, message.GetState())
	return formula.New(ctx, in)
}

// formulaInput shares nothing with the message that its owner could change.
func formulaInput(ctx context.Context, message *minsumv1.FormulaProblem, maxNodes int) formula.Input {
	variables := message.GetVariables()
	in := formula.Input{
		Names: each(ctx, variables, (*minsumv1.FormulaProblem_Variable).GetName),
		Costs: each(ctx, variables, func(v *minsumv1.FormulaProblem_Variable) float64 { return api.OrOne(v.Cost) }),
		Probabilities: each(ctx, variables, func(v *minsumv1.FormulaProblem_Variable) float64 {
			if v.Probability == nil {
				return math.NaN() // refused as missing
			}
			return v.GetProbability()
		}),
		Expression: message.GetExpression(),
		Gates: each(ctx, message.GetTree().GetGates(), func(g *minsumv1.GateTree_Gate) formula.Gate {
			return formula.Gate{
				Op: formulaOps[g.GetOp()], Variables: slices.Clone(g.GetVariables()), Gates: slices.Clone(g.GetGates()),
				Negated: g.GetNegated(), Minimum: int(g.GetMinimum()),
			}
		}),
		MaxNodes: maxNodes,
	}
	if message != nil && message.KnownValue != nil {
		in.KnownValue = new(message.GetKnownValue())
	}
	return in
}

func outcomes(ctx context.Context, message *minsumv1.Problem) []formula.Outcome {
	return each(ctx, message.GetState().GetOutcomes(), func(o *minsumv1.State_Outcome) formula.Outcome {
		return formula.Outcome{Variable: int(o.GetVariable()), Value: o.GetValue()}
	})
}

// CheckFormula refuses a problem that has no next test.
func CheckFormula(message *minsumv1.Problem) error {
	if message.GetFormula() == nil {
		return &solver.InputError{Field: "problem", Message: "only a formula or a fault tree has a next test; solve other problems instead"}
	}
	if api.IsUnderWay(message.GetState()) {
		return &solver.InputError{Field: "problem.state", Message: "the next test depends on outcomes alone; remove done, first and running"}
	}
	return checkParts(message)
}

// Advisor validates the formula of a problem, apart from its outcomes.
func Advisor(ctx context.Context, message *minsumv1.Problem, maxNodes int) (*formula.Advisor, error) {
	advisor, err := formula.NewAdvisor(ctx, formulaInput(ctx, message.GetFormula(), maxNodes))
	return advisor, fromRequest(message, err)
}

// NextTest asks the advisor of a problem's formula about its outcomes.
func NextTest(ctx context.Context, advisor *formula.Advisor, message *minsumv1.Problem) (*minsumv1.NextTestResponse, error) {
	known := outcomes(ctx, message)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	advice, err := advisor.NextTest(ctx, known)
	if err != nil {
		return nil, fromRequest(message, err)
	}
	response := &minsumv1.NextTestResponse{
		Probability: advice.Probability, ExpectedCost: advice.ExpectedCost, Estimated: advice.Estimated, LowerBound: advice.LowerBound,
		StandardError: advice.StandardError, VariableProbability: advice.VariableProbability,
		Cause: positions(advice.Cause), Irrelevant: positions(advice.Irrelevant),
	}
	if advice.Decided {
		response.Value = &advice.Value
	} else {
		response.Variable, response.Name = new(uint32(advice.Variable)), message.GetFormula().GetVariables()[advice.Variable].GetName()
	}
	return response, nil
}
