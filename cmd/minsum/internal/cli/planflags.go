package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/format"
)

// planFlags say how to read a table of tasks.
type planFlags struct {
	options  format.PlanOptions
	links    []string
	holidays string
}

func (f *planFlags) register(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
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

func aboveZero(value *float64) func(string) error {
	return func(text string) (err error) {
		if *value, err = strconv.ParseFloat(text, 64); err != nil || !(*value > 0) {
			return errors.New("give a number above 0, such as 2.5")
		}
		return nil
	}
}

// complete returns the options, with the file that they name.
func (f *planFlags) complete(sides *sideFiles) format.PlanOptions {
	options := f.options
	options.Links = map[string]string{}
	for _, link := range f.links {
		name, direction, _ := strings.Cut(link, "=")
		options.Links[name] = direction
	}
	if f.holidays != "" {
		options.Holidays = new(sides.open(f.holidays))
	}
	return options
}
