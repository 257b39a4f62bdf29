package cover

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/lists"
)

const absent = -1

// A lineup is an order of the items that gain something, with who gains what. It
// finds an item's best position in time linear in its elements and the positions,
// since a move is a series of swaps with a neighbour.
type lineup struct {
	*reduced
	order  []int32
	place  []int32   // each item's position, or absent
	gains  []float64 // by position
	spends []float64 // the costs, by position
	owner  []int32   // the first item that covers each element
	owned  []int32   // how many elements each item is first to cover
	users  [][]int32 // the items of the order that cover each element

	shared  []float64 // scratch by position, all zero between calls
	touched []int32   // the items whose gain a move has changed
	log     []move    // how to undo the moves since it was last emptied
	work    int
}

// A move puts an item at a position, counted with the item taken out, or nowhere.
type move struct{ item, to int32 }

func newLineup(r *reduced) *lineup {
	return &lineup{
		reduced: r, place: slices.Repeat([]int32{absent}, len(r.costs)), owned: make([]int32, len(r.costs)),
		owner: make([]int32, len(r.weights)), users: make([][]int32, len(r.weights)), shared: make([]float64, len(r.costs)+1),
	}
}

// load takes the items, in turn, that still gain something. Together they cover everything.
// If ctx ends, it returns false and the lineup is of no use.
func (l *lineup) load(ctx context.Context, items []int32) bool {
	for _, item := range l.order {
		l.place[item], l.owned[item] = absent, 0
	}
	for e := range l.users {
		l.users[e] = l.users[e][:0]
	}
	l.order, l.gains, l.spends = l.order[:0], l.gains[:0], l.spends[:0]
	for _, item := range lists.While(ctx, items) {
		set, gain := l.sets.Of(int(item)), 0.0
		for _, e := range set {
			if len(l.users[e]) == 0 {
				l.owner[e], gain = item, gain+l.weights[e]
				l.owned[item]++
			}
		}
		if l.work += 3 * len(set); gain > 0 {
			l.place[item] = int32(len(l.order))
			l.order, l.gains, l.spends = append(l.order, item), append(l.gains, gain), append(l.spends, l.costs[item])
			for _, e := range set {
				l.users[e] = append(l.users[e], item)
			}
		}
	}
	return ctx.Err() == nil
}

func (l *lineup) objective() float64 {
	objective, spent := 0.0, 0.0
	for i, gain := range l.gains {
		spent += l.spends[i]
		objective += spent * gain
	}
	l.work += len(l.gains)
	return objective
}

// second returns the item that would cover an element if its owner did not, or absent.
func (l *lineup) second(e int32) int32 {
	second, soonest := int32(absent), int32(len(l.order))
	for _, user := range l.users[e] {
		if user != l.owner[e] && l.place[user] < soonest {
			second, soonest = user, l.place[user]
		}
	}
	l.work += 4 + 2*len(l.users[e])
	return second
}

// sooner returns the best earlier position for an item, which may be absent, and
// the change in the objective. It considers only positions up to limit.
func (l *lineup) sooner(item, limit int32) (to int32, change float64) {
	at, gain := l.place[item], 0.0
	if at == absent {
		at = int32(len(l.order))
	} else {
		gain = l.gains[at]
	}
	set := l.sets.Of(int(item))
	for _, e := range set {
		l.shared[l.place[l.owner[e]]] += l.weights[e]
	}
	l.shared[at], to = 0, absent
	cost, sum := l.costs[item], 0.0
	for i := at - 1; i >= 0; i-- {
		gain += l.shared[i]
		l.shared[i] = 0
		if sum += cost*l.gains[i] - l.spends[i]*gain; i <= limit && (sum < change || to == absent) {
			to, change = i, sum
		}
	}
	l.work += 20 + 3*len(set) + 2*int(at)
	return to, change
}

// later does the same for the later positions of an item in the order. The
// position is absent if the item is best left out.
func (l *lineup) later(item int32) (to int32, change float64) {
	at, needed := l.place[item], false
	set := l.sets.Of(int(item))
	for _, e := range set {
		if l.owner[e] == item {
			if second := l.second(e); second != absent {
				l.shared[l.place[second]] += l.weights[e]
			} else {
				needed = true
			}
		}
	}
	to = at
	cost, gain, sum := l.costs[item], l.gains[at], 0.0
	for i := at + 1; int(i) < len(l.order); i++ {
		if sum += l.spends[i]*gain - cost*(l.gains[i]+l.shared[i]); sum < change {
			to, change = i, sum
		}
		gain -= l.shared[i]
		l.shared[i] = 0
	}
	if !needed && (sum <= change+1e-12*cost*l.gains[at] || l.owned[item] == 0) {
		to, change = absent, sum
	}
	l.work += 20 + len(set) + 2*(len(l.order)-int(at))
	return to, change
}

// apply makes a move and logs how to undo it.
func (l *lineup) apply(m move) {
	item, from := m.item, l.place[m.item]
	l.log = append(l.log, move{item, from})
	set := l.sets.Of(int(item))
	if from == absent {
		from = int32(len(l.order))
		l.order, l.gains, l.spends = append(l.order, item), append(l.gains, 0), append(l.spends, l.costs[item])
		for _, e := range set {
			l.users[e] = append(l.users[e], item)
		}
	}
	to := m.to
	if to == absent {
		to = int32(len(l.order) - 1)
	}
	rotate(l.order, from, to)
	rotate(l.gains, from, to)
	rotate(l.spends, from, to)
	for i := min(from, to); i <= max(from, to); i++ {
		l.place[l.order[i]] = i
	}
	for _, e := range set {
		if owner := l.owner[e]; owner != item && l.place[owner] > to {
			l.hand(e, item, owner)
		} else if owner == item && to > from {
			if second := l.second(e); second != absent && l.place[second] < to {
				l.hand(e, second, second)
			}
		}
	}
	if m.to == absent {
		l.order, l.gains, l.spends, l.place[item] = l.order[:to], l.gains[:to], l.spends[:to], absent
		for _, e := range set {
			users := l.users[e]
			users[slices.Index(users, item)] = users[len(users)-1]
			l.users[e] = users[:len(users)-1]
		}
	}
	l.work += 40 + 10*len(set) + 2*int(max(from-to, to-from))
}

// hand gives an element to a new owner, and notes the other party to the change.
func (l *lineup) hand(e, owner, other int32) {
	old := l.owner[e]
	l.gains[l.place[old]] -= l.weights[e]
	if l.owned[old]--; l.owned[old] == 0 {
		l.gains[l.place[old]] = 0
	}
	l.gains[l.place[owner]] += l.weights[e]
	l.owned[owner]++
	if l.owner[e] = owner; !slices.Contains(l.touched[max(0, len(l.touched)-32):], other) {
		l.touched = append(l.touched, other)
	}
}

// undo takes back the moves in the log.
func (l *lineup) undo() {
	for i := len(l.log) - 1; i >= 0; i-- {
		l.apply(l.log[i])
	}
	l.log, l.touched = l.log[:0], l.touched[:0]
}

// rotate moves one value of a list to another position.
func rotate[T any](list []T, from, to int32) {
	value := list[from]
	if from < to {
		copy(list[from:to], list[from+1:])
	} else {
		copy(list[to+1:from+1], list[to:])
	}
	list[to] = value
}
