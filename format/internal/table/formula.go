package table

import (
	"github.com/minsum/minsum/format/internal/build"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// formula reads the variables of the expression that the options give.
func (t *table) formula() (*minsumv1.Problem, error) {
	if err := t.use(2, roleName, roleProbability, roleCost); err != nil {
		return nil, err
	}
	if t.Options.Expression == "" {
		return nil, t.Errorf(0, `a table of probabilities needs its formula, as in --expression "a & (b | c)"; or name another --kind`)
	}
	var names register
	for row := range t.records() {
		t.enter(&names, row)
	}
	if err := t.settle(); err != nil {
		return nil, err
	}
	if column := t.amounts[roleProbability]; column.Blanks > 0 {
		return nil, t.Errorf(column.FirstBlank.Line, "cell %v is empty, and a probability has no default", column.FirstBlank)
	}
	variables, costs := build.Messages[minsumv1.FormulaProblem_Variable](names.Len()), t.defaulted(roleCost)
	for i, name := range names.Names() {
		variables[i].Name, variables[i].Cost, variables[i].Probability = name, build.Optional(costs, i), build.Optional(t.values(roleProbability), i)
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Formula{Formula: &minsumv1.FormulaProblem{
		Variables: variables, Formula: &minsumv1.FormulaProblem_Expression{Expression: t.Options.Expression},
	}}}, nil
}
