// Package format reads users' files into Problem messages.
//
// Every reader shares one text decoder, so gzip, byte-order marks, UTF-16,
// Windows-1252 and any kind of line end are all read alike. A reader checks the
// file's own structure and reports faults by line; whether the problem makes sense
// is the solver's to say. The readers stand beneath internal, in a package for each
// kind of file.
//
// Only [ReadFile] and [ListFolder] open anything. No option and no content of a file is ever taken
// as a path, so [Read] is safe to use on an upload.
package format

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/apijson"
	"github.com/minsum/minsum/format/internal/benchmark"
	"github.com/minsum/minsum/format/internal/faulttree"
	"github.com/minsum/minsum/format/internal/mspdi"
	"github.com/minsum/minsum/format/internal/network"
	"github.com/minsum/minsum/format/internal/saved"
	"github.com/minsum/minsum/format/internal/sets"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/state"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/testplan"
	"github.com/minsum/minsum/format/internal/testreport"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/lazy"
)

// Input is what a file holds.
type Input struct {
	Problem *minsumv1.Problem
	Options *minsumv1.SolveOptions // set only by a JSON SolveRequest
	Format  string
	Unit    string // of the costs, such as "s" or "h", if they are known to be times

	// Notes say how the files were understood, and warnings what was assumed or left
	// out. Each starts with a file's name.
	Notes, Warnings []string

	// Response is all of the above as the call Convert gives it, with what else the
	// file says for showing a result: its own words, its calendar, the shapes of a map.
	Response *minsumv1.ConvertResponse

	table *saved.Table // if the options ask to keep it
	roads source.RoadOutcome
}

// An Error is a fault in a file, or in the options for reading it.
type Error struct {
	File    string
	Line    int // from 1; 0 if the fault has no one place
	Message string
}

// Error returns the place and the cause, as "file:line: message".
func (e *Error) Error() string { return (*source.Error)(e).Error() }

// A reader turns the text of one format into a problem.
type reader struct {
	name       string
	read       func(*source.File) (*minsumv1.Problem, error)
	extensions string
	signature  func() *regexp.Regexp // how the head of a file gives the format away, if it does
}

var readers = []reader{
	{"geojson", network.GeoJSON, ".geojson .geojsonl .geojsons", network.GeoJSONSignature},
	{"json", apijson.Read, ".json", lazy.Regexp(`\A\s*\{`)},
	{"orlib", benchmark.ORLibrary, "", nil},
	{"rail", benchmark.Rail, "", nil},
	{"sets", sets.Read, ".sets", nil},
	{"hgr", benchmark.Hypergraph, ".hgr", lazy.Regexp(`\A(\s*c.*\n)*\s*p\s+hs\s`)},
	{"psplib", benchmark.PSPLIB, ".sm", lazy.Regexp(`(?m)^PRECEDENCE RELATIONS:`)},
	{"stp", network.Steiner, ".stp", lazy.Regexp(`\A(?i)\s*(33D32945|SECTION\s+(Comments?|Graph))\s`)},
	{"tsplib", network.TSPLIB, ".tsp", lazy.Regexp(`(?m)^\s*EDGE_WEIGHT_TYPE\s*:`)},
	{"matrix", network.Matrix, "", nil},
	{"graphml", network.GraphML, ".graphml", lazy.Regexp(`\A<(?:[^\x00]*?<)?(\w+:)?graphml[\s>]`)},
	{"tntp", network.TNTP, ".tntp", lazy.Regexp(`(?im)^\s*<NUMBER OF (ZONES|NODES|LINKS)>`)},
	{"dimacs", benchmark.DIMACS, ".col", lazy.Regexp(`\A(\s*c.*\n)*\s*p\s+(edges?|col)\s`)},
	{"galileo", faulttree.Galileo, ".dft", lazy.Regexp(`(?m)(^|\*/)\s*toplevel\s.*;`)},
	{"openpsa", faulttree.OpenPSA, ".opsa .mef", lazy.Regexp(`\A<(?:[^\x00]*?<)?(\w+:)?(opsa-mef|open-psa)[\s>]`)},
	{"table", network.Table, ".csv .tsv .tab .xlsx .xlsm", nil},
	{"mspdi", mspdi.Read, ".mspdi", lazy.Regexp(`\A<[^\x00]*?\bProject\s[^>]*schemas\.microsoft\.com/project`)},
	{"lcov", testreport.LCOV, ".info .lcov", lazy.Regexp(`\A(\s*#.*\n)*\s*(TN|SF):`)},
	{"coveragepy", testreport.CoveragePy, "", nil},
	{"gocover", testreport.GoCover, "", lazy.Regexp(`\Amode: *(set|count|atomic)\b`)},
	{historyFormat, testplan.Read, "", nil},
}

// Names lists the formats.
func Names() []string {
	names := make([]string, len(readers))
	for i, r := range readers {
		names[i] = r.name
	}
	return names
}

