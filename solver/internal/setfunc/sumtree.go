package setfunc

// A sumTree is a segment tree of a set's values. It never subtracts, so it does not
// drift, and a huge value leaves no trace once it is gone.
type sumTree struct {
	values []float64
	sums   []float64 // node i is the sum of nodes 2i and 2i+1; the items are the last half
}

func newSumTree(values []float64, full bool) sumTree {
	n := len(values)
	t := sumTree{values, make([]float64, 2*n)}
	if full {
		copy(t.sums[n:], values)
		for i := n - 1; i > 0; i-- {
			t.sums[i] = t.sums[2*i] + t.sums[2*i+1]
		}
	}
	return t
}

func (t *sumTree) flip(item int, present bool) {
	sum, i := t.values[item], len(t.values)+item
	if present {
		sum = 0
	}
	for ; i > 0; i /= 2 {
		t.sums[i] = sum
		sum += t.sums[i^1]
	}
}

// without returns the sum over the other items of the set.
func (t *sumTree) without(item int, present bool) float64 {
	if !present {
		return t.sums[1]
	}
	sum := 0.0
	for i := len(t.values) + item; i > 1; i /= 2 {
		sum += t.sums[i^1]
	}
	return sum
}
