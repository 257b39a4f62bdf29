// Package testname matches the tests of a coverage report with the cases of a
// timing report, although each tool spells a test in its own way:
//
//	tests/test_cart.py::TestCart::test_add[empty]    pytest
//	tests.test_cart.TestCart  test_add[empty]        JUnit XML
//	test_cart.TestCart.test_add                      coverage.py
//
// Two names match if, split into words, one is the end of the other and no third
// name could be meant.
package testname

import (
	"slices"
	"strings"
	"unicode"
)

// A Case is an entry of a timing report. Only its name is required.
type Case struct{ Suite, File, Class, Name string }

// String returns the case's full name.
func (c Case) String() string {
	if c.Class == "" || c.Class == c.Name {
		return c.Name
	}
	return c.Class + "." + c.Name
}

// Parent returns the name of the test at the top, if the case is a subtest such as "parent/child".
func (c Case) Parent() string {
	parent, _, _ := strings.Cut(c.Name, "/")
	return parent
}

// Parse splits a test's name, such as "t/test_a.py::K::test_x[1.5]" or "org.CartTest.adds".
func Parse(name string) Case {
	plain := name[:parameters(name)]
	if at := strings.LastIndex(plain, "::"); at > 0 {
		c := Case{Class: name[:at], Name: name[at+2:]}
		if file, _, _ := strings.Cut(plain, "::"); strings.Contains(file, ".") {
			c.File = file
		}
		return c
	}
	if at := strings.LastIndexAny(plain, "./#"); at > 0 && at+1 < len(name) {
		return Case{Class: name[:at], Name: name[at+1:]}
	}
	return Case{Name: name}
}

// parameters returns where those of a name begin, or its length.
func parameters(name string) int {
	if at := strings.IndexAny(name, "[("); at > 0 {
		return at
	}
	return len(name)
}

// Module returns the start of a class's name that is the Python module of its tests, or else all of it.
func Module(class string) string {
	parts := strings.Split(class, ".")
	for i, part := range slices.Backward(parts) {
		if strings.HasPrefix(part, "test_") || strings.HasSuffix(part, "_test") {
			return strings.Join(parts[:i+1], ".")
		}
	}
	return class
}

// Key returns a text that is the same for the spellings of a whole name.
func Key(name string) string { return strings.Join(wordsAndParameters(name), "") }

// A spelling is a name that a test may have for a case. Cases that it spells
// alike make up one test.
type spelling struct {
	name  func(Case) string
	words func(string) []string
	group bool // it names something larger than a case
	files bool // it is for Python's files, which may have other cases already
}

// spellings go from the strictest to the loosest.
var spellings = []spelling{
	{name: Case.String, words: func(name string) []string { return []string{name} }},
	{name: Case.String, words: wordsAndParameters},
	{name: Case.String, words: words},
	{name: func(c Case) string { return within(c.File, c.Name) }, words: words},
	{name: func(c Case) string { return within(c.File, c.String()) }, words: words},
	{name: func(c Case) string { return within(c.Suite, c.String()) }, words: words},
	{name: withoutParameters, words: words, group: true},
	{name: func(c Case) string { return c.Class }, words: words, group: true},
	{name: func(c Case) string { return c.File }, words: words, group: true},
	{name: func(c Case) string { return Module(c.Class) }, words: words, group: true, files: true},
	{name: func(c Case) string { return c.Suite }, words: words, group: true},
	{name: Case.String, words: bareWords},
}

// Match returns the cases that make up each test, and those that belong to none.
// A subtest, named "parent/child", is counted in its parent and is never left over.
func Match(tests []string, cases []Case) (matched [][]int, leftOver []int) {
	matched = make([][]int, len(tests))
	taken, subtest := make([]bool, len(cases)), Subtests(cases)
	for _, s := range spellings {
		var open []int // the tests without a case
		var testNames, caseNames []name
		for i, test := range tests {
			if s.files && strings.HasSuffix(test, ".py") || !s.files && matched[i] == nil {
				open, testNames = append(open, i), append(testNames, newName(s.words(test)))
			}
		}
		if len(open) == 0 {
			continue
		}
		var groups [][]int
		known := map[string]int{}
		for i, c := range cases {
			if taken[i] || s.group && subtest[i] {
				continue
			}
			text := s.name(c)
			g, ok := known[text]
			if !ok {
				g, known[text] = len(groups), len(groups)
				groups, caseNames = append(groups, nil), append(caseNames, newName(s.words(text)))
			}
			groups[g] = append(groups[g], i)
		}
		link := func(test, group int) {
			matched[open[test]] = append(matched[open[test]], groups[group]...)
			for _, i := range groups[group] {
				taken[i] = true
			}
		}
		pair(testNames, caseNames, link)
		pair(caseNames, testNames, func(group, test int) { link(test, group) })
	}
	for i := range cases {
		if !taken[i] && !subtest[i] {
			leftOver = append(leftOver, i)
		}
	}
	return matched, leftOver
}

// Subtests reports for each case whether its parent is among them.
func Subtests(cases []Case) []bool {
	known := map[[2]string]bool{}
	for _, c := range cases {
		known[[2]string{c.Class, c.Name}] = true
	}
	subtest := make([]bool, len(cases))
	for i, c := range cases {
		subtest[i] = c.Parent() != c.Name && known[[2]string{c.Class, c.Parent()}]
	}
	return subtest
}

// within returns a name inside a file or suite, or "" if the report gives none.
func within(outer, name string) string {
	if outer == "" {
		return ""
	}
	return outer + " " + name
}

func withoutParameters(c Case) string {
	c.Name, _, _ = strings.Cut(c.Name[:parameters(c.Name)], " with data set ")
	return c.String()
}

// words splits a name at whatever parts packages, files, classes and functions.
// Each word keeps a space before it.
func words(name string) []string {
	var list []string
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune(`/\.:# `, r) }) {
		if word != "py" {
			list = append(list, " "+word)
		}
	}
	return list
}

// wordsAndParameters leaves the parameters whole, since test[a.b] is not test[a/b].
func wordsAndParameters(name string) []string {
	at := parameters(name)
	list := words(name[:at])
	if len(list) == 0 {
		return []string{name}
	}
	list[len(list)-1] += name[at:]
	return list
}

// bareWords keeps only letters and digits, since lcov and file names turn the
// rest into underscores.
func bareWords(name string) []string {
	list := words(strings.ReplaceAll(name, "_py_", "_"))
	for i, word := range list {
		list[i] = strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, word)
	}
	return slices.DeleteFunc(list, func(word string) bool { return word == "" })
}
