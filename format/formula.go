package format

import (
	"fmt"
	"math"

	"github.com/minsum/minsum/format/internal/source"
)

// FormulaOptions are for a fault tree or another formula.
type FormulaOptions struct {
	// MissionTime, if set, turns the failure rates of a fault tree into probabilities.
	// It is in the unit of the rates.
	MissionTime *float64
	// Top names the gate of a fault tree to take as the top event.
	Top string
	// Events is a table of names with their costs, their probabilities or both.
	// For Open-PSA it may instead be a second file of the model.
	Events *File
	// Known has the outcomes of tests, each as "NAME=true" or "NAME=false".
	Known []string
	// Failed says that the formula is known to be true.
	Failed bool
}

func (o FormulaOptions) check() error {
	if t := o.MissionTime; t != nil && (!(*t >= 0) || math.IsInf(*t, 0)) {
		return fmt.Errorf("--mission-time: %v should be a number, 0 or more", *t)
	}
	return nil
}

func (o FormulaOptions) forReaders() source.FormulaOptions {
	return source.FormulaOptions{MissionTime: o.MissionTime, Top: o.Top, Events: (*source.Stream)(o.Events), Known: o.Known, Failed: o.Failed}
}
