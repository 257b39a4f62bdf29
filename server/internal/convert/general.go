package convert

import (
	"context"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
)

func generalProblem(ctx context.Context, message *minsumv1.GeneralProblem, state *solver.State) (*solver.Problem, error) {
	arcs, err := precedenceWithoutLags(ctx, message.GetPrecedence())
	if err != nil {
		return nil, err
	}
	in := general.Input{
		Items:      len(message.GetItems()),
		Names:      each(ctx, message.GetItems(), (*minsumv1.GeneralProblem_Item).GetName),
		Cost:       terms(ctx, message.GetCost()),
		Weight:     terms(ctx, message.GetWeight()),
		Precedence: arcs,
		State:      state,
	}
	if family := message.GetFamily(); family != nil {
		in.Family = each(ctx, family.GetSubsets(), (*minsumv1.Family_Subset).GetItems)
	}
	return general.New(ctx, in)
}

func terms(ctx context.Context, f *minsumv1.SetFunction) []general.Term {
	return each(ctx, f.GetTerms(), func(message *minsumv1.SetFunction_Term) general.Term { return term(ctx, message) })
}

// term returns nil for a term of no kind, which the solver refuses.
func term(ctx context.Context, message *minsumv1.SetFunction_Term) general.Term {
	switch kind := message.GetKind().(type) {
	case *minsumv1.SetFunction_Term_Modular:
		return general.Modular(kind.Modular.GetValues())
	case *minsumv1.SetFunction_Term_Power:
		return general.Power{Values: kind.Power.GetValues(), Exponent: kind.Power.GetExponent()}
	case *minsumv1.SetFunction_Term_Hypergraph:
		return general.Hypergraph(edges(ctx, kind.Hypergraph))
	case *minsumv1.SetFunction_Term_Failure:
		return general.Failure(kind.Failure.GetProbabilities())
	case *minsumv1.SetFunction_Term_Table:
		return general.Table(kind.Table.GetValues())
	}
	return nil
}
