package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/network"
	"github.com/minsum/minsum/format/internal/saved"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/internal/words"
)

// CanSave returns why [Input.Save] would refuse to write a file of this name, whatever the result, or nil.
func (in *Input) CanSave(name string) error {
	switch {
	case isGeoJSON(name):
		return in.canSaveMap()
	case !slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(filepath.Ext(name))):
		return fmt.Errorf("%s should end in .csv, .tsv or .xlsx, or for a map in .geojson", wording.Quote(name))
	case in.roads.WriteMap != nil && in.table == nil:
		return errors.New("this network is handed back as .geojson; for a table, use --output csv")
	case !isTabular(in.Format):
		return fmt.Errorf("only a table can be handed back, and this is read as %s; use --output csv", in.Format)
	case in.Problem.GetColoring() != nil:
		return errors.New("the rows of a colouring are conflicts, which have no order; use --output csv")
	case in.table == nil:
		return errors.New("the table was read without the option Keep")
	}
	return nil
}

func isGeoJSON(name string) bool { return strings.EqualFold(filepath.Ext(name), ".geojson") }

func (in *Input) canSaveMap() error {
	switch {
	case !in.roads.IsMap:
		return errors.New("GeoJSON is for a network that is read from GeoJSON or GraphML, or from links with a geometry or with --places")
	case in.roads.WriteMap == nil:
		return errors.New("the map was read without the option Keep")
	case in.roads.NoMap != "":
		return errors.New(in.roads.NoMap)
	}
	return nil
}

// Save writes the table's own rows and columns in the order of a result, with the columns
// position, worker, start and finish added, and why if the result has reasons.
// Rows that are not planned come last. The name's
// extension sets the format, and [Read] takes the file again. For ".geojson" it writes a map's own
// features, with their position, crew, start, finish and the weight that they reach.
func (in *Input) Save(w io.Writer, name string, result *minsumv1.Result) error {
	if err := in.CanSave(name); err != nil {
		return err
	} else if isGeoJSON(name) {
		return in.roads.WriteMap(w, result)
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
	order, finishes := result.GetOrder(), result.GetSpent()
	n, dates, members := max(in.table.ItemCount(), len(in.Problem.GetSchedule().GetJobs())), NewDates(in.Response.GetCalendar()), in.Problem.GetTeam().GetMembers()
	complete := len(order)+len(in.Problem.GetState().GetDone())+len(in.Problem.GetState().GetOutcomes()) == n || in.Problem.GetSearch() != nil // which leaves out the edges that it does not need
	if !complete || !api.IsTimed(result) {
		return nil, fmt.Errorf("the result should have a position and a time for each of the table's %s", wording.Counted(n, "item"))
	}
	slots, reasons := make([]saved.Slot, n), words.NewReasons(in.Response, result, func(i int) string {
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
		worker, start := api.Slot(result, i)
		slot := saved.Slot{Position: i + 1, Worker: strconv.Itoa(int(worker) + 1), Start: saved.Number(start), Finish: saved.Number(finishes[i]), Why: reasons.At(i)}
		if int(worker) < len(members) {
			slot.Worker = members[worker].GetName()
		}
		if dates != nil {
			slot.Start, slot.Finish = dates.Span(start, finishes[i])
		}
		slots[item] = slot
	}
	return slots, nil
}

// A Placement is where a plan puts an item.
type Placement struct {
	Item   uint32 // in the plan's own problem, if it has one
	Name   string // if it has none
	Worker string // a name, a number from 1, or nothing
	Line   int
}

// A Plan is an order in a table.
type Plan struct {
	// Problem is that of a saved plan's own rows. It is nil for a table that has only names.
	Problem *minsumv1.Problem
	// Placements are in the order of their positions.
	Placements []Placement
}

// ReadPlan reads a map or a table that [Input.Save] wrote, given the options of the one that it came from,
// or an order as the command prints it in CSV. A spreadsheet may have saved it again, with
// its columns moved. The plan is nil if the file is something else.
// A table of links needs its places again, so their content must be an [io.Seeker] or unread.
func ReadPlan(name string, content []byte, options Options) (*Plan, error) {
	// What the side files give does not change which rows are items.
	options.Sheet, options.Weights, options.Durations, options.Plan.Holidays, options.Preview, options.Keep = "", nil, nil, nil, nil, true
	plan, err := readPlan(name, content, options, network.Placements)
	if plan == nil && err == nil {
		plan, err = readPlan(name, content, options, readPrinted)
	}
	if plan == nil && err == nil {
		plan, err = readPlan(name, content, options, readSaved)
	}
	// A spreadsheet writes dates in its own way, and which they are does not matter here.
	for _, order := range []string{"dmy", "mdy"} {
		if options.Plan.DateOrder = order; err != nil {
			if retried, fault := readPlan(name, content, options, readSaved); retried != nil && fault == nil {
				return retried, nil
			}
		}
	}
	if err != nil {
		return nil, placed(name, err)
	}
	return plan, nil
}

// readPlan reads a plan with a function that says whether the file is of its kind.
func readPlan(name string, content []byte, options Options, read func(*source.File) ([]saved.Placement, bool, error)) (*Plan, error) {
	if places := options.Network.Places; places != nil { // which may name the root
		if again, ok := places.Content.(io.Seeker); ok {
			_, _ = again.Seek(0, io.SeekStart) // a fault comes up when it is read
		}
	}
	src, err := options.open(name, bytes.NewReader(content))
	if err != nil {
		return nil, err
	}
	placements, found, err := read(src)
	if !found || err != nil {
		return nil, err
	}
	plan := &Plan{Problem: src.Outcome.Problem}
	for _, p := range placements {
		plan.Placements = append(plan.Placements, Placement{p.Item, p.Name, p.Worker, p.Line})
	}
	return plan, nil
}

func readPrinted(src *source.File) ([]saved.Placement, bool, error) {
	rows, err := table.Rows(src)
	if err != nil || !saved.IsPrinted(rows) {
		return nil, false, err
	}
	placements, err := saved.ReadPrinted(rows)
	return placements, true, err
}

func readSaved(src *source.File) ([]saved.Placement, bool, error) {
	src.Options.IsOrder = true
	err := readAs(src, "table")
	switch {
	case !src.Outcome.WasSaved && src.Workbook != nil:
		return nil, false, cmp.Or[error](err, src.Errorf(0, `the workbook has no column "position"; an order is a plan that --save has written`))
	case !src.Outcome.WasSaved: // it may be a list of names
		return nil, false, nil
	case err != nil || src.Outcome.Table == nil:
		return nil, true, err
	}
	placements, err := src.Outcome.Table.Placements()
	return placements, true, err
}
