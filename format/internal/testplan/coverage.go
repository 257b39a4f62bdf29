package testplan

import (
	"slices"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
)

// suiteOf takes the items of a plain cover as tests, and its elements as code.
func suiteOf(src *source.File, problem *minsumv1.Problem) (*suite, error) {
	const flags = "--only, --history and --changed are for "
	cover := problem.GetCover()
	items, system, edges := cover.GetItems(), cover.GetSetSystem(), cover.GetHypergraph().GetEdges()
	switch {
	case cover == nil:
		return nil, src.Errorf(0, flags+"the tests of a cover, and this file holds another kind of problem; if it holds past runs, say so with --format history")
	case len(cover.GetPrecedence().GetArcs()) > 0 || slices.ContainsFunc(edges, func(e *minsumv1.Hypergraph_Edge) bool { return e.GetRequirement() > 1 }):
		return nil, src.Errorf(0, flags+"a cover without precedence, in which one test is enough for each element")
	case len(problem.GetTeam().GetTogether())+len(src.Outcome.Options.GetInitialOrder()) > 0:
		return nil, src.Errorf(0, flags+"a cover without an initial order or groups of its own; see --initial-order and --together")
	case src.Options.Only != nil && api.IsUnderWay(problem.GetState()):
		return nil, src.Errorf(0, "--only renumbers the tests, to which the file's state refers; remove that, and name them with --done and --first")
	case system != nil && len(system.GetSets()) != len(items):
		return nil, src.Errorf(0, "there are %s for %s", wording.Counted(len(system.GetSets()), "set"), wording.Counted(len(items), "item"))
	}
	s := newSuite(make([]string, len(items)))
	for test, item := range items {
		if s.names[test] = item.GetName(); item.GetName() == "" {
			return nil, src.Errorf(0, flags+"tests with names, and item %d has none", test)
		} else if item.Cost != nil {
			s.costs[test] = item.GetCost()
		}
	}
	for e, edge := range edges {
		if s.code = append(s.code, piece{size: 1}); edge.Weight != nil {
			s.code[e].size = edge.GetWeight()
		}
		for _, test := range edge.GetItems() {
			if int(test) >= len(items) {
				return nil, src.Errorf(0, "edge %d has item %d, and there are only %d", e, test, len(items))
			}
			s.sets[test] = append(s.sets[test], uint32(e))
		}
	}
	if err := s.takeSets(src, system); err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(s.code, func(p piece) bool { return !(p.size >= 0 && p.size <= 1e100) }); at >= 0 {
		return nil, src.Errorf(0, "element %d has the weight %v; use one from 0 to 1e100", at, s.code[at].size)
	}
	return s, nil
}

func (s *suite) takeSets(src *source.File, system *minsumv1.SetSystem) error {
	for _, weight := range system.GetWeights() {
		s.code = append(s.code, piece{size: weight})
	}
	mentions, last := 0, -1
	for test, set := range system.GetSets() {
		if s.sets[test] = set.GetElements(); len(s.sets[test]) > 0 {
			mentions, last = mentions+len(s.sets[test]), max(last, int(slices.Max(s.sets[test])))
		}
	}
	switch {
	case last < len(s.code):
	case len(s.code) > 0:
		return src.Errorf(0, "a set has element %d, and there are only %s", last, wording.Counted(len(s.code), "weight"))
	case last < mentions+len(src.Outcome.Code):
		s.code = slices.Repeat([]piece{{size: 1}}, last+1)
	default: // without weights, any numbers will do
		numbers := map[uint32]uint32{}
		for _, set := range s.sets {
			for i, e := range set {
				if _, known := numbers[e]; !known {
					numbers[e], s.code = uint32(len(s.code)), append(s.code, piece{size: 1})
				}
				set[i] = numbers[e]
			}
		}
	}
	return nil
}

// only returns the suite of the listed tests. One that stands for several of the old,
// such as a whole file, has all their code and the sum of their costs.
func (s *suite) only(src *source.File) (*suite, error) {
	names, err := readList(src)
	if err != nil {
		return nil, err
	}
	cases := make([]testname.Case, len(s.names))
	for i, name := range s.names {
		cases[i] = testname.Parse(name)
	}
	listed := newSuite(names)
	listed.code = s.code
	matched, gone := testname.Match(names, cases)
	added := 0
	for test, olds := range matched {
		if listed.fresh[test] = olds == nil; olds == nil {
			added++
		}
		for _, old := range olds {
			if listed.sets[test] = append(listed.sets[test], s.sets[old]...); !isKnown(listed.costs[test]) {
				listed.costs[test] = s.costs[old]
			} else if isKnown(s.costs[old]) {
				listed.costs[test] += s.costs[old]
			}
		}
	}
	list := src.Outcome.Named(src.Options.Only.Name)
	list.Notef(0, "%s, %d of them without coverage; %d with coverage but not listed", wording.Counted(len(names), "test"), added, len(gone))
	if added == len(names) && added > 0 && len(s.names) > 0 {
		list.Warnf(0, "none of the tests has coverage: they have names such as %s, and those in %s such as %s", wording.Quote(names[0]), src.Name, wording.Quote(s.names[0]))
	}
	return listed, nil
}

// keepCovered drops the code that no test runs, from the suite and from the list of its lines.
func (s *suite) keepCovered(lines *[]source.Lines) {
	var (
		numbers   = make([]uint32, len(s.code)) // plus one
		code      []piece
		keptLines []source.Lines
	)
	for _, set := range s.sets {
		for i, e := range set {
			if numbers[e] == 0 {
				if code = append(code, s.code[e]); *lines != nil {
					keptLines = append(keptLines, (*lines)[e])
				}
				numbers[e] = uint32(len(code))
			}
			set[i] = numbers[e] - 1
		}
	}
	s.code, *lines = code, keptLines
}
