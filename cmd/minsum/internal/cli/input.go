package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
)

// inputFlags say how to read a problem.
type inputFlags struct {
	options format.Options // those that flags fill as they are

	columns, links, done, first, durations                    []string
	weights, places, holidays, events, history, changed, only string // paths
	maxUnpacked                                               int
	missionTime                                               float64

	// These are set by read.
	completed format.Options
	paths     []string // of the files that it has opened
}

func (f *inputFlags) register(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	choiceFlag(cmd, &o.Format, "format", "the file's format, if it is not detected", format.Names()...)
	flags.StringVar(&o.Encoding, "encoding", "", "the `name` of the files' code page, such as windows-1250, if they are not UTF-8")
	f.maxUnpacked = format.DefaultMaxUnpacked
	flags.Var(positiveSize(&f.maxUnpacked), "max-unpacked", "the `size` to which a .gz or XLSX file may unpack")
	flags.StringVar(&o.Root, "root", "", "where a search starts: the `name` of a vertex or a place, or LONGITUDE,LATITUDE")
	flags.Var(positiveCount(&o.Workers), "workers", "plan for this `number` of equal workers")
	flags.StringArrayVar(&f.durations, "durations", nil,
		"take the tests' costs from this `file`: JUnit XML, TRX or CTRF (or a folder of them), go test -json, .test_durations or a table; may be repeated")
	flags.StringArrayVar(&f.done, "done", nil, "leave out these finished items: `names` or ids with commas between, or @FILE with one a line; may be repeated")
	flags.StringArrayVar(&f.first, "first", nil, "put these `names` first, with what they wait for, and say what that costs; written as for --done")

	choiceFlag(cmd, &o.Kind, "kind", "table: the kind of problem, if its header does not tell", format.Kinds()...)
	flags.StringVar(&o.Sheet, "sheet", "", "table: the `name` of the sheet in a workbook")
	flags.StringArrayVar(&f.columns, "column", nil, "table, network: which column or property has a role, as `ROLE=HEADER`, such as weight=Revenue; may be repeated")
	flags.StringArrayVar(&o.IgnoreColumns, "ignore-column", nil, "table: the `header` of a column that is not to be read; may be repeated")
	flags.BoolVar(&o.Any, "any", false, "table: one predecessor is enough")
	flags.StringVar(&o.Expression, "expression", "", "table: the `formula` over the rows' names, such as \"a & (b | c)\"")
	flags.StringVar(&f.weights, "weights", "", "table: a `file` with the weights of the elements or vertices")
	flags.StringVar(&o.Separator, "separator", "", "table: the `text` between the names in a list")
	choiceFlag(cmd, &o.Decimal, "decimal", "table: the decimal mark", "point", "comma")
	choiceFlag(cmd, &o.Clock, "clock", "table: what 1:30 means", "h:m", "m:s")
	flags.StringVar(&o.Unit, "unit", "", "table: the `unit` of durations that have none, such as s, min, h or d")
	flags.Float64Var(&o.HoursPerDay, "hours-per-day", 0, "table: how many `hours` a day has, where days are mixed with other units")
	f.registerPlan(cmd)
	f.registerTests(cmd)
	f.registerFormula(cmd)
	f.registerNetwork(cmd)
}

func (f *inputFlags) registerPlan(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options.Plan
	flags.BoolVar(&o.Team, "team", false, "plan: the workers are the people of the assignee column")
	flags.StringVar(&o.Start, "start", "", "plan: the first `date` of work, or today; start and due columns are then read, and results show dates")
	flags.StringVar(&o.Workdays, "workdays", "", "plan: the `days` that are worked, such as sun-thu (default: mon-fri)")
	flags.StringVar(&f.holidays, "holidays", "", "plan: a `file` of days off: dates or ranges one a line, or iCalendar")
	choiceFlag(cmd, &o.DateOrder, "date-order", "plan: how to read 03/04/27", "dmy", "mdy", "ymd")
	flags.Func("points-per-day", "plan: the `number` of points or sizes that one worker does in a day", aboveZero(&o.PointsPerDay))
	flags.BoolVar(&o.IncludeDone, "include-done", false, "plan: plan finished rows too")
	flags.StringArrayVar(&o.DoneStatuses, "done-status", nil, "plan: one more `status` that means done; may be repeated")
	flags.Func("blank-size", "plan: the size, a `number`, of a task that has none (default: the median of the others)", aboveZero(&o.BlankSize))
	flags.StringArrayVar(&o.Scales, "scale", nil, "plan: a `list` of numbers for words, such as priority:Low=1,High=5; may be repeated")
	flags.StringArrayVar(&f.links, "link", nil, "plan: which of Jira's links an issue waits for, as `TYPE=inward`, outward or none; may be repeated")
	flags.BoolVar(&o.IgnoreLags, "ignore-lags", false, "plan: read links without their lags")
	flags.BoolVar(&o.Flat, "flat", false, "plan: every row is work of its own, even one with rows below it")
}

