package build

import minsumv1 "github.com/minsum/minsum/gen/minsum/v1"

// Vertices returns vertices with these names. The weights may be nil.
func Vertices(names []string, weights []float64) []*minsumv1.Graph_Vertex {
	vertices := Messages[minsumv1.Graph_Vertex](len(names))
	for i, name := range names {
		vertices[i].Name, vertices[i].Weight = name, Optional(weights, i)
	}
	return vertices
}

// Search returns the search of a graph from a root.
func Search(vertices []*minsumv1.Graph_Vertex, edges []*minsumv1.Graph_Edge, root uint32) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Search{Search: &minsumv1.SearchProblem{
		Graph: &minsumv1.Graph{Vertices: vertices, Edges: edges}, Root: root,
	}}}
}

// Coloring returns the colouring of a graph.
func Coloring(vertices []*minsumv1.Graph_Vertex, edges []*minsumv1.Graph_Edge) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Coloring{Coloring: &minsumv1.ColoringProblem{
		Graph: &minsumv1.Graph{Vertices: vertices, Edges: edges},
	}}}
}

// Edges returns an edge for each pair of ends. The costs may be nil.
func Edges(ends [][2]uint32, costs []float64) []*minsumv1.Graph_Edge {
	edges := Messages[minsumv1.Graph_Edge](len(ends))
	for i, pair := range ends {
		edges[i].U, edges[i].V, edges[i].Cost = pair[0], pair[1], Optional(costs, i)
	}
	return edges
}
