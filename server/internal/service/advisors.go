package service

import (
	"cmp"
	"crypto/sha256"
	"slices"
	"sync"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver/formula"
)

const (
	mostAdvisors = 64
	bytesPerNode = 32 // that an advisor holds; a formula's own bytes count at the same rate
)

// Advisors keeps the advisors of the formulas that were last asked about, with no more
// nodes in all than one diagram may have. The zero value is ready to use.
type Advisors struct {
	MostBytes int // if not 0, a further limit

	mu   sync.Mutex
	kept []keptAdvisor // the latest first
}

type keptAdvisor struct {
	key     advisorKey
	advisor *formula.Advisor
	nodes   int
}

type advisorKey struct {
	formula   [sha256.Size]byte
	mostNodes int
}

// get returns the advisor of a formula, from build unless it is kept. A nil receiver keeps none.
func (a *Advisors) get(f *minsumv1.FormulaProblem, mostNodes int, build func() (*formula.Advisor, error)) (*formula.Advisor, error) {
	wire, err := proto.MarshalOptions{Deterministic: true}.Marshal(f)
	if a == nil || err != nil {
		return build()
	}
	entry := keptAdvisor{key: advisorKey{sha256.Sum256(wire), cmp.Or(mostNodes, formula.DefaultMaxNodes)}}
	if entry.advisor = a.find(entry.key); entry.advisor == nil {
		if entry.advisor, err = build(); err != nil {
			return nil, err
		}
	}
	entry.nodes = entry.advisor.Nodes() + len(wire)/bytesPerNode
	a.keep(entry)
	return entry.advisor, nil
}

func (a *Advisors) find(key advisorKey) *formula.Advisor {
	a.mu.Lock()
	defer a.mu.Unlock()
	if i := slices.IndexFunc(a.kept, func(k keptAdvisor) bool { return k.key == key }); i >= 0 {
		return a.kept[i].advisor
	}
	return nil
}

// keep puts an entry first, and drops those that then no longer fit.
func (a *Advisors) keep(entry keptAdvisor) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.kept = slices.Insert(slices.DeleteFunc(a.kept, func(k keptAdvisor) bool { return k.key == entry.key }), 0, entry)
	room, count := entry.key.mostNodes, 0
	if a.MostBytes > 0 {
		room = min(room, a.MostBytes/bytesPerNode)
	}
	a.kept = slices.DeleteFunc(a.kept, func(k keptAdvisor) bool {
		if k.nodes > room || count == mostAdvisors {
			return true
		}
		room, count = room-k.nodes, count+1
		return false
	})
}
