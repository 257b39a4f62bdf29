package cli

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// testFlags say which tests to order, and what is known of them.
type testFlags struct{ history, changed, only string }

func (f *testFlags) register(cmd *cobra.Command, o *format.TestOptions) {
	flags := cmd.Flags()
	flags.StringVar(&f.history, "history", "", "tests: put first what failed in the past runs at this `path`, a folder of reports or a table")
	flags.StringVar(&f.changed, "changed", "", "tests: put first what runs the lines that the unified diff in this `file` touches")
	flags.StringVar(&f.only, "only", "", "tests: order exactly those in this `file`, one a line, new ones included")
	flags.BoolVar(&o.Branches, "branches", false, "tests: count the branches in lcov files as well as the lines")
	togetherFlag(cmd, o)
}

func togetherFlag(cmd *cobra.Command, o *format.TestOptions) {
	choiceFlag(cmd, &o.Together, "together", "tests: give one worker all that share this", "file", "class")
}

// open adds the files that the flags name to the options.
func (f *testFlags) open(sides *sideFiles, o *format.TestOptions) {
	given := sides.cmd.Flags().Changed
	if given("changed") {
		o.Changed = new(sides.open(f.changed))
	}
	if given("only") {
		o.Only = new(sides.open(f.only))
	}
	if given("history") {
		o.History = new(sides.folder(f.history))
	}
}

// folder lists a folder, or makes one of a file.
func (s *sideFiles) folder(path string) (folder format.Folder) {
	if path == "-" {
		file := s.open(path)
		return format.Folder{Paths: []string{file.Name}, Open: func(string) (io.ReadCloser, error) { return io.NopCloser(file.Content), nil }}
	}
	if s.err == nil {
		folder, s.err = format.ListFolder(path)
	}
	return folder
}

// checkRepeatable refuses to print one worker's part of a plan that the next machine would not find again.
func checkRepeatable(worker int, request *minsumv1.SolveRequest) error {
	if worker > 0 && request.GetOptions().GetTimeLimit().AsDuration() > 0 {
		return usagef("--worker cannot go with a time limit: each machine would find another plan, and items would be lost or done twice; drop --time-limit")
	}
	return nil
}

// checkRepeated is [checkRepeatable] for a solve that a server's limit or an interrupt may have cut short.
func checkRepeated(worker int, result *minsumv1.Result) error {
	switch result.GetStopReason() {
	case minsumv1.StopReason_STOP_REASON_TIME_LIMIT, minsumv1.StopReason_STOP_REASON_DEADLINE, minsumv1.StopReason_STOP_REASON_INTERRUPTED:
		if worker > 0 {
			return errors.New("the solve was cut short, so another machine may find another plan, and no worker's part is printed; --greedy-only takes less time")
		}
	default:
	}
	return nil
}

// fingerprint is the same for two results only if they give each worker the same items in the same order.
func fingerprint(result *minsumv1.Result) string {
	hash := sha256.New()
	for i, worker := range result.GetWorkers() {
		name := strconv.Itoa(int(result.GetOrder()[i]))
		if names := result.GetNames(); len(names) > 0 && names[i] != "" {
			name = names[i]
		}
		_, _ = fmt.Fprintf(hash, "%d\t%s\n", worker, name)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}
