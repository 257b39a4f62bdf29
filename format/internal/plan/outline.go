package plan

// An Outline is the tree of a plan's rows. A row with children is a summary: no work of its own.
type Outline struct {
	parents []int32 // -1 for a row at the top; nil if all are
	// The rows below each are those of preorder from just after its own place up to its end.
	preorder, place, end []int32
}

// NewOutline returns the outline in which each row has a parent, or -1. The parents may be nil.
// If some row is its own ancestor, it returns that row instead.
func NewOutline(parents []int32) (o *Outline, loop int) {
	n := len(parents)
	o = &Outline{parents: parents, place: make([]int32, n), end: make([]int32, n)}
	firstChild, sibling := make([]int32, n+1), make([]int32, n) // each row as one more, so that 0 is the top or none
	for row := n - 1; row >= 0; row-- {
		sibling[row], firstChild[parents[row]+1] = firstChild[parents[row]+1], int32(row+1)
	}
	for row := firstChild[0] - 1; row >= 0; {
		o.place[row], o.preorder = int32(len(o.preorder)), append(o.preorder, row)
		next := firstChild[row+1]
		for ; next == 0 && row >= 0; row = parents[row] {
			o.end[row], next = int32(len(o.preorder)), sibling[row]
		}
		row = next - 1
	}
	for row := range n {
		if o.end[row] == 0 { // it was not reached, so a loop lies above it
			for range n {
				row = int(parents[row])
			}
			return nil, row
		}
	}
	return o, -1
}

// Parent returns that of a row, or -1.
func (o *Outline) Parent(row int) int {
	if o.parents == nil {
		return -1
	}
	return int(o.parents[row])
}

// IsSummary reports whether a row has children.
func (o *Outline) IsSummary(row int) bool { return o.parents != nil && o.end[row] > o.place[row]+1 }

// Holds reports whether a row lies below another.
func (o *Outline) Holds(above, row int) bool {
	return o.parents != nil && o.place[above] < o.place[row] && o.place[row] < o.end[above]
}

// Downward returns the rows with each parent before its children, or none if the outline is flat.
func (o *Outline) Downward() []int32 { return o.preorder }
