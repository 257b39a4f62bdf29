package coloring

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

const (
	// mostCells caps an annealer's table, at 128 MB.
	mostCells = 1 << 24
	// largestListed is the size of class beyond which independent sets are too many to list.
	largestListed = 20
)

// recipes are the methods of a team, with what they keep between tries.
type recipes struct {
	*team
	rand      *rand.Rand
	annealer  *annealer
	extractor *extractor
	prover    *prover
}

// newMethods returns the methods of the improver with the given number. The first
// improver also raises the bound, and the costly methods are split between the odd
// and the even ones.
func newMethods(t *team, number, improvers int) []*method {
	r := &recipes{team: t, rand: t.run.Rand()}
	var methods []*method
	add := func(try func(*method, int) solution, share, growth float64) *method {
		methods = append(methods, &method{try: try, share: share, growth: growth, best: math.Inf(1)})
		return methods[len(methods)-1]
	}
	if number == 0 {
		add(r.prove, 2, 0.2)
	}
	add(r.shuffle, 1, 0.2)
	best := t.population.best()
	if t.g.len()*(best.classes+2) > mostCells {
		add(r.window, 2, 0.1)
		return methods
	}
	r.annealer = newAnnealer(t.g.network, r.rand, t.spend)
	add(r.warm, 1, 0.2)
	add(r.slide, 1.5, 0.5).fresh = true
	add(r.auction, 1.5, 0.15).fresh = true
	dense := len(classes(best.colours).Of(0)) <= largestListed
	if dense {
		add(r.crossAndSlide, 2.5, 0.01) // small classes pass whole from parent to child
	} else {
		add(r.crossAndSlide, 0.5, 0.05)
	}
	add(r.crossAndBid, 0.7, 0.05)
	if number%2 == 0 {
		add(r.squeeze, 2.5, 1).fresh = true
	}
	if (number%2 == 1 || improvers == 1) && t.g.len() <= matrixLimit && dense {
		r.extractor = &extractor{g: t.g.network, scratch: make([]int32, t.g.len()), rand: r.rand, spend: t.spend}
		add(r.extract, 4, 0.07).fresh = true
		if slices.Min(t.g.weights) == slices.Max(t.g.weights) {
			add(r.tile, 30, 1)
		}
	}
	return methods
}

func (r *recipes) parent() solution { return r.population[r.rand.IntN(len(r.population))] }

// sliding returns a slide from the given colour up, with settings drawn at random.
func (r *recipes) sliding(guide solution, from int) slide {
	return slide{
		classes: guide.classes + 2, levels: levels(guide, from),
		hot: between(r.rand, 0.15, 0.5), cold: between(r.rand, 0.1, 0.3), patience: between(r.rand, 0.7, 2.5), memory: between(r.rand, 2, 14),
	}
}

func (r *recipes) bidding(guide solution) auction {
	return auction{
		classes: guide.classes + 1, temperature: between(r.rand, 0.2, 0.5),
		bid: between(r.rand, 0.3, 1), first: between(r.rand, 0.05, 0.15), last: 0.007,
	}
}

// shuffle exchanges colours along chains of vertices.
func (r *recipes) shuffle(_ *method, effort int) solution {
	best := r.population.best()
	switch {
	case effort < 500*r.g.size():
		return r.g.wander(best, 0, effort, r.rand, r.spend)
	case r.rand.IntN(2) == 0:
		return r.g.kick(best, effort, r.rand, r.spend)
	}
	return r.g.wander(best, between(r.rand, 0.7, 1.1), effort, r.rand, r.spend)
}

// slide colours the graph anew, one colour after another.
func (r *recipes) slide(_ *method, effort int) solution {
	return r.annealer.slide(nil, r.sliding(r.population.best(), 0), effort)
}

// auction colours the graph anew, all colours at once.
func (r *recipes) auction(_ *method, effort int) solution {
	r.annealer.bids = nil
	return r.annealer.auction(nil, r.bidding(r.population.best()), effort)
}

// warm loosens the best solution and lets it set again.
func (r *recipes) warm(_ *method, effort int) solution {
	best := r.population.best()
	s := r.sliding(best, r.rand.IntN(best.classes/2+1))
	s.hot = between(r.rand, 0.2, 1.2)
	return r.annealer.slide(best.colours, s, effort)
}

// breed returns the first classes of a child of two solutions, and one of its parents.
func (r *recipes) breed() (child []int32, count int, parent solution) {
	parent = r.parent()
	count = int(float64(parent.classes) * between(r.rand, 0.5, 1))
	r.spend(50 * r.g.len())
	return r.g.cross(parent, r.parent(), count, r.rand), count, parent
}

func (r *recipes) crossAndSlide(_ *method, effort int) solution {
	child, count, parent := r.breed()
	return r.annealer.slide(child, r.sliding(parent, count), effort)
}

func (r *recipes) crossAndBid(_ *method, effort int) solution {
	child, _, parent := r.breed()
	s := r.bidding(parent)
	s.first /= 3 // so that much of the child survives
	return r.annealer.auction(child, s, effort)
}

// squeeze fills fewer classes than seem to be needed as full as it can, and then
// colours the rest. It finds a colouring with few colours that is hidden in a graph.
func (r *recipes) squeeze(_ *method, effort int) solution {
	best := r.population.best()
	const stages = 4
	var (
		s     solution
		start []int32
	)
	for stage := range stages {
		count := 1 + int(float64(best.classes)*(0.58+0.08*(float64(stage)+r.rand.Float64())))
		level := 10 * float64(count)
		flat := slide{classes: count, levels: []float64{level, level}, hot: level / 4.3, cold: level / 5.2, memory: 1}
		s, start = better(s, r.annealer.slide(start, flat, effort/stages)), r.annealer.colours
	}
	if s.colours == nil {
		return s
	}
	return better(s, r.annealer.slide(s.colours, r.sliding(s, s.classes/2), effort/4))
}

// extract packs large independent sets, and anneals the last colours.
func (r *recipes) extract(m *method, effort int) solution {
	patience := 4 * max(effort, m.spent)
	if !r.run.Timed() {
		patience = 4 * effort
	}
	colours := r.extractor.extract(r.parent(), effort, patience)
	if colours == nil {
		return solution{}
	}
	s := r.g.settle(colours)
	return better(s, r.annealer.slide(s.colours, r.sliding(s, s.classes*7/10), effort/4))
}

// tile looks for a colouring by largest independent sets alone.
func (r *recipes) tile(m *method, effort int) solution {
	if r.extractor.whole.weights == nil {
		m.spent += effort // it waits for extract to list the sets
		return solution{}
	}
	spend := family.Meter(r.spend).UpTo(effort)
	colours := r.g.tile(r.extractor.whole, r.rand, spend)
	if spend(0) {
		m.share = 0
	}
	if colours == nil {
		return solution{}
	}
	return r.g.settle(colours)
}

// prove raises the bound.
func (r *recipes) prove(m *method, effort int) solution {
	if r.prover == nil {
		r.prover = newProver(r.g.network, r.rand, r.spend)
	}
	s := r.prover.solveSmall(r.population.best(), 4*effort)
	if r.prover.done() {
		r.offer(s)
		r.run.ProveOptimal()
		m.share = 0
		return solution{}
	}
	if m.share, m.growth = 2, 0.2; len(r.prover.small) > 0 {
		m.share, m.growth = 8, 0.5 // a proof may be in reach
	}
	r.run.Raise(r.prover.bound(s, effort))
	if s.sum < r.population.best().sum {
		return s
	}
	return solution{}
}
