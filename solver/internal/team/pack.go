package team

import (
	"context"

	"github.com/minsum/minsum/solver/internal/queue"
)

// pack lists a chain on lanes that are chosen to end in time. A group is one parcel,
// and so is any other item. The first parcels of the chain go where they start
// soonest. The rest go longest first to the lane with the least load, which is the
// rule of Graham (1969), "Bounds on multiprocessing timing anomalies". Halving finds
// about how many may keep to the chain.
func (m *Model) pack(ctx context.Context, chain []int) schedule {
	type parcel struct {
		size float64
		lane int32
	}
	var parcels []parcel
	fixed, parcelOf := newFreeTree(m.available), make([]int, len(chain))
	ofGroup := make([]int, m.groups) // from 1
	for i, item := range chain {
		it := &m.items[item]
		switch {
		case it.lane != none:
			fixed.set(it.lane, fixed.at(it.lane)+it.duration)
			continue
		case it.group != none && ofGroup[it.group] > 0:
			parcelOf[i] = ofGroup[it.group] - 1
		default:
			if parcelOf[i], parcels = len(parcels), append(parcels, parcel{}); it.group != none {
				ofGroup[it.group] = len(parcels)
			}
		}
		parcels[parcelOf[i]].size += it.duration
	}
	longest := queue.Ranked(ctx, len(parcels), func(p int) float64 { return parcels[p].size })
	deal := func(kept int) (fits bool) {
		loads, end := append(freeTree(nil), fixed...), 0.0
		put := func(p *parcel) {
			p.lane = loads.first(0)
			loads.set(p.lane, loads.at(p.lane)+p.size)
			end = max(end, loads.at(p.lane))
		}
		for p := range kept {
			put(&parcels[p])
		}
		for _, p := range longest {
			if p >= kept {
				put(&parcels[p])
			}
		}
		return end*(1+rounding) <= m.finishBy
	}
	fitting := 0
	for beyond := len(parcels) + 1; fitting+1 < beyond; {
		if middle := (fitting + beyond) / 2; deal(middle) {
			fitting = middle
		} else {
			beyond = middle
		}
	}
	deal(fitting)
	lanes := make([]int32, len(chain))
	for i, item := range chain {
		if lanes[i] = m.items[item].lane; lanes[i] == none {
			lanes[i] = parcels[parcelOf[i]].lane
		}
	}
	return m.list(chain, lanes, m.available)
}
