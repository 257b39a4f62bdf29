package coloring

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/lists"
)

// none is the colour of a vertex that has none.
const none = -1

// blank returns the colours of n vertices that have none.
func blank(n int) []int32 { return slices.Repeat([]int32{none}, n) }

// paint gives some vertices a colour.
func paint(colours, vertices []int32, colour int32) {
	for _, v := range vertices {
		colours[v] = colour
	}
}

// firstFit gives each vertex in turn the lowest colour, from 0, that no earlier
// neighbour has. It returns each vertex's colour.
func firstFit(g *network, order []int) []int32 {
	colours := blank(g.len())
	takenFor := make([]int32, g.len()+1) // shifted by one, for the uncoloured
	for _, v := range order {
		mark := int32(v) + 1
		for _, u := range g.around(int32(v)) {
			takenFor[colours[u]+1] = mark
		}
		c := int32(0)
		for takenFor[c+1] == mark {
			c++
		}
		colours[v] = c
	}
	return colours
}

// classes returns the vertices of each colour, in rising order.
func classes(colours []int32) lists.Lists {
	if len(colours) == 0 {
		return lists.Lists{}
	}
	return lists.Group(int(slices.Max(colours))+1, func(add func(list, value int)) {
		for v, c := range colours {
			add(int(c), v)
		}
	})
}

// byColour returns an order whose first-fit colouring gives no vertex a higher
// colour than it has here.
func byColour(colours []int32) []int {
	order, all := make([]int, 0, len(colours)), classes(colours)
	for c := range all.Len() {
		for _, v := range all.Of(c) {
			order = append(order, int(v))
		}
	}
	return order
}
