package team

import "math"

// bendsOf returns the offsets within a slot of delay at which a job's cost may bend:
// where its start or its finish meets the edge of a slot, and where it becomes late.
func (r *relaxation) bendsOf(job int) []float64 {
	it, head := &r.items[job], r.heads[job]
	bends := make([]float64, 0, 5) // with room for the slot's ends
	for _, time := range []float64{head, head + it.duration} {
		if past := math.Mod(time, r.width); past > 0 {
			bends = append(bends, r.width-past)
		}
	}
	if spare := it.due - head - it.duration; spare > 0 && spare < never {
		bends = append(bends, math.Mod(spare, r.width))
	}
	return bends
}

// fill sets a job's costs to the least in each slot of delay, which is at an end or a bend.
func (r *relaxation) fill(job int) {
	costs, line := r.costsOf(job), r.line
	if r.aligned {
		r.sample(costs, job, 0)
		return
	}
	r.sample(line, job, 0)
	for k := range costs {
		costs[k] = min(line[k], line[k+1])
	}
	for _, offset := range r.bends[job] {
		r.sample(line[:len(costs)], job, offset)
		for k := range costs {
			costs[k] = min(costs[k], line[k])
		}
	}
}

// bestDelay returns where in a slot that least cost is.
func (r *relaxation) bestDelay(job, slot int) float64 {
	edge := float64(slot) * r.width
	if r.aligned {
		return edge
	}
	best, least := edge, never
	for _, offset := range append(r.bends[job], 0, r.width) {
		if r.sample(r.line[:1], job, edge+offset); r.line[0] < least {
			best, least = edge+offset, r.line[0]
		}
	}
	return best
}

// sample sets a line to a job's cost at delays that are a slot apart, from the one given.
func (r *relaxation) sample(line []float64, job int, delay float64) {
	it, row, n := &r.items[job], r.rowOf[job], len(line)
	start := r.heads[job] + delay
	first, last := int(start/r.width), int((start+it.duration)/r.width)
	before, upTo := r.sums[row][first:][:n], r.sums[row][last:][:n]
	own, rise := r.slopes[job]*delay, r.slopes[job]*r.width
	if r.aligned {
		for k := range line {
			line[k] = own + rise*float64(k) + (upTo[k] - before[k])
		}
	} else {
		unused, used := start-float64(first)*r.width, start+it.duration-float64(last)*r.width
		firstRates, lastRates := r.rates[row][first:][:n], r.rates[row][last:][:n]
		for k := range line {
			line[k] = own + rise*float64(k) + (upTo[k] - before[k]) + used*lastRates[k] - unused*firstRates[k]
		}
	}
	late := start + it.duration - it.due
	for k := int(min(max(0, math.Ceil(-late/r.width)), float64(n))); k < n; k++ {
		line[k] += it.late * (late + r.width*float64(k))
	}
}
