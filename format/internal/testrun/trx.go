package testrun

import (
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/tags"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

// readTRX reads what dotnet test --logger trx writes, from its first tag on. The rows
// of a data-driven test stand inside its result, which sums them up.
func (r *Reader) readTRX(src *source.File, t *tags.Scanner) error {
	type entry struct {
		Result
		id, name string
	}
	var (
		entries []entry
		classes = map[string]string{} // by the test's id; they follow the results
		defined string
		depth   int // of the open result, or 0
	)
	for t.Next() {
		switch name := string(t.Name); {
		case !t.Opens && t.Depth() < depth:
			depth = 0
		case !t.Opens || depth > 0:
		case name == "Times":
			r.noteStart(t.Value("start"))
		case name == "UnitTest":
			defined = t.Value("id")
		case name == "TestMethod":
			classes[defined], _, _ = strings.Cut(t.Value("className"), ", ") // its assembly may follow
		case name == "UnitTestResult":
			seconds, ok := amount.Span(timeSpan(), t.Value("duration"))
			if !ok && t.Value("duration") != "" {
				return src.Errorf(t.Line(), "a duration should be like 00:00:01.5000000, not %s", wording.Quote(t.Value("duration")))
			}
			r.noteDigits(seconds)
			depth = t.Depth()
			entries = append(entries, entry{Result{Time: seconds, Status: trxOutcomes[t.Value("outcome")]}, t.Value("testId"), t.Value("testName")})
		}
	}
	for _, e := range entries {
		class := classes[e.id] // xUnit repeats it in the name, and MSTest and NUnit do not
		if class != "" {
			e.name = strings.TrimPrefix(e.name, class+".")
		}
		e.Case = r.Number(testname.Case{Class: class, Name: e.name})
		r.add(e.Result)
	}
	return t.Err(src)
}

// trxOutcomes lacks those that count as skipped, such as NotExecuted and Inconclusive.
var trxOutcomes = map[string]Status{
	"Passed": Passed, "Completed": Passed, "Warning": Passed, "PassedButRunAborted": Passed,
	"Failed": Failed, "Error": Failed, "Timeout": Failed, "Aborted": Failed,
}

// timeSpan matches .NET's [days.]hours:minutes:seconds.
var timeSpan = lazy.Regexp(`^(?:(\d{1,8})\.)?(\d{1,8}):(\d\d):(\d\d(?:\.\d+)?)$`)
