package network

import (
	"math"
	"strings"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// maxCities keeps the complete graph of a small file within 2 million edges.
const maxCities = 2000

// TSPLIB reads a symmetric TSPLIB file as a search on the complete graph,
// from city 1, with every city of weight 1.
func TSPLIB(src *source.File) (*minsumv1.Problem, error) {
	s := src.Scan()
	var (
		n              int
		metric, layout string
		places, shown  [][2]float64
		matrix         []float64
	)
	for s.NextRecord("") {
		key, value, _ := strings.Cut(string(s.Rest), ":")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch s.Rest = []byte(value); key {
		case "NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "EOF":
		case "TYPE":
			if !strings.HasPrefix(value, "TSP") {
				s.Failf("the type %s is not supported; a search needs a symmetric TSP", wording.Quote(value))
			}
		case "DIMENSION":
			if n > 0 {
				s.Failf("DIMENSION is given twice")
			} else if n = s.Count("the dimension"); n < 1 || n > maxCities {
				s.Failf("the dimension should be from 1 to %d, since every two cities get an edge, not %d", maxCities, n)
			}
		case "EDGE_WEIGHT_TYPE":
			if metric = value; metric != "EXPLICIT" && metrics[metric] == nil {
				s.Failf("the edge weight type %s is not supported", wording.Quote(value))
			}
		case "EDGE_WEIGHT_FORMAT":
			layout = value
		case "NODE_COORD_SECTION":
			places = readPlaces(s, n)
		case "DISPLAY_DATA_SECTION":
			shown = readPlaces(s, n)
		case "EDGE_WEIGHT_SECTION":
			matrix = readDistances(s, n, layout)
		default:
			s.Failf("%s is not a keyword that a search can use", wording.Quote(key))
		}
	}
	cost := func(u, v int) float64 { return metrics[metric](places[u], places[v]) }
	switch {
	case n == 0 || metric == "":
		s.Failf("the file lacks DIMENSION or EDGE_WEIGHT_TYPE")
	case metric == "EXPLICIT" && len(matrix) == n*n:
		cost = func(u, v int) float64 { return matrix[u*n+v] }
	case metric == "EXPLICIT" || len(places) != n:
		s.Failf("the file lacks the section with its coordinates or distances")
	}
	if !s.OK() {
		return nil, s.Err
	}
	vertices := build.Vertices(build.Numbers(n), nil)
	if shown == nil {
		shown = places
	}
	for i := range shown {
		if vertices[i].X, vertices[i].Y = &shown[i][0], &shown[i][1]; metric == "GEO" { // latitude comes first
			vertices[i].X, vertices[i].Y = vertices[i].Y, vertices[i].X
		}
	}
	return build.Search(vertices, completeEdges(n, cost), 0), nil
}

func readPlaces(s *source.Scanner, n int) [][2]float64 {
	if !s.OK() {
		return nil
	}
	places, given := make([][2]float64, n), make([]bool, n)
	for i := 0; i < n && s.OK(); i++ {
		if !s.NextRecord("") {
			s.Failf("the file ends after %d of %d cities", i, n)
		}
		city := s.Position("a city's number", n)
		if given[city] {
			s.Failf("city %d is given twice", city+1)
		}
		places[city], given[city] = [2]float64{s.Number("x"), s.Number("y")}, true
		s.EndLine()
	}
	return places
}

// readDistances returns an n × n matrix that is filled above its diagonal.
func readDistances(s *source.Scanner, n int, layout string) []float64 {
	s.Wrapped = true
	defer func() { s.Wrapped = false; s.EndLine() }()
	var upper bool // each row goes from the diagonal to the right
	switch strings.Replace(layout, "_DIAG", "", 1) {
	case "FULL_MATRIX":
		return readSquare(s, n, false)
	case "UPPER_ROW", "LOWER_COL":
		upper = true
	case "LOWER_ROW", "UPPER_COL":
	default:
		s.Failf("the edge weight format %s is not supported", wording.Quote(layout))
		return nil
	}
	matrix, diagonal := make([]float64, n*n), strings.Contains(layout, "_DIAG")
	for u := 0; u < n && s.OK(); u++ {
		for v := range n {
			if u == v && diagonal || u != v && upper == (u < v) {
				matrix[min(u, v)*n+max(u, v)] = s.Quantity("a distance")
			}
		}
	}
	return matrix
}

// metrics are TSPLIB's distance functions, with its rounding.
var metrics = map[string]func(a, b [2]float64) float64{
	"EUC_2D":  func(a, b [2]float64) float64 { return math.Round(math.Sqrt(squared(a, b))) },
	"CEIL_2D": func(a, b [2]float64) float64 { return math.Ceil(math.Sqrt(squared(a, b))) },
	"ATT":     func(a, b [2]float64) float64 { return math.Ceil(math.Sqrt(squared(a, b) / 10)) },
	"MAN_2D":  func(a, b [2]float64) float64 { return math.Round(math.Abs(a[0]-b[0]) + math.Abs(a[1]-b[1])) },
	"GEO":     geographic,
}

func squared(a, b [2]float64) float64 { return (a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) }

// geographic returns kilometres between places given as degrees.minutes.
func geographic(a, b [2]float64) float64 {
	const pi, radius = 3.141592, 6378.388 // as TSPLIB defines them
	radians := func(angle float64) float64 {
		degrees, minutes := math.Modf(angle)
		return pi * (degrees + 5*minutes/3) / 180
	}
	across := math.Cos(radians(a[1]) - radians(b[1]))
	difference, sum := math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
	return math.Floor(radius*math.Acos(min(1, ((1+across)*difference-(1-across)*sum)/2)) + 1)
}
