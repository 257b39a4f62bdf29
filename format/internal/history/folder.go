package history

import (
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/testrun"
	"github.com/minsum/minsum/format/internal/wording"
)

// readers is how many runs are read at once. It does not follow the cores, so that
// every machine reads the same runs with the same reader.
const readers = 4

// mostWarnings is how many of the files' own warnings are passed on.
const mostWarnings = 5

// An entry is a file or subfolder at the top of a folder, and what it holds.
type entry struct {
	name  string
	paths []string

	runs    []Run
	others  []string // the files that are no reports
	outcome source.Outcome
	err     error
	panic   any
}

// ReadFolder reads a history in which each file or subfolder is a run. The runs are in
// the order of their reports' times if all have one, and else in that of their names.
//
// A file that is no report, or one that is damaged, is left out with a warning: a
// cancelled job leaves such files behind, and they must not stop every later run.
func ReadFolder(folder *source.Folder, options source.Options, outcome *source.Outcome) (*History, error) {
	entries := entriesOf(folder)
	var (
		group sync.WaitGroup
		each  [readers]reader
	)
	for i := range each {
		group.Go(func() {
			for at := i; at < len(entries); at += readers {
				if !each[i].readEntry(folder, options, entries[at]) {
					return
				}
			}
		})
	}
	group.Wait()

	h := &History{Name: folder.Name}
	if len(folder.Paths) == 1 {
		h.Name = filepath.Join(folder.Name, folder.Paths[0])
	}
	var (
		all              testrun.Reader
		numbers          [readers][]uint32 // in all, plus one, of each reader's cases
		others, warnings []string
	)
	for i := range each {
		numbers[i] = make([]uint32, len(each[i].Cases))
	}
	for at, e := range entries {
		if e.panic != nil {
			panic(e.panic) // where the caller can recover
		} else if e.err != nil {
			return nil, e.err
		}
		for _, run := range e.runs {
			for i := range run.Results {
				c := &run.Results[i].Case
				number := &numbers[at%readers][*c]
				if *number == 0 {
					*number = 1 + all.Number(each[at%readers].Cases[*c])
				}
				*c = *number - 1
			}
		}
		h.Runs, others, warnings = append(h.Runs, e.runs...), append(others, e.others...), append(warnings, e.outcome.Warnings...)
		outcome.HasTable, outcome.HasReport = outcome.HasTable || e.outcome.HasTable, outcome.HasReport || e.outcome.HasReport
	}
	h.Cases = all.Cases

	src := outcome.Named(h.Name)
	if outcome.Warnings = append(outcome.Warnings, warnings[:min(len(warnings), mostWarnings)]...); len(warnings) > mostWarnings {
		src.Warnf(0, "there are %d more warnings about its files", len(warnings)-mostWarnings)
	}
	if len(others) > 0 {
		src.Warnf(0, "not read: %s; a history is made of %s", wording.Some(others), Formats)
	}
	return h, h.arrange(src)
}

// Formats lists what a history may hold, for messages.
const Formats = testrun.Formats + ", or a table with the columns run, test, duration and failed"

// arrange sorts the runs, and finds their unit.
func (h *History) arrange(src *source.File) error {
	for _, run := range h.Runs {
		if h.Unit = h.Runs[0].unit; run.unit != h.Unit {
			return src.Errorf(0, "the durations of %s are not known to be in the same unit as those of %s; name it with --unit", wording.Quote(run.Name), wording.Quote(h.Runs[0].Name))
		}
	}
	if !slices.ContainsFunc(h.Runs, func(run Run) bool { return run.started.IsZero() }) {
		slices.SortStableFunc(h.Runs, func(a, b Run) int { return a.started.Compare(b.started) })
	}
	return nil
}

func entriesOf(folder *source.Folder) (entries []*entry) {
	for _, path := range folder.Visible() {
		name, _, _ := strings.Cut(path, "/")
		if n := len(entries); n == 0 || entries[n-1].name != name {
			entries = append(entries, &entry{name: name})
		}
		entries[len(entries)-1].paths = append(entries[len(entries)-1].paths, path)
	}
	if len(folder.Paths) == 1 && folder.Paths[0] == ".test_durations" { // hidden, but asked for
		entries = []*entry{{name: folder.Paths[0], paths: folder.Paths}}
	}
	for _, e := range entries {
		slices.SortStableFunc(e.paths, compareNames)
	}
	slices.SortStableFunc(entries, func(a, b *entry) int { return compareNames(a.name, b.name) })
	return entries
}

// compareNames orders names with their numbers by value, so that run-9 is before run-10,
// and junit.xml is before junit-2.xml.
func compareNames(a, b string) int {
	const digits = "0123456789"
	for a != "" && b != "" {
		restA, restB := strings.TrimLeft(a, digits), strings.TrimLeft(b, digits)
		if len(restA) == len(a) || len(restB) == len(b) {
			if a[0] != b[0] {
				return cmp.Compare(rank(a[0]), rank(b[0]))
			}
			a, b = a[1:], b[1:]
			continue
		}
		x, y := strings.TrimLeft(a[:len(a)-len(restA)], "0"), strings.TrimLeft(b[:len(b)-len(restB)], "0")
		if order := cmp.Or(len(x)-len(y), strings.Compare(x, y)); order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return len(a) - len(b)
}

// rank puts the dot of an extension before whatever lengthens a name.
func rank(c byte) int {
	if c == '.' {
		return -1
	}
	return int(c)
}

// readEntry reports whether to go on.
func (r *reader) readEntry(folder *source.Folder, options source.Options, e *entry) bool {
	defer func() { e.panic = recover() }()
	for _, path := range e.paths {
		var broken error // in getting at the bytes, which may differ from one machine to the next
		watched := *folder
		watched.Open = func(path string) (file io.ReadCloser, err error) {
			file, broken = folder.Open(path)
			return watcher{file, &broken}, broken
		}
		var fault error
		err := watched.Read(path, options, &e.outcome, func(src *source.File) error {
			if head, err := src.Head(); err != nil {
				fault = unreadable{err}
			} else if fault = r.readFile(src, path == e.name); len(head) == 0 {
				fault = unreadable{errors.New("the file is empty")}
			}
			return fault
		})
		_, dispensable := errors.AsType[unreadable](fault)
		switch {
		case err == nil:
		case broken != nil || fault != nil && !dispensable:
			e.err = err
			return false
		case errors.Is(fault, testrun.ErrNotReport), errors.Is(fault, errNoHeader):
			e.others = append(e.others, path)
		default:
			e.outcome.Warnings = append(e.outcome.Warnings, err.Error()+"; the file is left out")
		}
	}
	r.endRun(e.name)
	e.runs, r.runs = r.runs, nil
	return true
}

// A watcher notes an error in reading.
type watcher struct {
	io.ReadCloser
	err *error
}

func (w watcher) Read(p []byte) (int, error) {
	n, err := w.ReadCloser.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		*w.err = err
	}
	return n, err
}
