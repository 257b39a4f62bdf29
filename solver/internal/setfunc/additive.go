package setfunc

import "math"

// Additive is the term that sums a value for each item.
type Additive []float64

func (a Additive) facts() facts {
	f := facts{shape: Modular, whole: true}
	for _, v := range a {
		f.total += v
		f.whole = f.whole && v == math.Floor(v)
	}
	return f
}

func (a Additive) start(bool) position               { return a }
func (a Additive) work(int) int                      { return 3 }
func (a Additive) marginal(item int, _ bool) float64 { return a[item] }
func (a Additive) flip(int, bool)                    {}

// curved returns the shape of a concave or convex function of the sum, which is
// modular as long as only one item counts.
func (a Additive) curved(shape Shape) Shape {
	counting := 0
	for _, v := range a {
		if v > 0 {
			counting++
		}
	}
	if counting <= 1 {
		return Modular
	}
	return shape
}

// Power is the term that raises a sum of values to a positive exponent.
type Power struct {
	Values   Additive
	Exponent float64
}

// Total returns the term's value for all the items.
func (p Power) Total() float64 { return p.facts().total }

func (p Power) facts() facts {
	f := p.Values.facts()
	f.total = math.Pow(f.total, p.Exponent)
	f.whole = f.whole && p.Exponent == math.Floor(p.Exponent) && f.total < 1<<53
	if p.Exponent < 1 {
		f.shape = p.Values.curved(Submodular)
	} else if p.Exponent > 1 {
		f.shape = p.Values.curved(Supermodular)
	}
	return f
}

func (p Power) work(int) int {
	if p.Exponent == 0.5 || p.Exponent == 2 {
		return 25
	}
	return 90
}

func (p Power) start(full bool) position {
	return &powerPosition{newSumTree(p.Values, full), p.Exponent, p.facts().whole}
}

type powerPosition struct {
	sumTree
	exponent float64
	whole    bool // so differences are exact
}

func (p *powerPosition) marginal(item int, present bool) float64 {
	v, others := p.values[item], p.without(item, present)
	switch {
	case v == 0:
		return 0
	case others == 0:
		return math.Pow(v, p.exponent)
	case p.exponent == 2:
		return v * (2*others + v)
	case p.exponent == 0.5:
		return v / (math.Sqrt(others+v) + math.Sqrt(others))
	case p.whole:
		return math.Pow(others+v, p.exponent) - math.Pow(others, p.exponent)
	}
	return math.Pow(others+v, p.exponent) * -math.Expm1(-p.exponent*math.Log1p(v/others))
}

// Failure is the term 1 − ∏(1 − p), given each item's probability p.
type Failure []float64

// hazards returns −log(1 − p) for each item, so that the term is 1 − exp(−sum).
func (f Failure) hazards() Additive {
	hazards := make(Additive, len(f))
	for item, p := range f {
		hazards[item] = -math.Log1p(-p)
	}
	return hazards
}

func (f Failure) facts() facts {
	hazards := f.hazards()
	return facts{shape: hazards.curved(Submodular), total: -math.Expm1(-hazards.facts().total)}
}

func (f Failure) work(int) int { return 35 }

func (f Failure) start(full bool) position { return &failurePosition{newSumTree(f.hazards(), full), f} }

type failurePosition struct {
	sumTree
	probabilities []float64
}

func (p *failurePosition) marginal(item int, present bool) float64 {
	return p.probabilities[item] * math.Exp(-p.without(item, present))
}
