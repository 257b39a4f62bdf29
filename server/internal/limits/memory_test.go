package limits_test

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server/internal/problems"
	"github.com/minsum/minsum/server/internal/service"
)

// A ledger grants every claim, unless it is stingy and the claim is optional. It notes the most that it held.
type ledger struct {
	stingy     bool
	mu         sync.Mutex
	held, most int
}

func (l *ledger) add(bytes int) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.held += bytes
	l.most = max(l.most, l.held)
	return l.held
}

func (l *ledger) Need(_ context.Context, bytes int) bool { l.add(bytes); return true }
func (l *ledger) Want(bytes int) bool                    { return !l.stingy && l.Need(context.Background(), bytes) }
func (l *ledger) Return(bytes int)                       { l.add(-bytes) }
func (l *ledger) Held() int                              { return l.add(0) }

// weigh decodes a request and works on it. It reports the most that was live as a share of the estimate with its claims.
func weigh[M proto.Message](b *testing.B, stingy bool, request M, work func(context.Context, M) error) {
	wire, _ := proto.Marshal(request)
	request = request.ProtoReflect().New().Interface().(M)
	estimate, err := defaults.Count(b.Context(), wire, request)
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	live := func() int {
		metrics.Read(sample)
		return int(sample[0].Value.Uint64())
	}
	defer debug.SetGCPercent(debug.SetGCPercent(10))
	runtime.GC()
	runtime.GC() // which empties the pools
	before, peak, account := live(), 0, &ledger{stingy: stingy, held: estimate, most: estimate}
	ctx, stop := context.WithCancel(memory.With(b.Context(), account))
	var sampling sync.WaitGroup
	sampling.Go(func() {
		for ; ctx.Err() == nil; time.Sleep(time.Millisecond) {
			peak = max(peak, live()-before)
		}
	})
	if err == nil {
		err = defaults.Decode(ctx, wire, request)
	}
	if err == nil {
		err = work(ctx, request)
	}
	stop()
	sampling.Wait()
	if runtime.KeepAlive(wire); err != nil && !strings.Contains(err.Error(), "--max-diagram-nodes") {
		b.Fatal(err)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(estimate)/1e6, "estimate-MB")
	b.ReportMetric(float64(account.most-estimate)/1e6, "claimed-MB")
	b.ReportMetric(float64(peak)/1e6, "live-MB")
	b.ReportMetric(float64(peak)/float64(account.most), "share")
}

func some(rng *rand.Rand, count, below int) []uint32 {
	picks := make([]uint32, count)
	for i := range picks {
		picks[i] = uint32(rng.IntN(below))
	}
	return picks
}

