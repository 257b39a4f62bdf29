package search

import (
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/solver/internal/family"
)

func vertexName(names family.Names, v int) string {
	if name := names.At(v); name != "" {
		return name
	}
	return strconv.Itoa(v)
}

func (m *model) vertexName(v uint32) string { return vertexName(m.names, int(v)) }

func (m *model) plainName(edge int) string {
	return m.vertexName(m.links[edge].U) + "-" + m.vertexName(m.links[edge].V)
}

// edgeName names an edge after its ends. Of the edges that would share a name,
// all but the cheapest add their position.
func (m *model) edgeName(edge int) string {
	m.namesOnce.Do(m.findNamesakes)
	if m.suffixed[edge] {
		return m.plainName(edge) + "#" + strconv.Itoa(edge)
	}
	return m.plainName(edge)
}

func (m *model) findNamesakes() {
	m.suffixed = map[int]bool{}
	// cheaper returns the edge that keeps the name.
	cheaper := func(earlier, later int) int {
		if m.links[later].Cost < m.links[earlier].Cost {
			earlier, later = later, earlier
		}
		if later != earlier {
			m.suffixed[later] = true
		}
		return earlier
	}
	// Where a name holds a hyphen or may be another vertex's position, edges with
	// different ends can be namesakes too.
	mixed := m.names.Lookup() != nil && slices.Contains(m.names, "")
	if mixed || slices.ContainsFunc(m.names, func(name string) bool { return strings.Contains(name, "-") }) {
		keepers := make(map[string]int, len(m.links))
		for edge := range m.links {
			name := m.plainName(edge)
			if keeper, taken := keepers[name]; taken {
				keepers[name] = cheaper(keeper, edge)
			} else {
				keepers[name] = edge
			}
		}
		return
	}
	keepers := make([]int32, len(m.weights)) // by the second end, from 1
	for u := range m.weights {
		for _, edge := range m.incident.Of(u) {
			if link := m.links[edge]; int(link.U) == u {
				if keeper := keepers[link.V] - 1; keeper != none && int(m.links[keeper].U) == u {
					edge = int32(cheaper(int(keeper), int(edge)))
				}
				keepers[link.V] = edge + 1
			}
		}
	}
}
