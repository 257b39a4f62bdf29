package network

import (
	"cmp"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Table reads any table, and completes the map if it is one of roads.
func Table(src *source.File) (*minsumv1.Problem, error) {
	return table.Read(src, func(m *roads.Map) (*minsumv1.Problem, error) { return search(src, m) })
}

// search adds the side files to a map, and returns its search.
func search(src *source.File, m *roads.Map) (*minsumv1.Problem, error) {
	m.Weigh = func(names *intern.Table) ([]float64, error) { return table.VertexWeights(src, names) }
	if file := src.Options.Places; file != nil {
		places, err := sidePlaces(src, *file)
		if err != nil {
			return nil, source.Place(file.Name, err)
		}
		m.Places = append(m.Places, places)
	}
	// A format that does not name its system may have any. What has been read as GeoJSON is on the globe.
	for _, l := range append([]*roads.Layer{m.Lines, cmp.Or(m.Nodes, m.Lines)}, m.Places...) {
		if err := l.CheckOnGlobe(); err != nil && src.Outcome.Format == "geojson" {
			return nil, err
		} else if err != nil && m.Planar == "" {
			m.Planar = source.Place(src.Name, err).Message
		}
	}
	return m.Search()
}

// sidePlaces reads the points of a GeoJSON file, or the rows of a table.
func sidePlaces(main *source.File, file source.Stream) (*roads.Layer, error) {
	src, err := main.OpenSide(file)
	if err != nil {
		return nil, err
	}
	o := main.Options
	src.Options.Keep, src.Options.RoadColumns, src.Options.IgnoreColumns = o.Keep, o.RoadColumns, o.IgnoreColumns
	defer src.WarnOfGuess()
	if src.Workbook != nil {
		return table.Places(src)
	} else if head, err := src.Head(); err != nil {
		return nil, err
	} else if !IsGeoJSON(head) {
		return table.Places(src)
	}
	g, err := readGeoJSON(src)
	switch {
	case err != nil:
		return nil, err
	case len(g.lines.Features) > 0 && len(g.lines.Features[0].Parts) == 0:
		return nil, g.lines.Errorf(0, "has no geometry; give it a point")
	case len(g.lines.Features) > 0:
		return nil, g.lines.Errorf(0, "is a line, and --places takes points and areas; put it in the file of the lines")
	case len(g.places.Features) == 0:
		return nil, src.Errorf(0, "the file has no points")
	}
	return g.places, nil
}
