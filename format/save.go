package format

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/saved"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
)

// CanSave returns why [Input.Save] would refuse to write a file of this name, whatever the result, or nil.
func (in *Input) CanSave(name string) error {
	switch {
	case !slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(filepath.Ext(name))):
		return fmt.Errorf("%s should end in .csv, .tsv or .xlsx", wording.Quote(name))
	case !isTabular(in.Format):
		return fmt.Errorf("only a table can be handed back, and this is read as %s; use --output csv", in.Format)
	case in.Problem.GetColoring() != nil:
		return errors.New("the rows of a colouring are conflicts, which have no order; use --output csv")
	case in.table == nil:
		return errors.New("the table was read without the option Keep")
	}
	return nil
}

// Save writes the table's own rows and columns in the order of a result, with the columns
// position, worker, start and finish added, and why if the result has reasons.
// Rows that are not planned come last. The name's
// extension sets the format, and [Read] takes the file again.
func (in *Input) Save(w io.Writer, name string, result *minsumv1.Result) error {
	if err := in.CanSave(name); err != nil {
		return err
	}
	slots, err := in.slots(result)
	if err != nil {
		return err
	}
	switch strings.ToLower(filepath.Ext(name)) {
	case ".xlsx":
		return in.table.WriteWorkbook(w, slots)
	case ".tsv":
		return in.table.WriteText(w, slots, '\t')
	}
	return in.table.WriteText(w, slots, 0)
}

// slots returns that of each item.
func (in *Input) slots(result *minsumv1.Result) ([]saved.Slot, error) {
	order, finishes, starts, workers := result.GetOrder(), result.GetSpent(), result.GetStarts(), result.GetWorkers()
	n, dates, members := max(in.table.ItemCount(), len(in.Problem.GetSchedule().GetJobs())), NewDates(in.Calendar), in.Problem.GetTeam().GetMembers()
	isOdd := func(time float64) bool { return !(time >= 0) || math.IsInf(time, 1) }
	complete := len(order)+len(in.Problem.GetState().GetDone())+len(in.Problem.GetState().GetOutcomes()) == n || in.Problem.GetSearch() != nil // which leaves out the edges that it does not need
	if !complete || len(finishes) != len(order) || len(starts) != len(workers) || len(starts) != 0 && len(starts) != len(order) ||
		slices.ContainsFunc(finishes, isOdd) || slices.ContainsFunc(starts, isOdd) {
		return nil, fmt.Errorf("the result should have a position and a time for each of the table's %s", wording.Counted(n, "item"))
	}
	slots, reasons := make([]saved.Slot, n), words.NewReasons(in.Response(), result, func(i int) string {
		if i < len(result.GetNames()) {
			return result.GetNames()[i]
		}
		return "position " + strconv.Itoa(i+1)
	})
	if dates != nil {
		reasons.Dates = dates
	}
	for i, item := range order {
		if int(item) >= n || slots[item].Position != 0 {
			return nil, fmt.Errorf("the result has the item %d twice, or the table lacks it", item)
		}
		start, worker := 0.0, 0
		if len(starts) > 0 {
			start, worker = starts[i], int(workers[i])
		} else if i > 0 {
			start = finishes[i-1]
		}
		slot := saved.Slot{Position: i + 1, Worker: strconv.Itoa(worker + 1), Start: saved.Number(start), Finish: saved.Number(finishes[i]), Why: reasons.At(i)}
		if worker < len(members) {
			slot.Worker = members[worker].GetName()
		}
		if dates != nil {
			slot.Start, slot.Finish = dates.Span(start, finishes[i])
		}
		slots[item] = slot
	}
	return slots, nil
}

// A Placement is where a saved plan puts an item.
type Placement struct {
	Item   uint32 // in the problem of the saved plan itself
	Worker string // a name, or a number from 1
	Line   int
}

// ReadPlan reads a file that [Input.Save] wrote, given the options of the table that it came
// from. It returns the file's own problem, and its items by their positions. The problem
// is nil if the file is something else.
func ReadPlan(name string, r io.Reader, options Options) (*minsumv1.Problem, []Placement, error) {
	// What the side files give does not change which rows are items.
	options.Sheet, options.Weights, options.Durations, options.Plan.Holidays, options.Preview, options.Keep = "", nil, nil, nil, nil, true
	src, err := source.Open(source.Stream{Name: name, Content: r}, options.forReaders(), &source.Outcome{})
	if err == nil {
		err = options.Plan.apply(src)
	}
	if err == nil {
		err = readAs(src, "table")
	}
	if src == nil || err != nil && src.Workbook != nil {
		return nil, nil, placed(name, err)
	} else if !src.Outcome.WasSaved {
		return nil, nil, nil
	}
	var placements []Placement
	if err == nil && src.Outcome.Table != nil {
		err = src.Outcome.Table.Placements(func(item uint32, worker string, line int) {
			placements = append(placements, Placement{item, worker, line})
		})
	}
	if err != nil {
		return nil, nil, placed(name, err)
	}
	return src.Outcome.Problem, placements, nil
}
