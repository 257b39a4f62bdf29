package published

import (
	"strings"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// SearchPrecision is the relative precision of the published values of searches.
const SearchPrecision = 1e-5

// Search reads the search that a value is for, with all weights 1 if it is an unweighted one.
func Search(tb testing.TB, v Value) *minsumv1.Problem {
	tb.Helper()
	problem := Problem(tb, v.File)
	if strings.HasSuffix(v.Quantity, "unweighted") {
		for _, vertex := range problem.GetSearch().GetGraph().GetVertices() {
			vertex.Weight = nil
		}
	}
	return problem
}
