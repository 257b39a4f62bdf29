package table

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/suggest"
)

// A roster holds the items of a table and what they wait for. The predecessors
// are looked up at the end, since they may be defined further down.
type roster struct {
	*table
	noun       string
	names, ids register // with ids, each row has both

	sources []linkColumn
	lists   intern.List
	entries []listEntry    // for each list
	loosely map[string]int // the item for each loose name, or -1 if there are several; made on demand
	plain   bool           // no name holds a separator
	found   []uint32       // the items of the list in hand
	unknown [][]byte       // and its other names
	lagged  []byte         // the first link with a lag
}

// A linkColumn lists the tasks that come before each row's own or, if it blocks, after it.
type linkColumn struct {
	column int
	blocks bool
}

type listEntry struct {
	item   uint32
	line   int32
	blocks bool
}

// newRoster is for a table whose columns have their roles.
func newRoster(t *table, noun string) roster {
	r := roster{table: t, noun: noun}
	for _, links := range []role{roleAfter, roleBlocks} {
		for _, h := range t.linkColumns(links) {
			r.sources = append(r.sources, linkColumn{h.column, links == roleBlocks})
		}
	}
	return r
}

// noteOrder takes a row's id and its lists of tasks.
func (r *roster) noteOrder(row sheet.Row, item uint32) {
	if r.has(roleID) {
		r.enter(&r.ids, row, roleID)
	}
	for _, links := range r.sources {
		if list := row.At(links.column); len(list.Text) > 0 {
			r.lists.Append(list.Text)
			r.entries = intern.Append(r.entries, listEntry{item, int32(list.Line), links.blocks})
		}
	}
}

// precedence returns nil if nothing waits.
func (r *roster) precedence() (*minsumv1.Dag, error) {
	separators := []string{"\n", ";", ",", "|"}
	if r.Options.Separator != "" {
		separators = []string{r.Options.Separator}
	}
	r.plain = !slices.ContainsFunc(separators, func(s string) bool { return r.names.MayHold(s) || r.ids.MayHold(s) })
	var arcs [][2]uint32
	for i, entry := range r.entries {
		warned := r.lagged != nil
		if r.found = r.found[:0]; !r.read(r.lists.At(i), separators) {
			return nil, r.strangers(i, separators)
		}
		if !warned && r.lagged != nil {
			r.Warnf(int(entry.line), "a lag, as in %s, is left out, since tasks follow one another without waiting", wording.Quote(r.lagged))
		}
		for _, other := range r.found {
			arc := [2]uint32{other, entry.item}
			if entry.blocks {
				arc = [2]uint32{entry.item, other}
			}
			arcs = intern.Append(arcs, arc)
		}
	}
	if len(arcs) == 0 {
		return nil, nil
	}
	dag := &minsumv1.Dag{Arcs: build.Messages[minsumv1.Dag_Arc](len(arcs))}
	if r.Options.Any {
		dag.Mode = minsumv1.Mode_MODE_ANY
	}
	for i, arc := range arcs {
		dag.Arcs[i].Before, dag.Arcs[i].After = arc[0], arc[1]
	}
	return dag, nil
}

// strangers returns the error for the list that has just been read. It also names
// the next few that are unknown, so that they can be mended together.
func (r *roster) strangers(first int, separators []string) error {
	entry, verb := r.entries[first], "waits for"
	if entry.blocks {
		verb = "blocks"
	}
	fault := r.Errorf(int(entry.line), "%s %s %s, which is not %s.%s", wording.Quote(r.names.Name(entry.item)), verb, wording.Quote(r.unknown[0]), r.noun,
		suggest.Nearest(string(r.unknown[0]), append(r.names.Names(), r.ids.Names()...)))
	const most = 5
	var others []string
	r.unknown = r.unknown[1:]
	for i := first; i < len(r.entries) && len(others) < most; i++ {
		if r.found = r.found[:0]; i > first {
			r.read(r.lists.At(i), separators)
		}
		for _, name := range r.unknown[:min(len(r.unknown), most-len(others))] {
			others = append(others, fmt.Sprintf("%s on line %d", wording.Quote(name), r.entries[i].line))
		}
		r.unknown = nil
	}
	if len(others) > 0 {
		fault.Message += " Also unknown: " + strings.Join(others, ", ") + "."
	}
	return fault
}

// read looks up the names in a list, and reports whether all so far are known. A
// name may hold a separator, so a list is split only where it is no name.
func (r *roster) read(list []byte, separators []string) bool {
	split := slices.IndexFunc(separators, func(s string) bool { return bytes.Contains(list, []byte(s)) })
	switch {
	case len(list) == 0 || (split < 0 || !r.plain) && r.take(list, r.find) || amount.IsBlank(list):
	case split >= 0:
		for separator := []byte(separators[split]); len(list) > 0; {
			var part []byte
			if part, list = r.cut(list, separator); part != nil {
				r.read(sheet.Tidy(part), separators[split+1:])
			}
		}
	case r.Options.Separator == "" && r.takeWords(list), r.take(list, r.findLoosely), r.take(list, r.findTyped):
	default:
		r.unknown = append(r.unknown, list)
	}
	return len(r.unknown) == 0
}

// cut returns the first part of a list and the rest. If the list starts with a
// name that holds the separator, it takes the longest such name and returns no part.
func (r *roster) cut(list, separator []byte) (part, rest []byte) {
	const mostParts = 8
	part, rest, more := bytes.Cut(list, separator)
	var name []byte
	for after, i := rest, 1; more && !r.plain && i < mostParts; i++ {
		var last []byte
		start := len(list) - len(after)
		last, after, more = bytes.Cut(after, separator)
		joined := sheet.Tidy(list[:start+len(last)])
		if _, known := r.find(joined); known {
			name, part, rest = joined, nil, after
		}
	}
	if name != nil {
		r.take(name, r.find)
	}
	return part, rest
}

// take notes the item that a name is found to be, if any is.
func (r *roster) take(name []byte, find func([]byte) (uint32, bool)) bool {
	item, ok := find(name)
	if ok {
		r.found = append(r.found, item)
	}
	return ok
}

// takeWords takes the words of a list, if each is a name.
func (r *roster) takeWords(list []byte) bool {
	before := len(r.found)
	for word := range bytes.FieldsSeq(list) {
		if !r.take(word, r.find) {
			r.found = r.found[:before]
			return false
		}
	}
	return true
}

var typedLink = regexp.MustCompile(`^(\d+) ?(?:FS|SS|FF)( ?[+-].*)?$`)

// findTyped finds the task of a link as project planners write it, such as "2FS+3
// days". Where one thing happens at a time, to start or to finish after a task is to follow it.
func (r *roster) findTyped(link []byte) (item uint32, ok bool) {
	parts := typedLink.FindSubmatch(link)
	if parts == nil {
		return 0, false
	}
	if r.lagged == nil && parts[2] != nil {
		r.lagged = link
	}
	return r.find(parts[1])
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
