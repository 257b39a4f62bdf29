package source

// FormulaOptions are those of package format, which describes them.
type FormulaOptions struct {
	MissionTime *float64
	Top         string
	Events      *Stream
	Known       []string
	Failed      bool
}

// A FormulaOutcome is the words of a fault tree that its problem does not hold, as in package format.
type FormulaOutcome struct{ GateTitles, VariableLabels []string }
