package family

// A Reason is a true statement of why an item stands where it does.
type Reason struct {
	Kind  ReasonKind
	Items []int   // the other items that it speaks of
	Value float64 // its figure
}

// A ReasonKind says what a [Reason] states. Package solver describes each.
type ReasonKind int

// The kinds of reason.
const (
	BySearch ReasonKind = iota + 1
	IsRunning
	IsFirst
	BestReturn
	BestReady
	Unblocks
	WaitsFor
	Released
	Due
	Gains
	NoGain
	Conflicts
	NoConflict
)
