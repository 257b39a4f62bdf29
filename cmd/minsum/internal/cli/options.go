package cli

import (
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// requestFlags are the flags that make a SolveRequest from a file.
type requestFlags struct {
	input           inputFlags
	greedyOnly      bool
	timeLimit       time.Duration
	gapLimit        float64
	direction       string
	seed            uint64
	initialOrder    string
	afresh, explain bool

	// These are set by request.
	shown presentation
	read  *format.Input
}

func (f *requestFlags) register(cmd *cobra.Command) {
	f.input.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.greedyOnly, "greedy-only", false, "stop after the greedy steps")
	flags.DurationVar(&f.timeLimit, "time-limit", 0, "improve for this long, such as 10s, instead of a short fixed amount")
	flags.Float64Var(&f.gapLimit, "gap-limit", 0, "stop once the order is proven this close to the best; 1% is 0.01")
	choiceFlag(cmd, &f.direction, "direction", "the end at which the greedy steps start", "forward", "backward")
	flags.Uint64Var(&f.seed, "seed", 0, "vary the improvement")
	flags.StringVar(&f.initialOrder, "initial-order", "", "start from the order in this `file`: names one a line, a saved plan, or a result as JSON or CSV")
	flags.BoolVar(&f.explain, "explain", false, "give a reason for each position in json and jsonl too")
	flags.BoolVar(&f.afresh, "afresh", false, "order the tests that remain after full coverage by starting the coverage afresh")
}

// request reads the file. A flag overrides the same option in the file.
func (f *requestFlags) request(cmd *cobra.Command, path string) (*minsumv1.SolveRequest, error) {
	if f.timeLimit < 0 {
		return nil, usagef("--time-limit: %v is negative", f.timeLimit)
	}
	if !(f.gapLimit >= 0 && f.gapLimit <= 1) {
		return nil, usagef("--gap-limit: %v is not a fraction from 0 to 1; 1%% is 0.01", f.gapLimit)
	}
	input, err := f.input.read(cmd, path)
	if err != nil {
		return nil, err
	}
	f.read, f.shown = input, presentation{file: input.Response}
	options, given := input.Options, cmd.Flags().Changed
	if options == nil {
		options = &minsumv1.SolveOptions{}
	}
	if given("greedy-only") {
		options.GreedyOnly = f.greedyOnly
	}
	if given("time-limit") {
		options.TimeLimit = durationpb.New(f.timeLimit)
	}
	if given("gap-limit") {
		options.GapLimit = f.gapLimit
	}
	if given("seed") {
		options.Seed = f.seed
	}
	if given("afresh") {
		options.Afresh = f.afresh
	}
	if given("explain") {
		options.Explain = f.explain
	}
	switch f.direction {
	case "forward":
		options.Direction = minsumv1.Direction_DIRECTION_FORWARD
	case "backward":
		options.Direction = minsumv1.Direction_DIRECTION_BACKWARD
	}
	if given("initial-order") {
		order, err := readOrder(cmd, f.initialOrder, path, input.Problem, f.input.completed)
		if err != nil {
			return nil, err
		}
		order.dropDone(input.Problem.GetState())
		order.putFirst(input.Problem.GetState())
		options.InitialOrder, options.InitialWorkers = order.items, order.workers
	}
	return &minsumv1.SolveRequest{Problem: input.Problem, Options: options}, nil
}
