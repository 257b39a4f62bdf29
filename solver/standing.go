package solver

import (
	"math"

	"github.com/minsum/minsum/solver/internal/family"
)

// A standing is the best order and the best bound known.
type standing struct {
	best  family.Trace
	bound float64 // safe from rounding errors
	fixed float64 // what items outside the model add to every objective
	whole bool    // every order has a whole objective
}

func wholeObjectives(info family.Info) bool { return info.WholeCosts && info.WholeWeights }

// offer keeps the better order, and the earlier one on a tie.
func (s *standing) offer(trace family.Trace) {
	if trace.Objective < s.best.Objective {
		s.best = trace
	}
}

// raise takes a bound that may carry rounding errors. One that equals the
// objective up to rounding proves the order optimal.
func (s *standing) raise(bound float64) {
	short := s.best.Objective - bound
	if short <= s.best.Objective*family.Rounding && (!s.whole || short < 0.5) {
		s.raiseExactly(s.best.Objective)
		return
	}
	if bound *= 1 - family.Slack; s.whole {
		bound = math.Ceil(bound)
	}
	s.raiseExactly(bound)
}

func (s *standing) raiseExactly(bound float64) {
	if bound > s.bound { // false for NaN
		s.bound = bound
	}
}

func (s *standing) merge(other standing) {
	s.offer(other.best)
	s.raiseExactly(other.bound)
}

// cutoff is the least computed bound that rules out a better order.
func (s *standing) cutoff() float64 { return family.Cutoff(s.best.Objective, s.whole) }

func (s *standing) lowerBound() float64 { return min(s.bound, s.best.Objective) }

func (s *standing) optimal() bool { return s.bound >= s.best.Objective }

func (s *standing) gap() float64 {
	if s.optimal() {
		return 0
	}
	return (s.best.Objective - s.bound) / (s.best.Objective + s.fixed)
}
