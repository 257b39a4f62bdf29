package render

import (
	"fmt"
	"math"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
)

// mostNamed is how many of a subset's items its row names, unless all are asked for.
const mostNamed = 8

// Step returns the row of a greedy step, with the headings above the first. Rows are
// printed as they come, so the columns have fixed widths and the subset stands last.
func (s Screen) Step(file *minsumv1.ConvertResponse, step *minsumv1.Step) string {
	const layout = "%5v  %16s  %12s  %s"
	w, items := words.For(file), &minsumv1.Result{Order: step.GetItems(), Names: step.GetNames()}
	var names []string
	for i := range step.GetItems() {
		if i == mostNamed && !s.All {
			names = append(names, fmt.Sprintf("and %d more", len(step.GetItems())-i))
			break
		}
		names = append(names, labelAt(items, i))
	}
	density := "free"
	if !math.IsInf(step.GetMarginalDensity(), 1) {
		density = Number(step.GetMarginalDensity() / w.Shown(1))
	}
	row := fmt.Sprintf(layout, step.GetNumber(), density, Number(w.Shown(step.GetRunningCost())), strings.Join(names, ", "))
	if step.GetNumber() == 1 {
		return s.style(bold, fmt.Sprintf(layout, "step", "marginal density", "running cost", "subset")) + "\n" + row
	}
	return row
}
