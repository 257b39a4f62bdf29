package source

import "github.com/minsum/minsum/format/internal/testname"

// TestOptions are those of package format, which describes them.
type TestOptions struct {
	History       *Folder
	Changed, Only *Stream
	Together      string
	Branches      bool
}

// A TestOutcome is what the files say of tests, beyond the problem.
type TestOutcome struct {
	Code      []Lines         // for each element, if the options have a change and the report has files
	Cases     []testname.Case // for each item, one of its cases or the zero value; may be nil
	Remembers bool            // the costs that the items have are from past runs
	Failures  bool            // the weights are chances of failure, and sum to 1
	HasReport bool            // a report of a run has been read
}

// Lines are a stretch of a source file, with both ends included.
type Lines struct {
	File        string
	First, Last uint32
}
