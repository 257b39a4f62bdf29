package format

import (
	"bytes"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/suggest"
)

// A roster holds the items of a table and what they wait for. The predecessors
// are looked up at the end, since they may be defined further down.
type roster struct {
	*table
	noun       string
	names, ids register // with ids, each row has both

	lists   intern.List
	waiting []waiter       // for each list
	loosely map[string]int // the item for each loose name, or -1 if there are several; made on demand
	plain   bool           // no name holds a separator
	arcs    [][2]uint32
}

type waiter struct {
	item uint32
	line int32
}

// noteOrder takes a row's id and its list of predecessors.
func (r *roster) noteOrder(row sheet.Row, item uint32) {
	if r.has(roleID) {
		r.enter(&r.ids, row, roleID)
	}
	if list := r.cell(row, roleAfter); len(list.Text) > 0 {
		r.lists.Append(list.Text)
		r.waiting = intern.Append(r.waiting, waiter{item, int32(list.Line)})
	}
}

// precedence returns nil if nothing waits.
func (r *roster) precedence() (*minsumv1.Dag, error) {
	separators := []string{"\n", ";", ",", "|"}
	if r.options.Separator != "" {
		separators = []string{r.options.Separator}
	}
	r.plain = !slices.ContainsFunc(separators, func(s string) bool { return r.names.MayHold(s) || r.ids.MayHold(s) })
	for i, w := range r.waiting {
		if unknown := r.link(r.lists.At(i), w.item, separators); unknown != nil {
			return nil, r.errorf(int(w.line), "%s waits for %s, which is not %s.%s", quote(r.names.Name(w.item)), quote(unknown), r.noun,
				suggest.Nearest(string(unknown), append(r.names.Names(), r.ids.Names()...)))
		}
	}
	if len(r.arcs) == 0 {
		return nil, nil
	}
	dag := &minsumv1.Dag{Arcs: messages[minsumv1.Dag_Arc](len(r.arcs))}
	if r.options.Any {
		dag.Mode = minsumv1.Mode_MODE_ANY
	}
	for i, arc := range r.arcs {
		dag.Arcs[i].Before, dag.Arcs[i].After = arc[0], arc[1]
	}
	return dag, nil
}

// link makes an item wait for all in a list, and returns the first name that is
// unknown. A name may hold a separator, so a list is split only where it is no name.
func (r *roster) link(list []byte, item uint32, separators []string) (unknown []byte) {
	split := slices.IndexFunc(separators, func(s string) bool { return bytes.Contains(list, []byte(s)) })
	if len(list) == 0 || (split < 0 || !r.plain) && r.wait(item, list, r.find) || amount.IsBlank(list) {
		return nil
	}
	if split >= 0 {
		for part := range bytes.SplitSeq(list, []byte(separators[split])) {
			if unknown := r.link(sheet.Tidy(part), item, separators[split+1:]); unknown != nil {
				return unknown
			}
		}
		return nil
	}
	words := bytes.Fields(list)
	stranger := slices.IndexFunc(words, func(word []byte) bool { _, ok := r.find(word); return !ok })
	switch {
	case stranger < 0 && r.options.Separator == "":
		for _, word := range words {
			r.wait(item, word, r.find)
		}
	case !r.wait(item, list, r.findLoosely):
		return list
	}
	return nil
}

// wait makes an item wait for the one that a name is found to be, if any is.
func (r *roster) wait(item uint32, name []byte, find func([]byte) (uint32, bool)) bool {
	before, ok := find(name)
	if ok {
		r.arcs = intern.Append(r.arcs, [2]uint32{before, item})
	}
	return ok
}

func (r *roster) find(name []byte) (item uint32, ok bool) {
	if item, ok = r.ids.Find(name); !ok {
		item, ok = r.names.Find(name)
	}
	return item, ok
}

// findLoosely finds the one item whose name differs only in case, spacing or quotes,
// or as 3 does from 3.0.
func (r *roster) findLoosely(name []byte) (item uint32, ok bool) {
	loose := func(name []byte) string {
		return strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(strings.Trim(string(name), `"'`))), " "), ".0")
	}
	if r.loosely == nil {
		r.loosely = map[string]int{}
		for _, known := range []*register{&r.names, &r.ids} {
			for i := range known.Len() {
				key := loose(known.Name(uint32(i)))
				if other, taken := r.loosely[key]; taken && other != i {
					r.loosely[key] = -1
				} else {
					r.loosely[key] = i
				}
			}
		}
	}
	found, ok := r.loosely[loose(name)]
	return uint32(found), ok && found >= 0
}
