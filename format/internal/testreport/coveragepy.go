package testreport

import (
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// CoveragePy reads what "coverage json --show-contexts" writes, one source
// file at a time. Each context is a test, except the nameless one, which is what
// ran outside any test, and a static one, which names the whole run. The tests are sorted by name, since the report has no order.
func CoveragePy(src *source.File) (*minsumv1.Problem, error) {
	s, static := suite{}, map[string]bool{}
	d := json.NewDecoder(src.Text)
	err := members(d, func(key string) error {
		if key != "files" {
			return d.Decode(&struct{}{})
		}
		return members(d, func(name string) error {
			var report struct{ Contexts map[uint32][]string }
			err := d.Decode(&report)
			file := s.sourceFile(name)
			for _, line := range slices.Sorted(maps.Keys(report.Contexts)) {
				s.addContexts(file, line, report.Contexts[line], static)
			}
			return err
		})
	})
	if _, wrongType := errors.AsType[*json.UnmarshalTypeError](err); wrongType {
		err = errNotReport
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file ends before its JSON does")
	} else if _, end := d.Token(); err == nil && !errors.Is(end, io.EOF) {
		err = errors.Join(end, errors.New("the file goes on after its JSON"))
	}
	if err != nil {
		return nil, src.Errorf(0, "near byte %d: %.300v", d.InputOffset(), err)
	}
	if s.drop(static); s.tests.Len() == 0 {
		return nil, src.Errorf(0, "the report does not say which test ran each line; "+
			"run pytest with --cov-context=test, and then coverage json --show-contexts")
	}
	if !s.sharesLine() && s.tests.Len() > 1 {
		src.Warnf(0, "no line is shared by two tests, as happens when coverage.py records only the first test to reach a line; "+
			"run the tests again with COVERAGE_CORE=ctrace")
	}
	problem, err := s.problem(src)
	if err == nil {
		sortItems(problem.GetCover())
	}
	return problem, err
}

var errNotReport = errors.New("this is not as coverage json writes it")

// members calls read with each key of an object, for it to decode the value.
func members(d *json.Decoder, read func(key string) error) error {
	token, err := d.Token()
	if err == nil && token != json.Delim('{') {
		return errNotReport
	}
	for err == nil && d.More() {
		if token, err = d.Token(); err == nil {
			key, _ := token.(string)
			err = read(key)
		}
	}
	if err == nil {
		_, err = d.Token()
	}
	return err
}

// addContexts adds a line to its tests, and notes the static contexts that it meets.
// A context is "static|test|phase", in which any part may be missing.
func (s *suite) addContexts(file *sourceFile, line uint32, contexts []string, static map[string]bool) {
	for _, name := range contexts {
		// pytest-cov gives each phase of a test a context of its own.
		if at := strings.LastIndexByte(name, '|'); at >= 0 && slices.Contains([]string{"setup", "run", "teardown"}, name[at+1:]) {
			name = name[:at]
		}
		// A test's parameters may hold a bar too.
		head, _, qualified := strings.Cut(name, "::")
		if !qualified {
			head, _, _ = strings.Cut(name, "[")
		}
		if at := strings.LastIndexByte(head, '|'); at >= 0 {
			static[name[:at]], name = true, name[at+1:]
		}
		if name != "" {
			test, _ := s.tests.Add([]byte(name))
			s.sets.Add(test, s.line(file, line))
		}
	}
}

// drop takes some tests out of the suite, with the lines that only they ran.
func (s *suite) drop(names map[string]bool) {
	if len(names) == 0 {
		return
	}
	var kept suite
	code := s.code()
	for old, set := range s.sets.Finish(s.tests.Len()) {
		if name := s.tests.Name(uint32(old)); !names[string(name)] {
			test, _ := kept.tests.Add(name)
			var file *sourceFile
			for _, e := range set {
				if file == nil || file.name != code[e].File {
					file = kept.sourceFile(code[e].File)
				}
				kept.sets.Add(test, kept.line(file, code[e].First))
			}
		}
	}
	*s = kept
}

// sharesLine reports whether two tests have run the same line.
func (s *suite) sharesLine() bool {
	mentions := 0
	for _, set := range s.sets.Finish(s.tests.Len()) {
		mentions += len(set)
	}
	return mentions > int(s.elements)
}

// sortItems puts the items of a set system in the order of their names.
func sortItems(cover *minsumv1.CoverProblem) {
	sets, setOf := cover.GetSetSystem().GetSets(), map[*minsumv1.Item]*minsumv1.SetSystem_Set{}
	for i, item := range cover.GetItems() {
		setOf[item] = sets[i]
	}
	slices.SortFunc(cover.GetItems(), func(a, b *minsumv1.Item) int { return strings.Compare(a.GetName(), b.GetName()) })
	for i, item := range cover.GetItems() {
		sets[i] = setOf[item]
	}
}
