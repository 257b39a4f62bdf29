package graph

// A Partition is a union-find structure.
type Partition []int32

// NewPartition has each of n things in a part of its own.
func NewPartition(n int) Partition {
	p := make(Partition, n)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

// Find returns the thing that stands for the part of another.
func (p Partition) Find(i int32) int32 {
	for p[i] != i {
		p[i], i = p[p[i]], p[p[i]]
	}
	return i
}

// Join reports whether the two were apart.
func (p Partition) Join(a, b int32) bool {
	a, b = p.Find(a), p.Find(b)
	p[a] = b
	return a != b
}
