package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
)

// inputFlags say how to read a problem.
type inputFlags struct {
	options     format.Options
	columns     []string
	weights     string
	durations   []string
	tests       testFlags
	state       stateFlags
	maxUnpacked int
	plan        planFlags
	formula     formulaFlags
	places      string

	completed format.Options // set by read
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
	f.tests.register(cmd, &o.Tests)
	f.state.register(cmd)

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
	f.plan.register(cmd)
	f.formula.register(cmd)
	f.registerNetwork(cmd)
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
	sides := sideFiles{cmd: cmd, stdinTaken: path == "-"}
	options.Plan = f.plan.complete(&sides)
	options.Formula = f.formula.complete(&sides)
	if f.places != "" {
		options.Network.Places = new(sides.open(f.places))
	}
	if f.weights != "" {
		options.Weights = new(sides.open(f.weights))
	}
	for _, path := range f.durations {
		for _, report := range reportsIn(path) {
			options.Durations = append(options.Durations, sides.open(report))
		}
	}
	f.tests.open(&sides, &options.Tests)
	f.state.open(&sides, &options)
	return options, sides.err
}

// reportsIn returns the files of a folder that are XML, or failing that TRX, or JSON; or else the path itself.
func reportsIn(path string) (reports []string) {
	entries, _ := os.ReadDir(path) // whatever is wrong comes up when the path is opened
	for _, extension := range []string{".xml", ".trx", ".json"} {
		for _, entry := range entries {
			if filepath.Ext(strings.TrimSuffix(entry.Name(), ".gz")) == extension {
				reports = append(reports, filepath.Join(path, entry.Name()))
			}
		}
		if reports != nil {
			return reports
		}
	}
	return []string{path}
}

// sideFiles opens the files that go with a problem, and keeps the first error.
type sideFiles struct {
	cmd        *cobra.Command
	stdinTaken bool
	err        error
}

// open reads a file whole, since a folder may hold more reports than can be open at once.
func (s *sideFiles) open(path string) format.File {
	var content io.Reader
	switch {
	case s.err != nil:
	case path == "-" && s.stdinTaken:
		s.err = usagef("only one file can come from standard input")
	case path == "-":
		content, s.stdinTaken = s.cmd.InOrStdin(), true
	default:
		text, err := os.ReadFile(path)
		if content = bytes.NewReader(text); err != nil {
			s.err = usageError{err}
		}
	}
	return format.File{Name: displayName(path), Content: content}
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
