package network

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// tntpColumns are those of the format, for a file whose header cannot be matched to its rows.
var tntpColumns = strings.Fields("init_node term_node capacity length free_flow_time b power speed toll link_type")

// TNTP reads a network of the Transportation Networks for Research: some metadata, a header after ~, and a directed link on each line.
func TNTP(src *source.File) (*minsumv1.Problem, error) {
	text, err := src.ReadAll()
	if err != nil {
		return nil, err
	}
	var (
		links    = &roads.Layer{Src: src, Noun: "link"}
		metadata = map[string]int{}
		comment  string
		header   []string
		number   int
	)
	for line := range bytes.Lines(text) {
		number, line = number+1, bytes.TrimSpace(line)
		switch {
		case len(line) == 0 || line[0] == '#':
		case line[0] == '~':
			comment = string(line[1:])
		case line[0] == '<':
			name, value, _ := strings.Cut(string(line[1:]), ">")
			if name = strings.ToUpper(name); name == "TOTAL OD FLOW" {
				return nil, src.Errorf(number, "these are the trips of a TNTP network; give the file of its links, whose name ends in _net.tntp")
			} else if words := strings.Fields(value); len(words) > 0 {
				metadata[name], _ = strconv.Atoi(words[0]) // others hold text
			}
		default:
			line, _, _ = bytes.Cut(line, []byte(";"))
			fields := bytes.Fields(line)
			if header == nil {
				header = tntpHeader(comment, len(fields))
			}
			if len(fields) != len(header) || len(fields) < 2 || slices.ContainsFunc(fields[:2], func(id []byte) bool { return len(bytes.Trim(id, "0123456789")) > 0 }) {
				return nil, src.Errorf(number, "a link should have %d values like the first, starting with the numbers of two nodes, and this is %s; a file of nodes goes with --places",
					max(2, len(header)), wording.Quote(line))
			}
			links.Features = append(links.Features, roads.Feature{Line: number, Number: len(links.Features) + 1, Directed: true})
			for i, field := range fields {
				links.SetKept([]byte(header[i]), field, true)
			}
		}
	}
	if want := metadata["NUMBER OF LINKS"]; want != len(links.Features) && want != 0 {
		return nil, src.Errorf(0, "the file has %s, and its <NUMBER OF LINKS> is %d; if it is not cut short, correct that", wording.Counted(len(links.Features), "link"), want)
	} else if header == nil {
		return nil, src.Errorf(0, "the file has no links")
	}
	if first := metadata["FIRST THRU NODE"]; first > 1 {
		src.Warnf(0, "no traffic passes through the nodes below %d, which are zones; a search cannot state that, so crews may", first)
	}
	links.Roles = map[string]string{"from": header[0], "to": header[1]}
	if at := slices.IndexFunc(header, func(name string) bool { return strings.HasPrefix(strings.ToLower(name), "length") }); at >= 0 {
		links.Roles["cost"] = header[at] // which may go on with its unit
	}
	return search(src, &roads.Map{Lines: links})
}

// tntpHeader returns the names of so many columns. Older files have spaces in them, and part them by tabs.
func tntpHeader(comment string, columns int) (names []string) {
	comment, _, _ = strings.Cut(comment, ";")
	for name := range strings.SplitSeq(comment, "\t") {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	for _, names := range [][]string{names, strings.Fields(comment)} {
		if len(names) == columns && len(slices.Compact(slices.Sorted(slices.Values(names)))) == columns && strings.Contains(strings.ToLower(comment), "length") {
			return names
		}
	}
	names = slices.Clone(tntpColumns[:min(columns, len(tntpColumns))])
	for len(names) < columns {
		names = append(names, "column_"+strconv.Itoa(len(names)+1))
	}
	return names
}
