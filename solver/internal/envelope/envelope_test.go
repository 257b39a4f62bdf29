package envelope

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestArea(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		lines, l := make([]Line, rng.IntN(6)), Line{Rate: 0.2}
		for i := range lines {
			l = Line{l.Height + 3*rng.Float64() - 0.5, l.Rate + rng.ExpFloat64()}
			lines[i] = l
		}
		for _, width := range []float64{1, 0.001} {
			want := 0.0
			for t := 0.0; t < 100; t += width {
				top := 0.0
				for _, l := range lines {
					top = max(top, l.Height-l.Rate*t)
				}
				want += top * width
			}
			if got := Area(lines, width == 1); math.Abs(got-want) > 0.01 {
				t.Fatalf("%v at width %v: got %v, want %v", lines, width, got, want)
			}
		}
	}
}
