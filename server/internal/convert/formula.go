package convert

import (
	"context"
	"math"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/formula"
)

var formulaOps = map[minsumv1.Op]formula.Op{minsumv1.Op_OP_AND: formula.And, minsumv1.Op_OP_OR: formula.Or}

func formulaProblem(ctx context.Context, message *minsumv1.FormulaProblem) (*solver.Problem, error) {
	variables := message.GetVariables()
	return formula.New(ctx, formula.Input{
		Names: each(ctx, variables, (*minsumv1.FormulaProblem_Variable).GetName),
		Costs: each(ctx, variables, func(v *minsumv1.FormulaProblem_Variable) float64 { return orOne(v.Cost) }),
		Probabilities: each(ctx, variables, func(v *minsumv1.FormulaProblem_Variable) float64 {
			if v.Probability == nil {
				return math.NaN() // refused as missing
			}
			return v.GetProbability()
		}),
		Expression: message.GetExpression(),
		Gates: each(ctx, message.GetTree().GetGates(), func(g *minsumv1.GateTree_Gate) formula.Gate {
			return formula.Gate{Op: formulaOps[g.GetOp()], Variables: g.GetVariables(), Gates: g.GetGates(), Negated: g.GetNegated()}
		}),
	})
}
