package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// DefaultMaxUnpacked is how many bytes a gzip or XLSX file may unpack to, unless
// [Options] say otherwise.
const DefaultMaxUnpacked = 256 << 20

// A File is a named stream. The name is for messages, and is never opened.
type File struct {
	Name    string
	Content io.Reader
}

// Options settle what a file does not say for itself. The zero value suits most
// files. Messages refer to each option by its flag in the minsum command.
type Options struct {
	// Format is one of [Names], or empty to detect it from the name and content.
	Format string
	// Encoding names the code page of files without a byte-order mark, such as
	// "windows-1250". If it is empty, text is UTF-8 or else Windows-1252.
	Encoding string
	// MaxUnpacked limits the bytes unpacked from each compressed file. Zero means
	// [DefaultMaxUnpacked]; a server should allow much less.
	MaxUnpacked int64
	// MaxItems, if positive, is the most vertices or elements that a header may announce.
	MaxItems int
	// Root names the vertex where a search starts, in place of the file's own.
	Root string
	// Durations give the items of a cover their costs. Each is JUnit XML, TRX, CTRF, the output
	// of "go test -json", pytest-split's .test_durations or a table of names and durations.
	Durations []File
	// Tests says which tests to order, and what is known of them.
	Tests TestOptions
	// Workers, if positive, is the size of the problem's team.
	Workers int
	// Formula is for a fault tree or another formula.
	Formula FormulaOptions
	// Done and First add to the problem's state. Each entry is an item's name or id, or
	// several with commas between. A first item brings along what it waits for.
	Done, First []string

	// Decimal is the decimal mark of numbers: "point" or "comma".
	Decimal string
	// Clock says what 1:30 means: "h:m" or "m:s".
	Clock string
	// Unit is the unit of time of bare numbers, such as "min". Other times are turned into it.
	Unit string
	// HoursPerDay is the length of a day, for a column that mixes days or weeks with other units.
	HoursPerDay float64

	// Network is for a map of roads or power lines.
	Network NetworkOptions

	// The rest are for tables only, but that a map has properties for Columns and IgnoreColumns, and takes Weights and Keep.

	// Kind is one of [Kinds], or empty to tell it from the header.
	Kind string
	// Sheet names the sheet of a workbook.
	Sheet string
	// Columns gives the header of the column for a role, or "" to leave the role
	// without one. The roles are name, id, duration (or cost), weight, after, blocks,
	// covers, element, from, to and probability, and for a plan such others as status,
	// priority, parent, assignee, start and due.
	Columns map[string]string
	// Separator parts the names in a list, in place of the usual marks.
	Separator string
	// Any makes one predecessor enough.
	Any bool
	// Expression is the formula over the names of the rows.
	Expression string
	// Weights is a table of the weights of a cover's elements or a graph's vertices.
	Weights *File
	// IgnoreColumns has the headers of columns that are not to be read.
	IgnoreColumns []string
	// Plan is for a table of tasks.
	Plan PlanOptions
	// Keep holds on to the rows, for [Input.Save].
	Keep bool
	// Preview, if not nil, is given the opening rows and the roles, even if reading then fails.
	Preview *minsumv1.TablePreview
}

var (
	decimalMarks = map[string]byte{"point": '.', "comma": ','}
	clocks       = map[string]amount.Unit{"h:m": amount.Hour, "m:s": amount.Minute}
)

// check refuses values that mean nothing, whatever the file.
func (o Options) check() error {
	switch {
	case o.MaxUnpacked < 0:
		return fmt.Errorf("--max-unpacked: %d is negative", o.MaxUnpacked)
	case o.Workers < 0 || int64(o.Workers) > math.MaxUint32:
		return fmt.Errorf("--workers: %d should be from 1 to %d", o.Workers, uint32(math.MaxUint32))
	case o.Workers > 0 && o.Plan.Team:
		return errors.New("--workers and --team both say who works; drop one of them")
	case o.Decimal != "" && decimalMarks[o.Decimal] == 0:
		return fmt.Errorf("--decimal: %s should be point or comma", wording.Quote(o.Decimal))
	case o.Clock != "" && clocks[o.Clock] == 0:
		return fmt.Errorf("--clock: %s should be h:m or m:s", wording.Quote(o.Clock))
	case o.Unit != "" && amount.UnitOf(o.Unit) == 0:
		return fmt.Errorf("--unit: %s should be one of ns, us, ms, s, min, h, d, w", wording.Quote(o.Unit))
	case o.HoursPerDay != 0 && !(o.HoursPerDay >= 0.1 && o.HoursPerDay <= 24):
		return fmt.Errorf("--hours-per-day: %v should be from 0.1 to 24", o.HoursPerDay)
	case o.Kind != "" && !slices.Contains(Kinds(), o.Kind):
		return fmt.Errorf("--kind: %s should be one of %s", wording.Quote(o.Kind), strings.Join(Kinds(), ", "))
	}
	return cmp.Or(o.Tests.check(), table.CheckRoles(o.tableColumns()), o.Network.check(), o.Formula.check())
}

// firstSet returns the first of some flags that is set, or "".
func firstSet(flags map[string]bool) string {
	maps.DeleteFunc(flags, func(_ string, set bool) bool { return !set })
	if len(flags) == 0 {
		return ""
	}
	return slices.Min(slices.Collect(maps.Keys(flags)))
}

// tableFlag returns the flag of an option that is set and is for a problem in a table, or "".
func (o Options) tableFlag() string {
	return firstSet(map[string]bool{
		"--kind": o.Kind != "", "--sheet": o.Sheet != "", "--column": len(o.Columns) > 0, "--separator": o.Separator != "",
		"--any": o.Any, "--expression": o.Expression != "", "--weights": o.Weights != nil,
		"--ignore-column": len(o.IgnoreColumns) > 0, o.Plan.flag(): o.Plan.flag() != "",
	})
}

// numberFlag returns the flag of an option that is set and is for the numbers of any table, or "".
func (o Options) numberFlag() string {
	return firstSet(map[string]bool{
		"--decimal": o.Decimal != "", "--clock": o.Clock != "", "--unit": o.Unit != "", "--hours-per-day": o.HoursPerDay != 0,
	})
}

// forReaders returns the options, which must have been checked, as readers take them.
func (o Options) forReaders() source.Options {
	options := source.Options{
		Encoding: o.Encoding, Root: o.Root, Kind: o.Kind, Sheet: o.Sheet, Separator: o.Separator, Expression: o.Expression,
		MaxUnpacked: cmp.Or(o.MaxUnpacked, DefaultMaxUnpacked), MaxItems: o.MaxItems, Any: o.Any, Columns: o.tableColumns(),
		Amounts: amount.Reader{Decimal: decimalMarks[o.Decimal], Clock: clocks[o.Clock], HoursPerDay: o.HoursPerDay},
		Unit:    amount.UnitOf(o.Unit), Weights: (*source.Stream)(o.Weights),
		Workers: o.Workers, Done: o.Done, First: o.First, IgnoreColumns: o.IgnoreColumns, Keep: o.Keep, Preview: o.Preview,
	}
	options.TestOptions = o.Tests.forReaders()
	options.RoadOptions = o.roadOptions()
	options.FormulaOptions = o.Formula.forReaders()
	for _, file := range o.Durations {
		options.Durations = append(options.Durations, source.Stream(file))
	}
	return options
}
