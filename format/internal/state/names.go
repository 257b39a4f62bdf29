// Package state marks the items that a user names as done, or puts them first.
package state

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/internal/suggest"
)

// A directory finds items by whatever people call them.
type directory struct {
	src     *source.File
	names   []string
	exact   map[string]uint32 // names, and then ids
	folded  map[string][]uint32
	roads   map[string][]uint32 // by their labels in lower case, once they are needed
	unnamed bool
}

func newDirectory(src *source.File) *directory {
	p := src.Outcome.Problem
	d := &directory{src: src, exact: map[string]uint32{}, folded: map[string][]uint32{}, names: slices.Concat(
		api.Names(p.GetSchedule().GetJobs()), api.Names(p.GetCover().GetItems()), api.Names(p.GetFormula().GetVariables()), api.Names(p.GetGeneral().GetItems()),
	)}
	d.unnamed = p.GetSearch() == nil && strings.Join(d.names, "") == ""
	aliases := src.Outcome.IDs
	if graph := p.GetSearch().GetGraph(); graph != nil {
		d.names, aliases = edgeNames(graph)
	}
	// Of the edges that share a name, the cheapest has it, as in a result.
	edges := p.GetSearch().GetGraph().GetEdges()
	dearer := func(a, b uint32) bool { return edges != nil && api.OrOne(edges[a].Cost) > api.OrOne(edges[b].Cost) }
	for _, list := range [][]string{aliases, d.names} {
		own := map[string]uint32{}
		for i, name := range list {
			if earlier, taken := own[name]; name != "" && (!taken || dearer(earlier, uint32(i))) {
				own[name] = uint32(i)
			}
		}
		for name, item := range own {
			if d.exact[name] = item; !slices.Contains(d.folded[strings.ToLower(name)], item) {
				d.folded[strings.ToLower(name)] = append(d.folded[strings.ToLower(name)], item)
			}
		}
	}
	return d
}

// edgeNames returns each edge's name, and the one with its ends exchanged.
func edgeNames(graph *minsumv1.Graph) (names, reversed []string) {
	vertex := func(v uint32) string {
		if int(v) < len(graph.GetVertices()) {
			return cmp.Or(graph.GetVertices()[v].GetName(), strconv.Itoa(int(v)))
		}
		return strconv.Itoa(int(v))
	}
	for _, edge := range graph.GetEdges() {
		u, v := vertex(edge.GetU()), vertex(edge.GetV())
		names, reversed = append(names, u+"-"+v), append(reversed, v+"-"+u)
	}
	return names, reversed
}

// find takes a name or an id, in any case if that leaves no doubt, or a label as the outputs print it.
func (d *directory) find(text string) (item uint32, ok bool) {
	if item, ok = d.exact[text]; ok {
		return item, true
	}
	if trimmed := strings.TrimSpace(text); trimmed != text {
		return d.find(trimmed)
	}
	if name, err := strconv.Unquote(text); err == nil && text[0] == '"' {
		item, ok = d.exact[name]
		return item, ok
	}
	if items := d.folded[strings.ToLower(text)]; len(items) == 1 {
		return items[0], true
	}
	at := strings.LastIndexByte(text, '#')
	position, err := strconv.ParseUint(text[at+1:], 10, 32)
	if err != nil || int(position) >= len(d.names) || at < 0 && !d.unnamed || at > 0 && text[:at] != d.names[position] {
		return 0, false
	}
	return uint32(position), true
}

// resolve returns the items that the values of a flag name. A value is one name or, failing that, several with commas between.
func (d *directory) resolve(flag string, values []string) (items []uint32, err error) {
	for _, value := range values {
		if item, ok := d.find(value); ok {
			items = append(items, item)
			continue
		} else if road := d.labelled(value, flag); road != nil {
			items = append(items, road...)
			continue
		}
		for name := range strings.SplitSeq(value, ",") {
			item, ok := d.find(name)
			if ok {
				items = append(items, item)
			} else if road := d.labelled(name, flag); road != nil {
				items = append(items, road...)
			} else if name = strings.TrimSpace(name); d.src.Outcome.Finished[name] && flag == "--first" {
				return nil, d.src.Errorf(0, "--first: the file has %s as done", wording.Quote(name))
			} else if !d.src.Outcome.Finished[name] {
				return nil, d.src.Errorf(0, "%s: %s is not an item.%s", flag, wording.Quote(name), suggest.Nearest(name, slices.Concat(d.names, d.src.Outcome.ItemLabels)))
			}
		}
	}
	return items, nil
}

// labelled returns all the edges of the road that has a name, or nil. Those that are open cannot go first, unless all are.
func (d *directory) labelled(name, flag string) []uint32 {
	if d.roads == nil {
		d.roads = map[string][]uint32{}
		for item, label := range d.src.Outcome.ItemLabels {
			d.roads[strings.ToLower(label)] = append(d.roads[strings.ToLower(label)], uint32(item))
		}
		delete(d.roads, "")
	}
	edges := d.roads[strings.ToLower(strings.TrimSpace(name))]
	blocked := slices.DeleteFunc(slices.Clone(edges), func(edge uint32) bool {
		_, open := slices.BinarySearch(d.src.Outcome.Problem.GetState().GetDone(), edge)
		return open
	})
	if flag == "--first" && len(blocked) > 0 {
		return blocked
	}
	return edges
}

func (d *directory) describe(item uint32) string { return cmp.Or(d.names[item], fmt.Sprint("#", item)) }
