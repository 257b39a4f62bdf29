// Package network reads graphs with lengths on their edges as searches: those of research, and maps.
package network

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/internal/suggest"
)

// SetRoot moves the root of a search, which is nil for other problems, to Options.Root: a name, or a position.
func SetRoot(src *source.File, search *minsumv1.SearchProblem) error {
	if search == nil {
		return src.Errorf(0, "--root is for a search, and this file holds another kind of problem")
	}
	name, names := src.Options.Root, api.Names(search.GetGraph().GetVertices())
	root := slices.Index(names, name)
	if at, ok := roads.ParseCoordinate(name); ok && root < 0 {
		least := math.Inf(1)
		for v, vertex := range search.GetGraph().GetVertices() {
			if distance := math.Hypot(vertex.GetX()-at.X, vertex.GetY()-at.Y); vertex.X != nil && vertex.Y != nil && distance < least {
				root, least = v, distance
			}
		}
		if root >= 0 {
			src.Notef(0, "the search starts at %s, the vertex nearest to %v", wording.Quote(cmp.Or(names[root], strconv.Itoa(root))), at)
		}
	}
	if root < 0 {
		return src.Errorf(0, "--root: no vertex is named %s.%s", wording.Quote(name), suggest.Nearest(name, names))
	}
	search.Root = uint32(root)
	return nil
}
