package source

import (
	"io"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// RoadOptions are those for a network.
type RoadOptions struct {
	RoadColumns     map[string]string // the property for each role, in lower case
	Places          *Stream
	Snap, Join      float64
	OpenValues      []string
	SkipUnreachable bool
	MapFlag         string // one that is set and that only a map has a use for, or ""
}

// A RoadOutcome is what a map yields besides its problem.
type RoadOutcome struct {
	IsMap      bool
	Shapes     *minsumv1.Shapes
	ItemLabels []string

	// If the options ask to keep the file, WriteMap hands it back as GeoJSON, unless NoMap says why not.
	WriteMap func(io.Writer, *minsumv1.Result) error
	NoMap    string
}