// Kinds lists the kinds of problem that a table can hold.
func Kinds() []string { return table.Kinds() }

// ReadFile reads a problem from the file at a path, or from a folder as [ReadFolder] does.
// A history that does not exist is an empty one. Any error is an [*Error].
func ReadFile(path string, options Options) (*Input, error) {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() || errors.Is(err, fs.ErrNotExist) && options.Format == historyFormat {
		folder, err := ListFolder(path)
		if err != nil {
			return nil, err
		}
		return ReadFolder(folder, options)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, placed(path, err)
	}
	defer func() { _ = file.Close() }()
	return Read(path, file, options)
}

// Read reads a problem. The name is for messages and for detecting the format.
// Any error is an [*Error].
func Read(name string, r io.Reader, options Options) (*Input, error) {
	if err := options.check(); err != nil {
		return nil, placed(name, err)
	}
	src, err := options.open(name, r)
	if err == nil && options.Format == "" {
		err = detect(src, options)
	} else if err == nil {
		err = readAs(src, options.Format)
	}
	if err != nil {
		return nil, placed(name, err)
	}
	src.WarnOfGuess()
	return finish(src, options)
}

// open starts to decode a file.
func (o Options) open(name string, r io.Reader) (*source.File, error) {
	src, err := source.Open(source.Stream{Name: name, Content: r}, o.forReaders(), &source.Outcome{})
	if err != nil {
		return nil, err
	}
	return src, o.Plan.apply(src)
}

// ReadLines returns the lines of a text file, decoded as a problem's would be.
func ReadLines(name string, r io.Reader) ([]string, error) {
	var text []byte
	src, err := Options{}.open(name, r)
	if err == nil {
		text, err = src.ReadAll()
	}
	if err != nil {
		return nil, placed(name, err)
	} else if len(text) == 0 {
		return nil, nil
	}
	return strings.Split(strings.TrimSuffix(string(text), "\n"), "\n"), nil
}

func readAs(src *source.File, format string) (err error) {
	i := slices.IndexFunc(readers, func(r reader) bool { return r.name == format })
	if i < 0 {
		return src.Errorf(0, "%s is not a format; the formats are %s", wording.Quote(format), strings.Join(Names(), ", "))
	}
	src.Outcome.Format = format
	src.Outcome.Problem, err = readers[i].read(src)
	return err
}

// finish applies the options that are not the business of one reader.
func finish(src *source.File, options Options) (*Input, error) {
	o := src.Outcome
	if flag := options.unusedBy(o).tableFlag(); flag != "" && !isTabular(o.Format) {
		return nil, placed(src.Name, src.Errorf(0, "%s is for a table, and this is read as %s", flag, o.Format))
	}
	o.Tests = options.hasTests(o.Format)
	for _, apply := range []func(*source.File) error{
		finishSearch, chooseTests, testreport.SetDurations, faulttree.Finish, setWorkers, testplan.Shard, state.Set,
	} {
		if err := apply(src); err != nil {
			return nil, placed(src.Name, err)
		}
	}
	if flag := options.unusedBy(o).numberFlag(); flag != "" && !o.HasTable {
		return nil, placed(src.Name, src.Errorf(0, "%s is for the numbers of a table, and this is read as %s", flag, o.Format))
	}
	if o.ItemWord+o.CostWord+o.WeightWord != "" {
		o.Vocabulary = &minsumv1.Vocabulary{Item: o.ItemWord, Cost: o.CostWord, Weight: o.WeightWord}
	}
	o.Assumed = o.Assumed || (isTabular(o.Format) || o.IsMap) && len(o.Warnings) > 0
	o.TestOutcome = source.TestOutcome{} // which is large, and would live as long as the response
	return &Input{
		Problem: o.Problem, Options: o.Options, Format: o.Format, Unit: o.Unit, Notes: o.Notes, Warnings: o.Warnings,
		Response: &o.ConvertResponse, table: o.Table, roads: o.RoadOutcome,
	}, nil
}

// isTabular reports whether a format is read as rows below a header.
func isTabular(format string) bool { return format == "table" || format == "mspdi" }

// setWorkers sizes the team, and keeps what else the file says of it.
func setWorkers(src *source.File) error {
	p, workers := src.Outcome.Problem, src.Options.Workers
	if workers == 0 {
		return nil
	}
	if members := len(p.GetTeam().GetMembers()); members > 0 && members != workers {
		return src.Errorf(0, "--workers is %d, but the file lists %d members of the team; drop the flag", workers, members)
	}
	if p.GetSchedule() == nil && p.GetCover() == nil && p.GetSearch() == nil {
		return src.Errorf(0, "--workers: problem.team is for a schedule, a cover or a search, and this is another kind of problem")
	}
	p.Team = cmp.Or(p.GetTeam(), &minsumv1.Team{})
	p.Team.Size = uint32(workers)
	return nil
}

// placed returns an error of a reader as an [*Error] in a file.
func placed(name string, err error) error { return (*Error)(source.Place(name, err)) }
