// Package network reads graphs with lengths on their edges as searches.
package network

import (
	"slices"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/suggest"
)

// SetRoot moves the root of a search, which is nil for other problems, to Options.Root.
func SetRoot(src *source.File, search *minsumv1.SearchProblem) error {
	if search == nil {
		return src.Errorf(0, "--root is for a search, and this file holds another kind of problem")
	}
	var names []string
	for _, vertex := range search.GetGraph().GetVertices() {
		names = append(names, vertex.GetName())
	}
	name := src.Options.Root
	root := slices.Index(names, name)
	if root < 0 {
		return src.Errorf(0, "--root: no vertex is named %s.%s", wording.Quote(name), suggest.Nearest(name, names))
	}
	search.Root = uint32(root)
	return nil
}
