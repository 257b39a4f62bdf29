package source

// FormulaOptions are those of package format, which describes them.
type FormulaOptions struct {
	MissionTime *float64
	Top         string
	Events      *Stream
	Known       []string
	Failed      bool
}
