package prices

import "slices"

// lanes is how many periods the inner loops handle at once.
const lanes = 8

// A table has a line of stride numbers, one per period, for each row or item.
type table struct {
	stride int
	cells  []float64
}

func (g grid) newTable(lines int) table { return table{g.stride, make([]float64, lines*g.stride)} }

// newSpanTable has room for an item's spans in each line.
func (g grid) newSpanTable(lines int) table {
	return table{2 * g.periods, make([]float64, lines*2*g.periods)}
}

// resize keeps a table's first lines, in the same memory if that will do, and clears the others.
func (t *table) resize(kept, lines int) {
	t.cells = slices.Grow(t.cells[:kept*t.stride], (lines-kept)*t.stride)[:lines*t.stride]
	clear(t.cells[kept*t.stride:])
}

func (t table) line(i int) []float64 { return t.cells[i*t.stride:][:t.stride] }

// addLines adds sign times the sum of some lines to sum.
func (t table) addLines(sum []float64, lines []int32, sign float64) {
	if len(lines) == 0 {
		return
	}
	for k := 0; k < t.stride; k += lanes {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for _, i := range lines {
			v := (*[lanes]float64)(t.cells[int(i)*t.stride+k:])
			s0, s1, s2, s3, s4, s5, s6, s7 = s0+v[0], s1+v[1], s2+v[2], s3+v[3], s4+v[4], s5+v[5], s6+v[6], s7+v[7]
		}
		out := (*[lanes]float64)(sum[k:])
		for j, s := range [lanes]float64{s0, s1, s2, s3, s4, s5, s6, s7} {
			out[j] += sign * s
		}
	}
}
