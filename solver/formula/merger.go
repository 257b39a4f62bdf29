package formula

import (
	"cmp"
	"math"
	"slices"
)

// A merger builds the hull of a gate from those of its inputs.
type merger struct {
	pairs, spare []choice
	ends         []int32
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
			r.low, r.high = next/left/margin, slope/left*margin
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
		m.right[j].low = min(m.right[j].low, m.right[j-1].low)
	}
	for j := len(right) - 2; j >= 0; j-- {
		m.right[j].high = max(m.right[j].high, m.right[j+1].high)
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
	m.sortPairs(left[len(left)-1].cost + right[len(right)-1].cost)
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

// sortPairs sorts by cost, which is at most the one given, and on a tie puts the
// later pair first. It is a bucket sort: a comparison sort slows the greedy chain by a quarter.
func (m *merger) sortPairs(most float64) {
	n := len(m.pairs)
	if most == 0 {
		return
	}
	scale, ends := float64(n)/most, resize(m.ends, n+2)
	clear(ends)
	for _, p := range m.pairs {
		ends[int(p.cost*scale)+1]++
	}
	crowded := false
	for i := 1; i < len(ends); i++ {
		crowded = crowded || ends[i] > crowdedBucket
		ends[i] += ends[i-1]
	}
	sorted := resize(m.spare, n)
	for _, p := range slices.Backward(m.pairs) {
		end := &ends[int(p.cost*scale)]
		sorted[*end] = p
		*end++
	}
	if m.pairs, m.spare, m.ends = sorted, m.pairs, ends; crowded {
		slices.SortFunc(sorted, func(a, b choice) int { return cmp.Or(cmp.Compare(a.cost, b.cost), int(b.left-a.left)) })
		return
	}
	for i, p := range sorted {
		for ; i > 0 && sorted[i-1].cost > p.cost; i-- {
			sorted[i] = sorted[i-1]
		}
		sorted[i] = p
	}
}
