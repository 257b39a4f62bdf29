package roads

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"

	"github.com/minsum/minsum/format/internal/tracker"
)

// A Point is a longitude and a latitude in degrees, unless its map is planar.
type Point struct{ X, Y float64 }

// earthRadius is the mean one of WGS 84, in metres. A length on that sphere is within 0.6% of the ellipsoid's.
const earthRadius = 6_371_008.8

// IsOnGlobe reports whether a point can be a longitude and a latitude.
func (p Point) IsOnGlobe() bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

// OffGlobe returns what to say of a feature with a point that is not on the globe.
func (p Point) OffGlobe() string {
	cure := "save the layer in WGS 84 (EPSG:4326), as ogr2ogr -t_srs EPSG:4326 does"
	if (Point{p.Y, p.X}).IsOnGlobe() {
		cure = "the longitude comes first"
	}
	return fmt.Sprintf("has the coordinates %v, which are not longitude and latitude; %s", p, cure)
}

func (p Point) String() string {
	return strconv.FormatFloat(p.X, 'g', 10, 64) + "," + strconv.FormatFloat(p.Y, 'g', 10, 64)
}

func (p Point) latLng() s2.LatLng { return s2.LatLngFromDegrees(p.Y, p.X) }

func metres(angle s1.Angle) float64 { return angle.Radians() * earthRadius }

// distance is in metres, or in the unit of a planar map.
func (m *Map) distance(a, b Point) float64 {
	if m.Planar != "" {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	return metres(a.latLng().Distance(b.latLng()))
}

// A spot is a point to 7 decimals, which is a centimetre and all that OpenStreetMap keeps.
type spot struct{ x, y int64 }

const spotsPerDegree = 1e7

func (p Point) spot() spot {
	if p.X == -180 { // where a line that crosses that meridian is cut
		p.X = 180
	}
	return spot{int64(math.Round(p.X * spotsPerDegree)), int64(math.Round(p.Y * spotsPerDegree))}
}

// fingerprint is the same for a line and its reverse, and 0 for no line.
func fingerprint(line []Point) (sum uint64) {
	for _, p := range line {
		s := p.spot()
		mixed := uint64(s.x)*0x9e3779b97f4a7c15 + uint64(s.y) + 1 // the constants are SplitMix64's
		mixed = (mixed ^ mixed>>30) * 0xbf58476d1ce4e5b9
		sum += mixed ^ mixed>>27
	}
	return sum
}

// Centre returns the middle of an outline on the globe.
func Centre(outline []Point) Point {
	line := make(s2.Polyline, len(outline))
	for i, p := range outline {
		line[i] = s2.PointFromLatLng(p.latLng())
	}
	if centre := line.Centroid(); centre.Norm() > 0 {
		return pointOf(centre)
	}
	return outline[0]
}

func pointOf(p s2.Point) Point {
	at := s2.LatLngFromPoint(p)
	return Point{math.Round(at.Lng.Degrees()*spotsPerDegree) / spotsPerDegree, math.Round(at.Lat.Degrees()*spotsPerDegree) / spotsPerDegree}
}

// Axis returns "x" or "y" if a header is that of a coordinate, or "".
func Axis(header string) string {
	switch key := tracker.Key(header); {
	case tracker.Listed("x xcoord lon lng long longitude", key):
		return "x"
	case tracker.Listed("y ycoord lat latitude", key):
		return "y"
	}
	return ""
}

// SetPoint gives the last feature its position, unless both coordinates are blank.
func (l *Layer) SetPoint(x, y []byte) error {
	if len(x)+len(y) == 0 {
		return nil
	}
	comma, point, last := []byte(","), []byte("."), len(l.Features)-1
	p, ok := ParsePoint(bytes.Replace(x, comma, point, 1), bytes.Replace(y, comma, point, 1))
	if l.Features[last].Parts = [][]Point{{p}}; !ok {
		return l.Errorf(last, "has the coordinates %.40q and %.40q, which are not two numbers", x, y)
	}
	return nil
}

// SetWKT gives the last feature a line in well-known text, unless that is blank.
func (l *Layer) SetWKT(text []byte) error {
	if len(text) == 0 {
		return nil
	}
	line, err := parseWKT(text)
	if last := len(l.Features) - 1; err != nil {
		return l.Errorf(last, "%v", err)
	} else if line != nil {
		l.Features[last].Parts = [][]Point{line}
	}
	return nil
}

// CheckOnGlobe refuses a layer with a point that is not a longitude and a latitude.
func (l *Layer) CheckOnGlobe() error {
	for i, f := range l.Features {
		for _, part := range f.Parts {
			if k := slices.IndexFunc(part, func(p Point) bool { return !p.IsOnGlobe() }); k >= 0 {
				return l.Errorf(i, "%s", part[k].OffGlobe())
			}
		}
	}
	return nil
}

// parseWKT reads a LINESTRING in well-known text, or a MULTILINESTRING as one line. Heights are dropped.
func parseWKT(text []byte) (line []Point, err error) {
	kind, body, _ := bytes.Cut(text, []byte("("))
	if kind = bytes.ToUpper(kind); bytes.HasSuffix(bytes.TrimSpace(kind), []byte("LINESTRING EMPTY")) {
		return nil, nil
	} else if !bytes.Contains(kind, []byte("LINESTRING")) || !bytes.HasSuffix(bytes.TrimSpace(body), []byte(")")) {
		return nil, errors.New("has a geometry that is not a line such as LINESTRING (13.40 52.52, 13.41 52.53)")
	}
	for position := range bytes.SplitSeq(body, []byte(",")) {
		words := bytes.Fields(bytes.Trim(position, "() \t\n"))
		p, ok := Point{}, len(words) >= 2 && len(words) <= 4
		if ok {
			p, ok = ParsePoint(words[0], words[1])
		}
		if !ok {
			return nil, fmt.Errorf("has %.40q in its geometry, which is not two coordinates", bytes.TrimSpace(position))
		}
		line = append(line, p)
	}
	if len(line) < 2 {
		return nil, errors.New("has a line of fewer than two points")
	}
	return line, nil
}

// ParsePoint reads two coordinates.
func ParsePoint(x, y []byte) (p Point, ok bool) {
	const farthest = 1e11 // beyond any projection, even in millimetres
	var errX, errY error
	p.X, errX = strconv.ParseFloat(string(bytes.TrimSpace(x)), 64)
	p.Y, errY = strconv.ParseFloat(string(bytes.TrimSpace(y)), 64)
	return p, errX == nil && errY == nil && math.Abs(p.X) < farthest && math.Abs(p.Y) < farthest
}