// shapes returns each family, and variants that take other methods or other proportions.
func shapes() map[string]func(n int) *minsumv1.Problem {
	all, rng := map[string]func(int) *minsumv1.Problem{}, rand.New(rand.NewPCG(1, 0))
	for _, family := range servertest.Families {
		all[family.Name] = family.Problem
	}
	vary := func(base, name string, change func(p *minsumv1.Problem, n int)) {
		all[base+"-"+name] = func(n int) *minsumv1.Problem {
			p := all[base](n)
			change(p, n)
			return p
		}
	}
	for _, base := range []string{"cover", "schedule", "search"} {
		vary(base, "team", func(p *minsumv1.Problem, _ int) { p.Team = &minsumv1.Team{Size: 4} })
	}
	for _, base := range []string{"cover", "schedule", "formula", "search", "general"} {
		vary(base, "state", func(p *minsumv1.Problem, _ int) { p.State = &minsumv1.State{First: []uint32{0}} })
	}
	vary("schedule", "crowd", func(p *minsumv1.Problem, n int) { p.Team = &minsumv1.Team{Size: uint32(min(n/2, 1000))} })
	vary("cover", "deep", func(p *minsumv1.Problem, n int) {
		p.GetCover().Precedence = &minsumv1.Dag{}
		for i := uint32(3); i < uint32(n); i++ {
			p.GetCover().Precedence.Arcs = append(p.GetCover().Precedence.Arcs, &minsumv1.Dag_Arc{Before: i - 3, After: i}, &minsumv1.Dag_Arc{Before: i - 2, After: i})
		}
	})
	vary("general", "terms", func(p *minsumv1.Problem, n int) {
		for weight := p.GetGeneral().GetWeight(); len(weight.GetTerms()) < min(n, 500); {
			graph := &minsumv1.Hypergraph{Edges: []*minsumv1.Hypergraph_Edge{{Items: some(rng, 1, n)}}}
			weight.Terms = append(weight.Terms, &minsumv1.SetFunction_Term{Kind: &minsumv1.SetFunction_Term_Hypergraph{Hypergraph: graph}})
		}
	})
	vary("formula", "expression", func(p *minsumv1.Problem, n int) {
		text := []byte("x0")
		for i := 1; i < n; i++ {
			text = fmt.Appendf(text, "%cx%d", "&&|"[i%3], i)
		}
		p.GetFormula().Formula = &minsumv1.FormulaProblem_Expression{Expression: string(text)}
	})
	vary("cover", "sparse", func(p *minsumv1.Problem, _ int) {
		for _, set := range p.GetCover().GetSetSystem().GetSets() {
			set.Elements = some(rng, 20, 1<<28)
		}
	})
	vary("cover", "edges", func(p *minsumv1.Problem, n int) {
		graph := &minsumv1.Hypergraph{}
		for range 5 * n {
			graph.Edges = append(graph.Edges, &minsumv1.Hypergraph_Edge{Items: slices.Compact(some(rng, 2, n))})
		}
		p.GetCover().Coverage = &minsumv1.CoverProblem_Hypergraph{Hypergraph: graph}
	})
	vary("cover", "precedence", func(p *minsumv1.Problem, n int) {
		p.GetCover().Precedence = all["schedule"](n).GetSchedule().GetPrecedence()
	})
	vary("schedule", "due", func(p *minsumv1.Problem, n int) {
		p.GetSchedule().Precedence = nil
		for _, job := range p.GetSchedule().GetJobs() {
			job.Due, job.LateWeight = new(float64(rng.IntN(30*n))), new(float64(rng.IntN(100)))
		}
	})
	vary("schedule", "layers", func(p *minsumv1.Problem, n int) { // work before gain, which makes one large block
		s := p.GetSchedule()
		s.Precedence.Arcs = nil
		for i := range n / 2 {
			s.Jobs[i].Weight, s.Jobs[n/2+i].Duration = new(0.0), new(0.0)
			for _, before := range some(rng, 4, n/2) {
				s.Precedence.Arcs = append(s.Precedence.Arcs, &minsumv1.Dag_Arc{Before: before, After: uint32(n/2 + i)})
			}
		}
	})
	vary("formula", "chain", func(p *minsumv1.Problem, n int) {
		tree := p.GetFormula().GetTree()
		tree.Gates = nil
		for i := range uint32(n) {
			tree.Gates = append(tree.Gates, &minsumv1.GateTree_Gate{Op: minsumv1.Op(1 + i%2), Variables: []uint32{i}, Gates: []uint32{i - 1}[:min(i, 1)]})
		}
	})
	vary("formula", "shared", func(p *minsumv1.Problem, n int) {
		for _, gate := range p.GetFormula().GetTree().GetGates()[:12] {
			gate.Variables = append(gate.Variables, some(rng, 1, min(n, 100))...)
		}
	})
	for _, base := range []string{"search", "coloring"} {
		vary(base, "dense", func(p *minsumv1.Problem, _ int) {
			graph := cmp.Or(p.GetSearch().GetGraph(), p.GetColoring().GetGraph())
			for v := 1; v < len(graph.GetVertices()); v++ {
				for _, u := range some(rng, 8, v) {
					graph.Edges = append(graph.Edges, &minsumv1.Graph_Edge{U: u, V: uint32(v)})
				}
			}
		})
	}
	vary("general", "search", func(p *minsumv1.Problem, _ int) { // a submodular cost and a modular weight
		values := p.GetGeneral().GetCost().GetTerms()[0].GetPower().GetValues()
		p.GetGeneral().Cost, p.GetGeneral().Weight = p.GetGeneral().GetWeight(), &minsumv1.SetFunction{Terms: []*minsumv1.SetFunction_Term{
			{Kind: &minsumv1.SetFunction_Term_Modular{Modular: &minsumv1.SetFunction_Modular{Values: values}}},
		}}
	})
	return all
}

// A share above 1 means that the figures in memory.go are too low.
func BenchmarkMemoryEstimates(b *testing.B) {
	const mostGranted = 20_000 // beyond it claims are refused, so that they hide no error in the estimate
	all := shapes()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for _, n := range []int{50, 500, 5000, 50_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				options := &minsumv1.SolveOptions{TimeLimit: durationpb.New(2 * time.Second), Explain: true}
				weigh(b, n > mostGranted, &minsumv1.SolveRequest{Problem: all[name](n), Options: options}, func(ctx context.Context, request *minsumv1.SolveRequest) error {
					return new(service.Service).Solve(request, sink[minsumv1.SolveResponse]{ctx: ctx})
				})
			})
		}
	}
}

// The same for files, with lines as short as they come.
func BenchmarkMemoryEstimatesOfFiles(b *testing.B) {
	const lines = 200_000
	for name, file := range map[string]struct{ head, line, tail string }{
		"tasks.csv":  {"Task,Duration,Depends on\n0,1,\n", "%[1]d,1,%[2]d\n", ""},
		"wide.csv":   {"Task,Duration,a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p\n", "%[1]d,%[2]d,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1\n", ""},
		"tests.info": {"", "TN:%[1]d\nSF:%[2]d\nDA:1,1\nend_of_record\n", ""},
		"graph.col":  {fmt.Sprintln("p edge", lines+2, lines), "e %[1]d 200002%.0[3]s\n", ""},
		"cover.json": {`{"cover":{"items":[`, "{},%.0[3]s", `{}],"hypergraph":{}}}`},
	} {
		b.Run(name, func(b *testing.B) {
			content := bytes.NewBufferString(file.head)
			for i := range lines {
				fmt.Fprintf(content, file.line, i+1, i/2, "")
			}
			request := &minsumv1.ConvertRequest{File: &minsumv1.File{Name: name, Content: append(content.Bytes(), file.tail...)}}
			weigh(b, false, request, func(ctx context.Context, request *minsumv1.ConvertRequest) error {
				return (&problems.Service{Limits: defaults}).Convert(request, sink[minsumv1.ConvertResponse]{ctx: ctx})
			})
		})
	}
}

type sink[M any] struct {
	grpc.ServerStream
	ctx context.Context
}

func (s sink[M]) Context() context.Context { return s.ctx }
func (sink[M]) Send(*M) error              { return nil }
