package format

import (
	"slices"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/suggest"
)

// namedVertices returns vertices with these names. The weights may be nil.
func namedVertices(names []string, weights []float64) []*minsumv1.Graph_Vertex {
	vertices := messages[minsumv1.Graph_Vertex](len(names))
	for i, name := range names {
		vertices[i].Name, vertices[i].Weight = name, optional(weights, i)
	}
	return vertices
}

// numberedVertices returns n vertices named by their number. The weights may be nil.
func numberedVertices(n int, weights []float64) []*minsumv1.Graph_Vertex {
	return namedVertices(numbers(n), weights)
}

// completeEdges returns an edge between every two of n vertices, with u < v.
func completeEdges(n int, cost func(u, v int) float64) []*minsumv1.Graph_Edge {
	edges, costs, i := messages[minsumv1.Graph_Edge](n*(n-1)/2), make([]float64, n*(n-1)/2), 0
	for u := range n {
		for v := u + 1; v < n; v++ {
			costs[i] = cost(u, v)
			edges[i].U, edges[i].V, edges[i].Cost = uint32(u), uint32(v), &costs[i]
			i++
		}
	}
	return edges
}

func searchProblem(vertices []*minsumv1.Graph_Vertex, edges []*minsumv1.Graph_Edge, root uint32) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Search{Search: &minsumv1.SearchProblem{
		Graph: &minsumv1.Graph{Vertices: vertices, Edges: edges}, Root: root,
	}}}
}

func coloringProblem(vertices []*minsumv1.Graph_Vertex, edges []*minsumv1.Graph_Edge) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Coloring{Coloring: &minsumv1.ColoringProblem{
		Graph: &minsumv1.Graph{Vertices: vertices, Edges: edges},
	}}}
}

// edgesBetween returns an edge for each pair of ends. The costs may be nil.
func edgesBetween(ends [][2]uint32, costs []float64) []*minsumv1.Graph_Edge {
	edges := messages[minsumv1.Graph_Edge](len(ends))
	for i, pair := range ends {
		edges[i].U, edges[i].V, edges[i].Cost = pair[0], pair[1], optional(costs, i)
	}
	return edges
}

// setRoot moves the root of a search, which is nil for other problems, to Options.Root.
func setRoot(src *source, search *minsumv1.SearchProblem) error {
	if search == nil {
		return src.errorf(0, "--root is for a search, and this file holds another kind of problem")
	}
	var names []string
	for _, vertex := range search.GetGraph().GetVertices() {
		names = append(names, vertex.GetName())
	}
	name := src.options.Root
	root := slices.Index(names, name)
	if root < 0 {
		return src.errorf(0, "--root: no vertex is named %s.%s", quote(name), suggest.Nearest(name, names))
	}
	search.Root = uint32(root)
	return nil
}
