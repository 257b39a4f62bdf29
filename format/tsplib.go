package format

import (
	"math"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// maxCities keeps the complete graph of a small file within 2 million edges.
const maxCities = 2000

// readTSPLIB reads a symmetric TSPLIB file as a search on the complete graph,
// from city 1, with every city of weight 1.
func readTSPLIB(src *source) (*minsumv1.Problem, error) {
	s := &scanner{source: src}
	var (
		n              int
		metric, layout string
		places, shown  [][2]float64
		matrix         []float64
	)
	for s.nextRecord("") {
		key, value, _ := strings.Cut(string(s.rest), ":")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch s.rest = []byte(value); key {
		case "NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "EOF":
		case "TYPE":
			if !strings.HasPrefix(value, "TSP") {
				s.failf("the type %s is not supported; a search needs a symmetric TSP", quote(value))
			}
		case "DIMENSION":
			if n > 0 {
				s.failf("DIMENSION is given twice")
			} else if n = s.count("the dimension"); n < 1 || n > maxCities {
				s.failf("the dimension should be from 1 to %d, since every two cities get an edge, not %d", maxCities, n)
			}
		case "EDGE_WEIGHT_TYPE":
			if metric = value; metric != "EXPLICIT" && metrics[metric] == nil {
				s.failf("the edge weight type %s is not supported", quote(value))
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
			s.failf("%s is not a keyword that a search can use", quote(key))
		}
	}
	cost := func(u, v int) float64 { return metrics[metric](places[u], places[v]) }
	switch {
	case n == 0 || metric == "":
		s.failf("the file lacks DIMENSION or EDGE_WEIGHT_TYPE")
	case metric == "EXPLICIT" && len(matrix) == n*n:
		cost = func(u, v int) float64 { return matrix[u*n+v] }
	case metric == "EXPLICIT" || len(places) != n:
		s.failf("the file lacks the section with its coordinates or distances")
	}
	if !s.ok() {
		return nil, s.err
	}
	vertices := numberedVertices(n, nil)
	if shown == nil {
		shown = places
	}
	for i := range shown {
		if vertices[i].X, vertices[i].Y = &shown[i][0], &shown[i][1]; metric == "GEO" { // latitude comes first
			vertices[i].X, vertices[i].Y = vertices[i].Y, vertices[i].X
		}
	}
	return searchProblem(vertices, completeEdges(n, cost), 0), nil
}

func readPlaces(s *scanner, n int) [][2]float64 {
	if !s.ok() {
		return nil
	}
	places, given := make([][2]float64, n), make([]bool, n)
	for i := 0; i < n && s.ok(); i++ {
		if !s.nextRecord("") {
			s.failf("the file ends after %d of %d cities", i, n)
		}
		city := s.position("a city's number", n)
		if given[city] {
			s.failf("city %d is given twice", city+1)
		}
		places[city], given[city] = [2]float64{s.number("x"), s.number("y")}, true
		s.endLine()
	}
	return places
}

// readDistances returns an n × n matrix that is filled above its diagonal.
func readDistances(s *scanner, n int, layout string) []float64 {
	s.wrapped = true
	defer func() { s.wrapped = false; s.endLine() }()
	var upper bool // each row goes from the diagonal to the right
	switch strings.Replace(layout, "_DIAG", "", 1) {
	case "FULL_MATRIX":
		return readSquare(s, n, false)
	case "UPPER_ROW", "LOWER_COL":
		upper = true
	case "LOWER_ROW", "UPPER_COL":
	default:
		s.failf("the edge weight format %s is not supported", quote(layout))
		return nil
	}
	matrix, diagonal := make([]float64, n*n), strings.Contains(layout, "_DIAG")
	for u := 0; u < n && s.ok(); u++ {
		for v := range n {
			if u == v && diagonal || u != v && upper == (u < v) {
				matrix[min(u, v)*n+max(u, v)] = s.quantity("a distance")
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
