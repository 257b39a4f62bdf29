package testplan

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/testname"
)

// A place is where a test is. Each part is a path without an extension, or empty if it is unknown.
type place struct{ file, class string }

var sourceExtensions = strings.Fields(".py .go .js .jsx .mjs .cjs .ts .tsx .mts .cts .vue .rb .php .phpt .java .kt .scala .groovy .cs .fs .vb .rs .c .cc .cpp .h .hpp .swift .dart .ex .exs .feature")

func isSource(file string) bool { return slices.Contains(sourceExtensions, path.Ext(file)) }

// fileKey spells a file, a module and a class alike: tests/test_cart.py and tests.test_cart as tests/test_cart.
func fileKey(name string) string {
	if isSource(name) {
		name = strings.TrimSuffix(name, path.Ext(name))
	}
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(`/\.:`, r) }), "/")
}

// moduleOf returns the file of a class, as far as its name tells: a Python module, or
// the outer class in Java and C#. A Go package is its own file.
func moduleOf(class string) string {
	class, _, _ = strings.Cut(class, "$")
	class, _, _ = strings.Cut(class, "+")
	return fileKey(testname.Module(class))
}

func placeOf(c testname.Case) place {
	class := c.Class
	if class == "" || class == c.Name {
		class = c.Suite
	}
	return place{file: cmp.Or(fileKey(c.File), moduleOf(class)), class: fileKey(class)}
}

// placesOf returns where some tests are. A name like pytest's says it all. For others, a
// report of the test says more than its name, and a new test goes where its siblings are.
func placesOf(names []string, cases []testname.Case) []place {
	places, reported := make([]place, len(names)), make([]bool, len(names))
	siblings := map[place]place{}
	for test, name := range names {
		if places[test] = placeOf(testname.Parse(name)); isSource(name) && !strings.Contains(name, "::") {
			places[test] = place{file: fileKey(name)}
		} else if cases != nil && !strings.Contains(name, "::") && placeOf(cases[test]).file != "" {
			if places[test].file != "" && strings.HasSuffix(name, cases[test].Name) {
				siblings[places[test]] = placeOf(cases[test])
			}
			places[test], reported[test] = placeOf(cases[test]), true
		}
	}
	for test, p := range places {
		if sibling, known := siblings[p]; known && !reported[test] {
			places[test] = sibling
		}
	}
	return places
}
