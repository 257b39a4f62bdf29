package prices

// A smoother projects onto rising sequences by pooling adjacent violators.
type smoother struct{ pools [2 * maxPeriods]pool }

type pool struct {
	mean, weight float64
	end          int
}

// rise replaces values with the nearest rising ones, under the given weights.
func (s *smoother) rise(values, weights []float64) {
	n := 0
	for k, v := range values {
		p := pool{v, weights[k], k + 1}
		for ; n > 0 && s.pools[n-1].mean > p.mean; n-- {
			q := &s.pools[n-1]
			p.weight += q.weight
			p.mean += (q.mean - p.mean) * (q.weight / p.weight)
		}
		s.pools[n], n = p, n+1
	}
	k := 0
	for _, p := range s.pools[:n] {
		for ; k < p.end; k++ {
			values[k] = p.mean
		}
	}
}

// fall replaces values with the nearest falling ones.
func (s *smoother) fall(values, weights []float64) {
	for k := range values {
		values[k] = -values[k]
	}
	s.rise(values, weights)
	for k := range values {
		values[k] = max(-values[k], 0)
	}
}
