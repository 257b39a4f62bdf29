package formula

import (
	"cmp"
	"math"
	"slices"
)

// A merger builds the hull of a gate from those of its inputs.
type merger struct {
	pairs, spare []choice
	left, right  []rates
}

// rates are the prices of cost at which a choice is the best of its hull, divided
// by the influence that it leaves to the other input. Two choices can form a
// vertex only if their rates overlap.
type rates struct{ gain, low, high float64 }

// appendRates describes a hull whose gains are scaled by pass.
func appendRates(list []rates, choices []choice, pass, influence, both float64) []rates {
	const margin = 1.001 // for rounding in the differences
	slope := math.Inf(1)
	for i, c := range choices {
		next := 0.0
		if i+1 < len(choices) {
			next = pass * (choices[i+1].gain - c.gain) / (choices[i+1].cost - c.cost)
		}
		r := rates{gain: pass * c.gain, high: math.Inf(1)}
		if left := influence + both*r.gain; left > tie*influence {
			r.low, r.high = next/(left*margin), slope/left*margin
		} else if both > 0 && next > 0 {
			r.low = r.high
		}
		list, slope = append(list, r), next
	}
	return list
}

// merge appends the vertices of the hull to out, by Andrew's monotone chain. The
// gains of each input are scaled by its pass.
func (m *merger) merge(out, left, right []choice, leftPass, rightPass float64, c coupling) []choice {
	m.left = appendRates(m.left[:0], left, leftPass, c.right, c.both)
	m.right = appendRates(m.right[:0], right, rightPass, c.left, c.both)
	// Widening the rates on the right until they fall in step makes the overlaps of each choice consecutive.
	for j := 1; j < len(right); j++ {
		if m.right[j-1].low < m.right[j].low {
			m.right[j].low = m.right[j-1].low
		}
	}
	for j := len(right) - 2; j >= 0; j-- {
		if m.right[j+1].high > m.right[j].high {
			m.right[j].high = m.right[j+1].high
		}
	}
	m.pairs = m.pairs[:0]
	first := 0 // of the overlaps; it moves little from one choice to the next
	for i, a := range m.left {
		for first > 0 && m.right[first-1].low <= a.high {
			first--
		}
		for first < len(right) && m.right[first].low > a.high {
			first++
		}
		for j := first; j < len(right) && m.right[j].high >= a.low; j++ {
			m.pairs = append(m.pairs, choice{left[i].cost + right[j].cost, c.gain(a.gain, m.right[j].gain), int32(i), int32(j)})
		}
	}
	sortPairs(m.pairs)
	out = append(out, choice{})
	for _, p := range m.pairs {
		last := len(out) - 1
		if p.gain <= out[last].gain*(1+tie)+negligible*tie*tie {
			continue
		}
		for last > 0 && (p.cost == out[last].cost || chord(out[last-1], p, out[last].cost) >= out[last].gain) {
			last--
		}
		out = append(out[:last+1], p)
	}
	return out
}

// sortPairs sorts by cost, and on a tie puts the later pair first. They come nearly in order, so it tries insertion.
func sortPairs(pairs []choice) {
	shifts := 0
	for i := 1; i < len(pairs); i++ {
		p, to := pairs[i], i
		for ; to > 0 && pairs[to-1].cost >= p.cost; to-- {
			pairs[to] = pairs[to-1]
		}
		if pairs[to], shifts = p, shifts+i-to; shifts > mostShifts*len(pairs) {
			slices.SortFunc(pairs, func(a, b choice) int { return cmp.Or(cmp.Compare(a.cost, b.cost), int(b.left-a.left)) })
			return
		}
	}
}
