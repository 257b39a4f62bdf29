package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
)

// covering writes lcov for tests given as "name file line...".
func covering(tests ...string) (text string) {
	for _, test := range tests {
		words := strings.Fields(test)
		text += fmt.Sprintf("TN:%s\nSF:%s\n", words[0], words[1])
		for _, line := range words[2:] {
			text += "DA:" + line + ",1\n"
		}
		text += "end_of_record\n"
	}
	return text
}

func change(path string) *format.File {
	return new(file("change", fmt.Sprintf("diff --git a/%s b/%[1]s\nindex 1..2 100644\n--- a/%[1]s\n+++ b/%[1]s\n%s", path, lineTen)))
}

const lineTen = "@@ -9,3 +29,3 @@ def f():\n a\n--- b\n+++ c\n d\n"

func TestChangedLinesThenTheirFiles(t *testing.T) {
	for _, root := range []string{"", "./", "/home/ci/work/", `C:\work\`, "../"} {
		cover := covering("wide "+root+"lib/cart.py 1 2 3 4 5 6 7 8 9 10", "file "+root+"src/cart.py 9 11 30", "line "+root+"src/cart.py 10", "again "+root+"src/cart.py 10")
		input := read(t, cover, format.Options{Tests: format.TestOptions{Changed: change("src/cart.py")}})
		checkStart(t, input, "line again file wide")
		checkSaid(t, input.Notes, "covered by", "1 file changed; the change touches 2 tests, and the files of 1 more")
	}
	checkStart(t, read(t, strings.Replace(contexts, `"10": ["two|run", "one test|teardown"]`, `"10": ["two|run"]`, 1), format.Options{Tests: format.TestOptions{Changed: change("app/a.py")}}), "two")

	profiles := inMemory("TestA.out", "mode: set\nx.org/m/p/a.go:1.1,8.2 9 1\n", "TestB.out", "mode: set\nx.org/m/p/a.go:9.1,12.2 1 1\n")
	checkStart(t, readHistory(t, profiles, format.Options{Tests: format.TestOptions{Changed: change("backend/p/a.go")}}), "TestB")

	const untimed = "no durations"
	cover := covering("a src/cart.py 1")
	checkSaid(t, read(t, cover+covering("b x 1"), format.Options{Tests: format.TestOptions{Changed: change("docs/cart.py")}}).Warnings, untimed, `none is preferred: "docs/cart.py"`)
	checkSaid(t, read(t, cover+covering("b x 1"), format.Options{Tests: format.TestOptions{Changed: new(file("change", "\n"))}}).Warnings, untimed, "the diff is empty")
	checkRefused(t, cover, format.Options{Tests: format.TestOptions{Changed: new(file("change", "src/cart.py\n"))}}, "change: this is not a unified diff")
}

func TestChangeWithoutCoverage(t *testing.T) {
	for _, c := range [][3]string{
		{"t/test_a.py::x t/test_cart.py::K::x", "t/test_cart.py", "t/test_cart.py::K::x"},
		{"t/test_a.py::x t/test_cart.py::x", "shop/cart.py", "t/test_cart.py::x"},
		{"org.PayTest.x org.CartTest.x", "src/test/java/org/CartTest.java", "org.CartTest.x"},
		{"org.PayTest.x org.CartTest.x", "src/main/java/org/Cart.java", "org.CartTest.x"},
		{"src/pay.test.ts src/cart.test.ts", "src/cart.ts", "src/cart.test.ts"},
		{"src/pay.test.ts src/cart.test.ts", "web/src/cart.test.ts", "src/cart.test.ts"},
		{"x.org/m/TestA x.org/m/cart/TestA", "cart/sum.go", "x.org/m/cart/TestA"},
		{"x.org/m/cart/TestA x.org/m/TestA", "main_test.go", "x.org/m/TestA"},
	} {
		options := only(c[0])
		options.Tests.Changed = change(c[1])
		checkStart(t, readHistory(t, inMemory(), options), c[2])
	}
}
