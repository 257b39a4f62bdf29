package formula

// A choice is a set of tests beneath a node: its cost, how much it raises the
// chance that the node is known to have one side, and the inputs' choices that form it.
type choice struct {
	cost, gain  float64
	left, right int32
}

// A hull lists the choices on the upper convex hull of cost and gain, from the
// empty one on. The formula's gain is linear in that of any one node while the
// other tests stay fixed, so some densest set is made of such choices alone.
type hull struct {
	choices []choice

	// Dropped choices lie above the hull by at most the factor loss, and by at most
	// the gain excess. The first compounds with depth, and the second fades with it.
	loss, excess float64
	tolerance    float64 // for the next thinning to try first
}

// tie is the relative difference below which two gains count as equal.
const tie = 1e-12

// prevails reports whether density a beats b, or equals it and wins ties.
func prevails(a, b float64, winsTies bool) bool { return a > b*(1+tie) || winsTies && a*(1+tie) >= b }

// chord returns the gain at the given cost on the line from a to b.
func chord(a, b choice, cost float64) float64 {
	return a.gain + (b.gain-a.gain)*((cost-a.cost)/(b.cost-a.cost))
}

// thin drops choices until at most limit remain, keeping the densest and the last,
// and counts what that loses. It overwrites the spare list.
func (h *hull) thin(limit int, spare *[]choice) {
	*spare = append((*spare)[:0], h.choices...)
	all := *spare
	for h.tolerance = max(h.tolerance, 1/float64(16*limit*limit)); len(h.choices) > limit; {
		h.choices = h.choices[:2]
		for from, share := 1, 1/(1+h.tolerance); from < len(all)-1; {
			// The chord to a later choice is within the tolerance while its slope is at least rise/run.
			a, to, rise, run := all[from], from+1, 0.0, 1.0
			for ; to+1 < len(all); to++ {
				if gain, cost := all[to].gain*share-a.gain, all[to].cost-a.cost; gain*run > rise*cost {
					rise, run = gain, cost
				}
				if (all[to+1].gain-a.gain)*run < rise*(all[to+1].cost-a.cost) {
					break
				}
			}
			h.choices, from = append(h.choices, all[to]), to
		}
		// The number of choices falls with about the square root of the tolerance.
		over := float64(len(h.choices)) / (thinningAim * float64(limit))
		h.tolerance *= over * over
	}
	loss, excess, next := 1.0, 0.0, 2
	for _, c := range all[2:] {
		if c.cost == h.choices[next].cost {
			next++
			continue
		}
		kept := chord(h.choices[next-1], h.choices[next], c.cost)
		if c.gain > loss*kept {
			loss = c.gain / kept
		}
		if c.gain-kept > excess {
			excess = c.gain - kept
		}
	}
	h.loss, h.excess = h.loss*loss, h.excess+excess
}
