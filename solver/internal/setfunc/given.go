package setfunc

import (
	"context"

	"github.com/minsum/minsum/solver/internal/hypergraph"
	"github.com/minsum/minsum/solver/internal/replan"
)

// Given returns f(S ∪ D) − f(D) as a function of the rest of the items, where D is
// those that are gone. The function must not be a dual.
func (f Function) Given(ctx context.Context, rest *replan.Rest) (Function, error) {
	var terms []Term
	for _, term := range f.terms {
		switch term := term.(type) {
		case Additive:
			terms = append(terms, Additive(replan.Select(rest, term)))
		case Edges:
			h, err := hypergraph.New(ctx, rest.Edges(term.List()), len(rest.Items), "")
			if err != nil {
				return f, err
			}
			terms = append(terms, Edges{Hypergraph: h})
		default:
			terms = append(terms, condition(term, rest))
		}
	}
	return Sum(len(rest.Items), terms...), nil
}

// A conditioned term has the items that are gone in every set.
type conditioned struct {
	Term
	rest  *replan.Rest
	known facts
}

// condition keeps every property but subadditivity: two items that each add nothing
// to D may add something together.
func condition(term Term, rest *replan.Rest) *conditioned {
	whole := term.facts()
	c := &conditioned{term, rest, facts{shape: whole.shape.implied() &^ Subadditive, whole: whole.whole}}
	p := c.start(false)
	for item := range rest.Items {
		c.known.total += p.marginal(item, false)
		p.flip(item, false)
	}
	return c
}

func (c *conditioned) facts() facts      { return c.known }
func (c *conditioned) work(item int) int { return c.Term.work(c.rest.Items[item]) }

func (c *conditioned) start(full bool) position {
	p := c.Term.start(full)
	for item := range c.rest.Whole.Items {
		if !full && c.rest.Gone(item) {
			p.flip(item, false)
		}
	}
	return renumbered{p, c.rest.Items}
}

type renumbered struct {
	position
	items []int
}

func (r renumbered) marginal(item int, present bool) float64 {
	return r.position.marginal(r.items[item], present)
}

func (r renumbered) flip(item int, present bool) { r.position.flip(r.items[item], present) }

// plain returns a conditioned curve as the curve of the rest alone, which ranks the
// items alike, and any other term as it is.
func plain(term Term) Term {
	if c, ok := term.(*conditioned); ok {
		switch curve := c.Term.(type) {
		case Power:
			return Power{replan.Select(c.rest, curve.Values), curve.Exponent}
		case Failure:
			return Failure(replan.Select(c.rest, curve))
		}
	}
	return term
}
