package coloring

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A dual is the Lagrangian relaxation in which a vertex may have any number of
// colours and earns its price for each. Each colour c then takes by itself a heaviest
// independent set, by price less c times weight. For any prices, their sum less what
// those sets earn is a lower bound.
//
// Prices are sought by column generation, mostly with sets from local search, which is cheap
// but proves nothing. Only the last prices are proven, by [dual.prove].
//
// See Furini, Malaguti, Martin and Ternier (2018), "ILP models and column generation for the
// minimum sum coloring problem".
type dual struct {
	*network
	rand    *rand.Rand
	prices  []float64 // per unit of weight
	excess  float64   // by how much the next proof is expected to overrate the sets
	columns []column
	listers listers

	exactWork, owed          int // the most for one exact search, and how far those are ahead of local search
	steps, work              int
	earnings, against, noise []float64 // against is what each vertex's neighbours in a set earn
}

// A column is an independent set that has lately been the best of some colour.
type column struct {
	set           []int32
	weight, price float64
	used          int // the step
}

func (c *column) earns(colour int) float64 { return c.price - float64(colour+1)*c.weight }

// newDual starts each price between what the vertex's class costs and what the average one does.
func newDual(g *network, guide solution, rng *rand.Rand, spend family.Meter) *dual {
	d := &dual{
		network: g, rand: rng, listers: newListers(g, rng, spend), earnings: make([]float64, g.len()), against: make([]float64, g.len()),
		noise: newNoise(g.len()+min(g.size(), noiseShifts), rng),
	}
	totals, mean, members := g.classWeights(guide.colours), guide.sum/g.weigh(g.all()), classes(guide.colours)
	for _, c := range guide.colours {
		d.prices = append(d.prices, ownPrice*classCost(totals[c], totals)/totals[c]+meanPrice*mean)
	}
	for c, total := range totals {
		d.columns = append(d.columns, column{set: members.Of(c), weight: total})
	}
	return d
}

// colours returns how many can earn anything.
func (d *dual) colours() int { return int(math.Ceil(slices.Max(d.prices))) - 1 }

// earn returns what each vertex earns with a colour, until the next call. The colour none costs nothing.
func (d *dual) earn(colour int) []float64 {
	for v, price := range d.prices {
		d.earnings[v] = (price - float64(colour+1)) * d.weights[v]
	}
	return d.earnings
}

// ascend takes ever shorter subgradient steps with momentum for about the given work, and leaves the
// prices at their mean over the later ones. Each step looks for new columns for a few colours.
//
// See Polyak and Juditsky (1992), "Acceleration of stochastic approximation by averaging".
func (d *dual) ascend(effort int, spend family.Meter) {
	mean, direction, done, counted := slices.Clone(d.prices), make([]float64, d.len()), 0, 0.0
	d.exactWork, d.owed = effort/exactPart, 0
	for spend = spend.Counting(&done).UpTo(effort); spend.Pay(&d.work); d.steps++ {
		progress, colours, prices := float64(done+1)/float64(effort), d.colours(), d.earn(none)
		d.columns = slices.DeleteFunc(d.columns, func(c column) bool { return d.steps-c.used > columnAge })
		for i, c := range d.columns {
			d.columns[i].price, d.work = sum(prices, c.set), d.work+15+3*(len(c.set)+colours)/2
		}
		for colour, pooled := 0, d.work; colour < colours; colour++ {
			if d.rand.IntN(searchEvery) == 0 {
				d.generate(colour, pooled*searchEvery/colours+leastWalk*d.len(), spend)
			}
			best := d.best(colour)
			for _, v := range best.set {
				direction[v] -= (1 + d.excess) * (1 - momentum)
			}
			best.used = d.steps
		}
		counted, d.work = counted+progress*progress, d.work+15*len(mean)
		for v := range direction {
			slope := direction[v] + 1 - momentum
			// No vertex needs a colour beyond its degree plus one.
			d.prices[v] = min(max(1, d.prices[v]+slope*firstStep*(1-progress)*(1-progress)), float64(d.degree(int32(v))+2))
			direction[v], mean[v] = momentum*slope, mean[v]+(d.prices[v]-mean[v])*progress*progress/counted
		}
	}
	d.prices = mean
}

// generate looks for a better column for a colour. Exact and local search share the work, unless the first proves too slow.
func (d *dual) generate(colour, effort int, spend family.Meter) {
	best, earnings := d.best(colour), d.earn(colour)
	set, complete := slices.DeleteFunc(slices.Clone(best.set), func(v int32) bool { return earnings[v] <= 0 }), false
	if d.work, d.owed = d.work+5*d.len(), max(0, d.owed-effort); d.exactWork == 0 || d.owed > 0 {
		set = d.walk(earnings, set, effort)
	} else if set, complete = d.listers.at(0).heaviest(earnings, set, spend.Counting(&d.owed).UpTo(d.exactWork)); !complete {
		d.exactWork = 0
	}
	if earned, weight := sum(earnings, set), d.weigh(set); earned > best.earns(colour)*(1+1e-9) {
		d.columns = append(d.columns, column{set, weight, earned + float64(colour+1)*weight, d.steps})
	}
}

// best returns the column that earns the most with a colour, which may be an empty one.
func (d *dual) best(colour int) *column {
	best := &column{}
	for i := range d.columns {
		if d.columns[i].earns(colour) > best.earns(colour) {
			best = &d.columns[i]
		}
	}
	return best
}

// walk anneals a set at one temperature for about the given work, and returns the best that it meets.
func (d *dual) walk(earnings []float64, start []int32, effort int) (best []int32) {
	in, now, most, hot := make([]bool, d.len()), 0.0, 0.0, walkHot.draw(d.rand)
	flip := func(v int32, sign float64) {
		earned, against := sign*earnings[v], d.against
		in[v], now, d.work = sign > 0, now+earned, d.work+30+2*d.degree(v)
		for _, u := range d.around(v) {
			against[u] += earned
		}
	}
	clear(d.against)
	for _, v := range start {
		flip(v, 1)
	}
	for effort += d.work; d.work < effort; d.work += 50 + 3*len(in) {
		if now > most*(1+1e-12) {
			best, most = d.where(func(v int32) bool { return in[v] }), now
		}
		for v, draw := range d.noise[d.rand.IntN(len(d.noise)-len(in)):][:len(in)] {
			if earnings[v]*(1+hot*draw) > d.against[v] && !in[v] && earnings[v] > 0 {
				for _, u := range d.around(int32(v)) {
					if in[u] {
						flip(u, -1)
					}
				}
				flip(int32(v), 1)
			}
		}
	}
	return slices.Clone(best)
}
