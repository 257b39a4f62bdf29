package closure

import "github.com/minsum/minsum/solver/internal/lists"

// tarjan is the scratch space of Ties.
type tarjan struct {
	number, low []int32
	open        []int32
	path        []frame
}

type frame struct{ node, next int32 }

// Ties splits nodes that the last solve left without excess or deficit into the
// smallest groups that a best set must take or leave whole. A group comes after
// those that it requires, and otherwise in the order of the nodes.
//
// The groups are the strong components of the residual graph. See Picard and
// Queyranne (1980), "On the structure of all minimum cuts in a network".
func (n *Network) Ties(nodes []int32) lists.Lists {
	n.focus(nodes)
	t := &n.tarjan
	if t.number == nil {
		t.number, t.low = make([]int32, len(n.label)), make([]int32, len(n.label))
	}
	for _, v := range nodes {
		t.number[v] = 0
	}
	var groups lists.Lists
	count := int32(0)
	enter := func(v int32) {
		count++
		t.number[v], t.low[v] = count, count
		t.open, t.path = append(t.open, v), append(t.path, frame{node: v})
	}
	for _, root := range nodes {
		if t.number[root] != 0 {
			continue
		}
		for enter(root); len(t.path) > 0; {
			top := &t.path[len(t.path)-1]
			v := top.node
			if u, more := n.residual(v, int(top.next)); more {
				if top.next++; u == none || n.label[u] == outside {
					continue
				}
				if t.number[u] == 0 {
					enter(u)
				} else {
					t.low[v] = min(t.low[v], t.number[u])
				}
				continue
			}
			if t.path = t.path[:len(t.path)-1]; t.low[v] < t.number[v] {
				parent := t.path[len(t.path)-1].node
				t.low[parent] = min(t.low[parent], t.low[v])
				continue
			}
			start := len(t.open)
			for start > 0 && t.number[t.open[start-1]] >= t.number[v] {
				start--
				n.label[t.open[start]] = outside
			}
			groups.Append(t.open[start:])
			t.open = t.open[:start]
		}
	}
	return groups
}

// residual returns where a node's i-th arc leads, or none if it has no room. It must be
// asked in turn: for the requirements, then the parent, then the children.
func (n *Network) residual(v int32, i int) (to int32, exists bool) {
	requires, x := n.requires.Of(int(v)), &n.forest[v]
	switch {
	case i < len(requires):
		return requires[i], true
	case i == len(requires):
		x.arc = x.child
		return x.parent, true
	case x.arc == none:
		return none, false
	}
	child := x.arc
	if x.arc = n.forest[child].next; n.forest[child].mass == 0 {
		return none, true
	}
	return child, true
}