func (f *inputFlags) registerTests(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options.Tests
	flags.StringVar(&f.history, "history", "", "tests: put first what failed in the past runs at this `path`, a folder of reports or a table")
	flags.StringVar(&f.changed, "changed", "", "tests: put first what runs the lines that the unified diff in this `file` touches")
	flags.StringVar(&f.only, "only", "", "tests: order exactly those in this `file`, one a line, new ones included")
	flags.BoolVar(&o.Branches, "branches", false, "tests: count the branches in lcov files as well as the lines")
	togetherFlag(cmd, o)
}

func (f *inputFlags) registerFormula(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options.Formula
	flags.Float64Var(&f.missionTime, "mission-time", 0, "fault tree: turn failure rates into probabilities for this `time`, in the unit of the rates")
	flags.StringVar(&o.Top, "top", "", "fault tree: the `name` of the gate to take as the top event")
	flags.StringVar(&f.events, "events", "", "formula: a `file` with a table of names and their costs, probabilities or both; or the Open-PSA file that defines the events")
	flags.StringArrayVar(&o.Known, "known", nil, "formula: the outcome of a test, as `NAME=true|false`; may be repeated")
	flags.BoolVar(&o.Failed, "failed", false, "formula: it is known to be true, as when the system is down, and the aim is to find a cause")
}

func togetherFlag(cmd *cobra.Command, o *format.TestOptions) {
	choiceFlag(cmd, &o.Together, "together", "tests: give one worker all that share this", "file", "class")
}

func (f *inputFlags) registerNetwork(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options.Network
	flags.StringVar(&f.places, "places", "", "network: a `file` of points with weights, or of the nodes' positions, as GeoJSON or a table")
	flags.Func("snap", "network: how many `metres` a place may lie from a line (default 100)", aboveZero(&o.Snap))
	flags.Func("join", "network: join a loose end to a line within so many `metres`", aboveZero(&o.Join))
	flags.StringArrayVar(&o.OpenValues, "open-value", nil, "network: a `value` that means open, of the property in --column open=PROPERTY; may be repeated")
	flags.BoolVar(&o.SkipUnreachable, "skip-unreachable", false, "network: leave out what the root cannot reach, and say how much weight that is")
}

// read reads a file or folder, or standard input for "-", and prints what the reader has to say.
func (f *inputFlags) read(cmd *cobra.Command, path string) (input *format.Input, err error) {
	options, err := f.complete(cmd, path)
	if err != nil {
		return nil, err
	}
	if f.completed = options; path == "-" {
		input, err = format.Read(displayName(path), cmd.InOrStdin(), options)
	} else {
		input, err = format.ReadFile(path, options)
	}
	if err != nil {
		return nil, err
	}
	for _, note := range input.Notes {
		cmd.PrintErrln(render.Text(note))
	}
	warn(cmd, input.Warnings)
	return input, nil
}

// complete returns the options, with the files that the flags name.
func (f *inputFlags) complete(cmd *cobra.Command, path string) (format.Options, error) {
	options := f.options
	options.MaxUnpacked, options.Columns = int64(f.maxUnpacked), map[string]string{}
	for _, column := range f.columns {
		role, header, ok := strings.Cut(column, "=")
		if _, twice := options.Columns[role]; !ok || twice {
			return options, usagef("--column: %q should be ROLE=HEADER, such as weight=Revenue, once for each role", column)
		}
		options.Columns[role] = strings.TrimSpace(header)
	}
	options.Plan.Links = map[string]string{}
	for _, link := range f.links {
		name, direction, _ := strings.Cut(link, "=")
		options.Plan.Links[name] = direction
	}
	sides, given := sideFiles{cmd: cmd, stdinTaken: path == "-", paths: []string{path}}, cmd.Flags().Changed
	if given("mission-time") {
		options.Formula.MissionTime = &f.missionTime
	}
	options.Plan.Holidays, options.Formula.Events = sides.openIf(f.holidays != "", f.holidays), sides.openIf(f.events != "", f.events)
	options.Network.Places, options.Weights = sides.openIf(f.places != "", f.places), sides.openIf(f.weights != "", f.weights)
	for _, path := range f.durations {
		for _, report := range reportsIn(path) {
			options.Durations = append(options.Durations, sides.open(report))
		}
	}
	// A script whose variable is empty must not run other tests than it means to.
	options.Tests.Changed, options.Tests.Only = sides.openIf(given("changed"), f.changed), sides.openIf(given("only"), f.only)
	if given("history") {
		options.Tests.History = new(sides.folder(f.history))
	}
	options.Done, options.First = sides.names(f.done), sides.names(f.first)
	f.paths = sides.paths
	return options, sides.err
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

func warn(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		cmd.PrintErrln("warning:", render.Text(warning))
	}
}

// oneFile is the argument check of the commands that read a problem.
func oneFile(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("name one file, or - for standard input; %d were given", len(args))
	}
	return nil
}
