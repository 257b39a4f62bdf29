package roads

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/saved"
)

// Placements returns the edges of a map that was handed back, by their positions, which may have been edited.
func (l *Layer) Placements() (placements []saved.Placement, err error) {
	start := ""
	if l.byName[prefix+added[positionKey]] != nil {
		start = prefix
	}
	position, crew, name := l.byName[start+added[positionKey]], l.byName[start+added[crewKey]], l.byName[start+added[nameKey]]
	if position == nil || name == nil {
		return nil, l.Src.Errorf(0, "the lines have no %q and %q; an order is a map that --output geojson has written", added[positionKey], added[nameKey])
	}
	positions, err := l.amounts(position, amount.Weight, amount.Hint{})
	if err != nil {
		return nil, err
	}
	features, seen := []int(nil), map[string]bool{}
	for i := range position.All() {
		features = append(features, i)
	}
	slices.SortStableFunc(features, func(a, b int) int { return cmp.Compare(positions.Values[a], positions.Values[b]) })
	for _, i := range features {
		edge := string(name.text(i))
		if edge == "" {
			return nil, l.Errorf(i, "has a position and no %v; give it the name of its edge, as --output names prints it", name)
		} else if !seen[edge] { // else it is the road's other direction
			seen[edge], placements = true, append(placements, saved.Placement{Name: edge, Worker: string(idOf(crew.text(i))), Line: l.Features[i].Line})
		}
	}
	return placements, nil
}
