package source

import (
	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/calendar"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Options are those of package format, which describes them, checked and with their defaults.
type Options struct {
	Workers     int
	Done, First []string

	Encoding, Root, Kind, Sheet, Separator, Expression string

	MaxUnpacked int64
	MaxItems    int
	Any         bool
	Columns     map[string]string
	Amounts     amount.Reader // to be copied for each file
	Unit        amount.Unit
	Durations   []Stream
	Weights     *Stream

	IgnoreColumns []string
	Keep          bool
	IsOrder       bool // the table is read for its positions
	Preview       *minsumv1.TablePreview
	PlanOptions
	TestOptions
	FormulaOptions
	RoadOptions
}

// PlanOptions are those of package format, which describes them, checked and parsed.
type PlanOptions struct {
	Team, IncludeDone, Flat, IgnoreLags bool
	PointsPerDay, BlankSize             float64

	Calendar     *calendar.Calendar // its start is none unless the options give one
	DateOrder    calendar.Order
	Scales       []ScaleEntry
	DoneStatuses []string
	Links        map[string]string

	// The flags of some option that is set, or "": any of these, and one that is about dates.
	PlanFlag, CalendarFlag string
}

// A ScaleEntry is the number that a word stands for, in one role or, if that is "", in any.
type ScaleEntry struct {
	Role, Word string
	Value      float64
}

// TestOptions are those of package format, which describes them.
type TestOptions struct {
	History       *Folder
	Changed, Only *Stream
	Together      string
	Branches      bool
}

// Adapts reports whether the options make a new problem of a cover.
func (t TestOptions) Adapts() bool { return t.History != nil || t.Changed != nil || t.Only != nil }

// FormulaOptions are those of package format, which describes them.
type FormulaOptions struct {
	MissionTime *float64
	Top         string
	Events      *Stream
	Known       []string
	Failed      bool
}

// RoadOptions are those for a network.
type RoadOptions struct {
	RoadColumns     map[string]string // the property for each role, in lower case
	Places          *Stream
	Snap, Join      float64
	OpenValues      []string
	SkipUnreachable bool
	MapFlag         string // one that is set and that only a map has a use for, or ""
}
