package solver

import (
	"math"

	"github.com/minsum/minsum/solver/internal/envelope"
	"github.com/minsum/minsum/solver/internal/family"
)

// A proof derives the guarantee and a lower bound from the blocks of a chain.
// A chain and its dual have the same objective, so it works in the oracle's terms.
//
// The optimum is the integral over t of the weight that the best order still
// misses after spending t. Every block limits how fast that weight can fall.
type proof struct {
	theorem    family.Theorem
	alpha      float64
	inherited  float64
	wholeCosts bool
	unproven   bool

	links         []link
	spent, gained float64
	sidney        float64 // the area above the concave curve through Sidney's blocks
}

// A link is a block's weight and ceiling, which is +Inf if none is known.
type link struct{ weight, ceiling float64 }

func newProof(plan family.Plan, info family.Info) *proof {
	p := &proof{theorem: plan.Theorem, alpha: max(plan.Alpha, 1), inherited: plan.Inherited, wholeCosts: info.WholeCosts}
	if plan.Backward {
		p.wholeCosts = info.WholeWeights
	}
	return p
}

func (p *proof) guarantee() float64 {
	switch {
	case p.unproven:
		return 0
	case p.theorem == family.Subadditive:
		return 4 * p.alpha
	case p.theorem == family.Sidney:
		return 2
	case p.theorem == family.Exact:
		return 1
	}
	return p.inherited
}

func (p *proof) add(block family.Block) {
	weight := block.Weight
	if block.Unproven {
		p.unproven = true
		// The weight of a cheap ending is a difference, and may be all rounding error.
		weight = max(0, weight-p.gained*family.Slack)
	}
	ceiling := math.Inf(1)
	if p.theorem == family.Subadditive && !block.Unproven && block.Weight > 0 {
		ceiling = p.alpha * family.Density(block.Weight, block.Cost)
	}
	if block.Ceiling > 0 {
		ceiling = min(ceiling, block.Ceiling)
	}
	if last := len(p.links) - 1; last >= 0 && !(ceiling < p.links[last].ceiling) {
		p.links[last].weight += weight // an earlier line with no steeper slope lies above this one
	} else {
		p.links = append(p.links, link{weight, ceiling})
	}
	if p.theorem == family.Sidney {
		if p.unproven {
			p.sidney += weight * p.spent
			p.theorem = family.NoTheorem
		} else {
			p.sidney += weight * (p.spent + block.Cost/2)
		}
	}
	p.spent += block.Cost
	p.gained += block.Weight
}

func (p *proof) bound() float64 {
	// Summing from the end gives the missing weights without cancellation.
	lines := make([]envelope.Line, 0, len(p.links))
	missing := 0.0
	for i := len(p.links) - 1; i >= 0; i-- {
		missing += p.links[i].weight
		if rate := p.links[i].ceiling; missing > 0 && rate > 0 && !math.IsInf(rate, 1) {
			lines = append(lines, envelope.Line{Height: missing, Rate: rate})
		}
	}
	return max(p.sidney, envelope.Area(lines, p.wholeCosts))
}
