package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
	"github.com/minsum/minsum/internal/suggest"
)

// A roster finds the items that a list of predecessors names.
type roster struct {
	*table
	noun     string
	keys     []*register                 // the ids, then the names
	numbered func([]byte) (uint32, bool) // finds a row by its number, if a list may name that

	separators []string
	plain      bool             // no name holds a separator
	loosely    map[string]int32 // the item for each loose name, or several; made on demand

	at        place
	found     []mention  // in the list in hand
	strangers []stranger // the first few names that are no one item's
	unknown   int        // how many there are
}

// A place is the row whose list is read.
type place struct {
	name   string
	line   int
	blocks bool // it lists those that wait for the row
}

// A mention is an item in a list.
type mention struct {
	item  uint32
	text  []byte
	typed *tracker.Link // if the text says more than which item
}

type stranger struct {
	place
	text string
}

func (t *table) newRoster(noun string, keys ...*register) *roster {
	r := &roster{table: t, noun: noun, keys: keys, separators: []string{"\n", ";", ",", "|"}, plain: true}
	if t.Options.Separator != "" {
		r.separators = []string{t.Options.Separator}
	}
	for _, known := range keys {
		r.plain = r.plain && !slices.ContainsFunc(r.separators, known.MayHold)
	}
	return r
}

// read returns the items of a list, until the next call.
func (r *roster) read(list []byte, at place) []mention {
	r.at, r.found = at, r.found[:0]
	r.split(list, r.separators)
	return r.found
}

// prefetch makes some lists quicker to read, if they are written in the usual way.
func (r *roster) prefetch(lists [][]byte) {
	names := make([][]byte, 0, 4*intern.Batch)
	for _, list := range lists {
		for start, end := 0, 0; end <= len(list) && len(names) < cap(names); end++ {
			if end == len(list) || list[end] == ';' || list[end] == ',' {
				names, start = append(names, bytes.TrimSpace(list[start:end])), end+1
			}
		}
	}
	r.keys[0].Prefetch(names)
}

// refuseStrangers returns an error if some name was not known. It also gives the next
// few, so that they can be mended together.
func (r *roster) refuseStrangers() error {
	if r.unknown == 0 {
		return nil
	}
	first := r.strangers[0]
	if r.isShared(first.text) {
		return r.Errorf(first.line, "%v, which is the name of several rows; rename one, or give the rows ids and list those", first)
	}
	var names, others []string
	for _, known := range slices.Backward(r.keys) {
		names = append(names, known.Names()...)
	}
	fault := r.Errorf(first.line, "%v, which is not %s.%s", first, r.noun, suggest.Nearest(first.text, names))
	for _, other := range r.strangers[1:] {
		others = append(others, fmt.Sprintf("%s on line %d", wording.Quote(other.text), other.line))
	}
	if len(others) > 0 {
		fault.Message += " Also unknown: " + strings.Join(others, ", ") + "."
	}
	return fault
}

func (s stranger) String() string {
	if s.blocks {
		return wording.Quote(s.name) + " blocks " + wording.Quote(s.text)
	}
	return wording.Quote(s.name) + " waits for " + wording.Quote(s.text)
}

// isShared reports whether several rows have a name.
func (r *roster) isShared(name string) bool {
	return slices.ContainsFunc(r.keys, func(known *register) bool {
		number, ok := known.Find([]byte(name))
		return ok && known.item(number) == several
	})
}

// split looks up the names in a list. A name may hold a separator, so a list is split only where it is no name.
func (r *roster) split(list []byte, separators []string) {
	at := slices.IndexFunc(separators, func(s string) bool { return bytes.Contains(list, []byte(s)) })
	switch {
	case len(list) == 0 || (at < 0 || !r.plain) && r.take(list, r.find) || amount.IsBlank(list):
	case at >= 0 && separators[at] == "," && bytes.ContainsAny(list, "+-") && bytes.Count(list, []byte(",")) == 1 && r.takeTyped(list): // 2FS+1,5d
	case at >= 0:
		for separator := []byte(separators[at]); len(list) > 0; {
			var part []byte
			if part, list = r.cut(list, separator); part != nil {
				r.split(sheet.Tidy(part), separators[at+1:])
			}
		}
	case r.Options.Separator == "" && r.takeWords(list), r.take(list, r.findLoosely), r.takeTyped(list):
	default:
		r.noteStranger(list)
	}
}

func (r *roster) noteStranger(name []byte) {
	const most = 6
	if r.unknown++; r.unknown <= most {
		r.strangers = append(r.strangers, stranger{r.at, string(name)})
	}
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
		r.found = append(r.found, mention{item: item, text: name})
	}
	return ok
}

var issueKey = lazy.Regexp(`^[A-Z][A-Z0-9_]*-\d+$`)

// takeWords takes the words of a list, if each is a name or, in an export, the key of some issue.
func (r *roster) takeWords(list []byte) bool {
	before, outside := len(r.found), [][]byte(nil)
	for word := range bytes.FieldsSeq(list) {
		if r.take(word, r.find) {
			continue
		} else if outside = append(outside, word); !r.tool.Tracker || len(word) == len(list) || !issueKey().Match(word) {
			r.found = r.found[:before]
			return false
		}
	}
	for _, word := range outside {
		r.noteStranger(word)
	}
	return true
}

// takeTyped takes a link as project planners write it, such as "2FS+3 days".
func (r *roster) takeTyped(text []byte) bool {
	link, ok := tracker.ParseLink(text)
	if _, unit := amount.Time(0, link.Unit); !ok || unit == 0 && link.Unit != "" && link.Unit != "%" || !r.take(link.Task, r.find) {
		return false
	}
	last := &r.found[len(r.found)-1]
	last.text, last.typed = text, &link
	return true
}

func (r *roster) find(name []byte) (item uint32, ok bool) {
	for _, known := range r.keys {
		if number, ok := known.Find(name); ok {
			return uint32(known.item(number)), known.item(number) != several
		}
	}
	if r.numbered != nil {
		return r.numbered(name)
	}
	return 0, false
}

// findLoosely finds the one item whose name differs only in case, spacing or quotes,
// or as 3 does from 3.0, from #3 and from an address that ends in /3.
func (r *roster) findLoosely(name []byte) (item uint32, ok bool) {
	loose := func(name []byte) string {
		text := strings.Join(strings.Fields(strings.ToLower(strings.Trim(string(name), `"'`))), " ")
		return strings.TrimPrefix(strings.TrimSuffix(text, ".0"), "#")
	}
	if r.loosely == nil {
		r.loosely = map[string]int32{}
		for _, known := range r.keys {
			for i := range uint32(known.Len()) {
				key := loose(known.Name(i))
				if strings.HasPrefix(key, "https://") {
					key = key[strings.LastIndexByte(key, '/')+1:]
				}
				if other, taken := r.loosely[key]; taken && other != known.item(i) {
					r.loosely[key] = several
				} else {
					r.loosely[key] = known.item(i)
				}
			}
		}
	}
	if found, ok := r.loosely[loose(name)]; ok || r.numbered == nil {
		return uint32(found), ok && found != several
	}
	return r.numbered([]byte(loose(name)))
}
