package source

import "github.com/minsum/minsum/format/internal/calendar"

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
