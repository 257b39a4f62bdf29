package prices

// A span is a stretch of the times at which an item may be done, over which neither
// the period in which it ends nor that in which it begins changes.
type span struct {
	width float64
	// The time from the middle of the span to the end of either period. Where they are
	// one period, only the difference counts.
	afterEnd, afterBegin float64
	end, begin           int // the period of the end may be the one after the last
}

// A timing works out, for one item after another, what it gains by being done at each
// time. An item draws on its rows of precedence from when it begins, uses up time
// evenly until it ends, and then serves its rows.
type timing struct {
	*Problem
	grid
	spans []span
	last  shape // that they are for
	work  int   // done and not yet paid for
	// For each period and one more:
	served, needed []float64 // of the item
	time, timeLeft []float64 // the price of time, and its integral from the period's end
}

// A shape is all that an item's spans depend on.
type shape struct {
	cost, earliest float64
	waits          bool
}

// These are about nanoseconds, for each span.
const cutWork, rateWork, stepWork = 6, 4, 9

func newTiming(p *Problem, g grid) timing {
	line := func() []float64 { return make([]float64, g.stride+1) }
	return timing{Problem: p, grid: g, last: shape{cost: -1}, served: line(), needed: line(), time: line(), timeLeft: line()}
}

func (t *timing) setTime(prices []float64) {
	copy(t.time, prices)
	for k := t.periods - 1; k > 0; k-- {
		t.timeLeft[k-1] = t.timeLeft[k] + t.width[k]*prices[k]
	}
}

// cut returns an item's spans, from the soonest that it can be done. There are none if
// that is after the last period. The next call overwrites them.
func (t *timing) cut(item int) []span {
	return t.cutAs(shape{t.Costs[item], max(t.earliest(item), t.Costs[item]), len(t.needsOf(item)) > 0})
}

func (t *timing) cutAs(s shape) []span {
	if s != t.last {
		t.last, t.spans = s, t.appendSpans(t.spans[:0], s)
		t.work += cutWork * len(t.spans)
	}
	return t.spans
}

func (t *timing) appendSpans(spans []span, of shape) []span {
	cost, at, half, starts, periods := of.cost, of.earliest, 0.0, t.start, t.periods
	if !(at < starts[periods]) {
		return spans
	}
	end, begin := 0, 0
	for starts[end+1] <= at {
		end++
	}
	// With whole costs only whole times count, and at the first of them an item has
	// spent nothing. Unless it draws on precedence from then, it begins one later.
	unseen := 0.0
	if t.WholeCosts {
		if half = 0.5; !of.waits {
			unseen = 1
		}
	}
	if cost <= unseen {
		for ; end < periods; end, at = end+1, starts[end+1] {
			spans = append(spans, span{starts[end+1] - at, 0, cost, end, end})
		}
		return spans
	}
	for begin < periods {
		next := starts[begin+1] + cost - unseen
		s := span{next - at, 0, cost, end, begin}
		if end < periods && starts[end+1] < next {
			s.width, s.afterBegin = starts[end+1]-at, next-starts[end+1]
			next, end = starts[end+1], end+1
		} else if s.afterBegin, begin = 0, begin+1; end < periods {
			s.afterEnd = starts[end+1] - next
		}
		if !(s.width > 0) {
			continue
		}
		if s.end == s.begin {
			s.afterEnd, s.afterBegin = 0, cost
		} else {
			s.afterEnd, s.afterBegin = s.afterEnd+s.width/2-half, s.afterBegin+unseen+s.width/2-half
		}
		spans, at = append(spans, s), next
	}
	return spans
}

// gather sums, for each period, an item's share of its own weight and the lines of its rows.
func (t *timing) gather(item int, own float64, rows table) {
	t.gatherRows(own, rows, t.Serves.Of(item), t.needsOf(item))
}

func (t *timing) gatherRows(own float64, rows table, serves, needs []int32) {
	for k, slope := range t.slope {
		t.served[k] = own * slope
	}
	clear(t.served[t.periods:])
	clear(t.needed)
	rows.addLines(t.served, serves, 1)
	rows.addLines(t.needed, needs, 1)
	t.work += t.stride * (3 + len(serves) + len(needs)) / 3
}

// charge returns the mean price, per time, of the time that an item takes if it is done in a span and not later.
func (t *timing) charge(s *span) float64 {
	return t.timeLeft[s.begin] - t.timeLeft[s.end] + t.time[s.begin]*s.afterBegin - t.time[s.end]*s.afterEnd
}

// An outlook says what an item gains by being done.
type outlook struct {
	best, price float64 // the most at any time, or 0, and the price of its time then
	soonest     float64 // at the start of its spans
	rating      float64 // the most for the price of its time
}

// best returns the outlook of the gathered item.
func (t *timing) best(spans []span) outlook {
	var best, price, rating float64
	profit, charged := 0.0, 0.0
	rating, t.work = -1, t.work+rateWork*len(spans)
	for i := len(spans) - 1; i >= 0; i-- {
		s := &spans[i]
		charge := t.charge(s)
		rate := t.served[s.end] - t.needed[s.begin] - charge
		charged += s.width * charge
		// The rate rises along the span, and if it passes 0 there, the profit has a peak.
		if rise := t.time[s.begin] - t.time[s.end]; rise > 0 && (s.width > 1 || !t.WholeCosts) {
			if last := rate + rise*s.width/2; last > 0 && last < rise*s.width && profit+last*(last/rise)/2 > best {
				best, price = profit+last*(last/rise)/2, charged
			}
		}
		if profit += s.width * rate; profit > best {
			best, price = profit, charged
		}
		if profit > rating*charged {
			rating = profit / charged
		}
	}
	return outlook{best, price, profit, rating}
}

// A usage sums the time that items take. It is the transpose of [timing.charge].
type usage struct {
	within []float64 // the integral over each period of what the spans in it add
	adding []float64 // what they have added by its end
}

func (g grid) newUsage() usage {
	return usage{make([]float64, g.periods+1), make([]float64, g.periods+1)}
}

// spread takes how far an item is done in each span. It sets how far it is done and
// begun in each period, on average, and adds the time that it takes.
func (t *timing) spread(spans []span, amounts, done, begun []float64, u usage) {
	ended, started := t.served, t.needed
	clear(ended)
	clear(started)
	for i, amount := range amounts[:len(spans)] {
		if amount == 0 {
			continue
		}
		s := &spans[i]
		amount *= s.width
		ended[s.end] += amount
		started[s.begin] += amount
		if u.within[s.begin] += amount * s.afterBegin; s.end != s.begin {
			u.within[s.end] -= amount * s.afterEnd
			u.adding[s.begin] += amount
			u.adding[s.end] -= amount
		}
	}
	for k, share := range t.inverse {
		done[k], begun[k] = ended[k]*share, started[k]*share
	}
}

// means returns the mean of what has been spent in each period, and starts the usage afresh.
func (g grid) means(u usage, means []float64) []float64 {
	carried := 0.0
	for k, share := range g.inverse {
		means[k], carried = carried+u.within[k]*share, carried+u.adding[k]
	}
	clear(u.within)
	clear(u.adding)
	return means
}
