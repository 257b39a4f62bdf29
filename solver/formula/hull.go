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
	for tolerance := 1 / float64(16*limit*limit); len(h.choices) > limit; tolerance *= 3 {
		h.choices = h.choices[:2]
		loss, excess := 1.0, 0.0
		for from := 1; from < len(all)-1; {
			// The chord to a later choice is within the tolerance while its slope is at least this.
			to, needed := from+1, 0.0
			for ; to+1 < len(all); to++ {
				needed = max(needed, (all[to].gain/(1+tolerance)-all[from].gain)/(all[to].cost-all[from].cost))
				if (all[to+1].gain-all[from].gain)/(all[to+1].cost-all[from].cost) < needed {
					break
				}
			}
			for _, skipped := range all[from+1 : to] {
				kept := chord(all[from], all[to], skipped.cost)
				loss, excess = max(loss, skipped.gain/kept), max(excess, skipped.gain-kept)
			}
			h.choices, from = append(h.choices, all[to]), to
		}
		if len(h.choices) <= limit {
			h.loss, h.excess = h.loss*loss, h.excess+excess
		}
	}
}
