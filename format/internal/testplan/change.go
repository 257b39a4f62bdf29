package testplan

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/diff"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

// A tier is how near a piece of code is to the change.
type tier uint8

const (
	untouched tier = iota
	inChangedFile
	changed
)

// markChange reads the diff, sets the tiers of the code, and reports whether it touches anything.
func (s *suite) markChange(main *source.File) (bool, error) {
	src, err := main.OpenSide(*main.Options.Changed)
	if err != nil {
		return false, err
	}
	files, err := diff.Read(src)
	if err != nil {
		return false, err
	} else if len(files) == 0 {
		src.Warnf(0, "the diff is empty, so no test is preferred for it")
		return false, nil
	}
	found := make([]bool, len(files))
	s.markLines(files, main.Outcome.Code, found)
	s.markNames(files, found)

	var counts [changed + 1]int
	for _, set := range s.sets {
		nearest := untouched
		for _, e := range set {
			nearest = max(nearest, s.code[e].tier)
		}
		counts[nearest]++
	}
	var strangers []string
	for i, f := range files {
		if !found[i] {
			strangers = append(strangers, cmp.Or(f.New, f.Old))
		}
	}
	if len(strangers) == len(files) {
		src.Warnf(0, "no test is known to run or be named after a changed file, so none is preferred: %s", wording.Some(strangers))
		return false, nil
	}
	src.Notef(0, "%s changed; the change touches %s, and the files of %d more", wording.Counted(len(files), "file"), wording.Counted(counts[changed], "test"), counts[inChangedFile])
	if len(strangers) > 0 {
		src.Notef(0, "no test is known for %s", wording.Some(strangers))
	}
	return true, nil
}

// byKey groups the positions of a list by a key, in the order of first mention.
func byKey(n int, key func(i int) string) (keys []string, groups [][]int) {
	numbers := map[string]int{}
	for i := range n {
		k := key(i)
		if _, known := numbers[k]; !known {
			numbers[k], keys, groups = len(keys), append(keys, k), append(groups, nil)
		}
		groups[numbers[k]] = append(groups[numbers[k]], i)
	}
	return keys, groups
}

// markLines goes by coverage.
func (s *suite) markLines(files []*diff.File, lines []source.Lines, found []bool) {
	paths, pieces := byKey(len(lines), func(e int) string { return lines[e].File })
	index := diff.NewIndex(paths)
	for i, f := range files {
		matches := index.Find(f.Old)
		if matches == nil { // the coverage may be newer than the change
			matches = index.Find(f.New)
		}
		for _, file := range matches {
			found[i] = true
			for _, e := range pieces[file] {
				if s.code[e].tier = max(s.code[e].tier, inChangedFile); f.Touches(lines[e].First, lines[e].Last) {
					s.code[e].tier = changed
				}
			}
		}
	}
}

var testMarks = lazy.Regexp(`^[Tt]est_?|[_-]?([Tt]ests?|[Ss]pec|IT)$`)

// subject returns what the tests in a file are named after: "cart" for tests/test_cart,
// org/CartTest and src/cart/test.
func subject(file string) string {
	if base := path.Base(file); base == "test" || base == "spec" {
		file = path.Dir(file)
	}
	return strings.ToLower(testMarks().ReplaceAllString(path.Base(file), ""))
}

// markNames goes by where the tests are, which needs no coverage. A test whose own file
// has changed counts as touched. One that is named after a changed file, or is in its Go
// package, counts as running that file.
func (s *suite) markNames(files []*diff.File, found []bool) {
	places := placesOf(s.names, s.cases)
	homes, tests := byKey(len(places), func(test int) string { return places[test].file })
	index, bySubject := diff.NewIndex(homes), map[string][]int{}
	for home, file := range homes {
		if file != "" {
			bySubject[subject(file)] = append(bySubject[subject(file)], home)
		}
	}
	tiers := make([]tier, len(homes))
	for i, f := range files {
		file := cmp.Or(f.New, f.Old)
		matches, t := index.Find(fileKey(file)), changed
		switch {
		case !isSource(file):
			continue
		case strings.HasSuffix(file, ".go"):
			if matches = goPackage(homes, index, path.Dir(file)); !strings.HasSuffix(file, "_test.go") {
				t = inChangedFile
			}
		case matches == nil || !testMarks().MatchString(path.Base(fileKey(file))) && !strings.Contains(strings.ToLower(file), "test"):
			matches, t = slices.Concat(matches, bySubject[strings.ToLower(path.Base(fileKey(file)))]), inChangedFile
		}
		for _, home := range matches {
			found[i], tiers[home] = true, max(tiers[home], t)
		}
	}
	for home, t := range tiers {
		if t > untouched {
			for _, test := range tests[home] {
				s.sets[test] = append(s.sets[test], uint32(len(s.code)))
			}
			s.code = append(s.code, piece{size: 1, tier: t, byName: true})
		}
	}
}

// goPackage finds the package in a folder. That at the root has the path with which all others start.
func goPackage(packages []string, index *diff.Index, folder string) []int {
	if folder != "." {
		return index.Find(fileKey(folder))
	} else if len(packages) == 0 {
		return nil
	}
	root := slices.Min(packages)
	if root == "" || slices.ContainsFunc(packages, func(p string) bool { return !strings.HasPrefix(p+"/", root+"/") }) {
		return nil
	}
	return []int{slices.Index(packages, root)}
}
