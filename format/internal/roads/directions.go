package roads

import (
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// pairDirections makes one road of two links that run against each other. Those with the same
// shape and cost are paired first, so that parallel roads keep their own two directions.
func (n *network) pairDirections() error {
	oneWay, _ := n.Lines.pick("oneway", "oneway isoneway")
	directed, _ := n.Lines.pick("directed", "directed dirflag")
	says := func(p *property, l *link) bool {
		text := p.text(int(l.feature))
		set, _ := markOf(text)
		return set || p == oneWay && p != nil && tracker.Listed("t f ft tf", tracker.Key(string(text))) // Geofabrik's and Esri's codes
	}
	isDirected := func(l *link) bool { return n.Lines.Features[l.feature].Directed || says(directed, l) }
	type key struct {
		u, v  int32
		shape uint64
		cost  float64
	}
	var unequal, halfOpen, single tally
	pairs := 0
	for pass := range 3 {
		waiting := map[key][]int32{}
		for i := range n.links {
			l := &n.links[i]
			if l.paired || !isDirected(l) && (len(l.shape) == 0 || pass == 2) || pass == 2 && says(oneWay, l) {
				continue
			}
			var own key
			if own.u, own.v = l.ends(); pass < 2 {
				own.shape = fingerprint(l.shape)
			}
			if pass == 0 {
				own.cost = l.cost
			}
			opposite := key{own.v, own.u, own.shape, own.cost}
			if len(waiting[opposite]) == 0 {
				waiting[own] = append(waiting[own], int32(i))
				continue
			}
			l.twin, waiting[opposite] = waiting[opposite][0], waiting[opposite][1:]
			road := &n.links[l.twin]
			if pairs, l.paired, road.paired = pairs+1, true, true; road.open != l.open {
				if halfOpen.add(n.Lines, int(l.feature)); road.open {
					road.open, road.cost = false, l.cost
				}
				continue
			}
			const rounding = 1e-3 // two lengths of one road differ by less
			if !l.open && max(l.cost, road.cost) > (1+rounding)*min(l.cost, road.cost) {
				unequal.add(n.Lines, int(l.feature))
			}
			road.cost = min(road.cost, l.cost)
		}
	}
	for i := range n.links {
		if l := &n.links[i]; !l.paired && (isDirected(l) || says(oneWay, l)) && (i == 0 || n.links[i-1].feature != l.feature) {
			single.add(n.Lines, int(l.feature))
		}
	}
	if pairs > 0 {
		n.src.Notef(0, "the two directions of a road are one edge (%s)", wording.Counted(pairs, "road"))
	}
	halfOpen.warn("is blocked in one direction only, and is taken as blocked")
	unequal.warn("costs more one way than the other; the lesser cost is taken")
	single.warn("is one-way, which a search cannot state; crews may work along it from either end")
	for _, p := range []*property{oneWay, directed} {
		if p != nil {
			p.used = true
		}
	}
	return nil
}
