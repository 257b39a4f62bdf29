package faulttree

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/suggest"
)

// Finish applies the options for formulas to a problem of any format, and refuses
// those that are not for it.
func Finish(src *source.File) error {
	o, f := src.Options.FormulaOptions, src.Outcome.Problem.GetFormula()
	isTree := src.Outcome.Format == "galileo" || src.Outcome.Format == "openpsa"
	for _, option := range []struct {
		flag, kind string
		misplaced  bool
	}{
		{"--mission-time", "a fault tree", o.MissionTime != nil && !isTree}, {"--top", "a fault tree", o.Top != "" && !isTree},
		{"--events", "a formula", o.Events != nil && f == nil}, {"--known", "a formula", len(o.Known) > 0 && f == nil},
		{"--failed", "a formula", o.Failed && f == nil},
	} {
		if option.misplaced {
			return src.Errorf(0, "%s is for %s, and this is read as %s", option.flag, option.kind, src.Outcome.Format)
		}
	}
	if o.Failed && f.KnownValue != nil && !f.GetKnownValue() {
		return src.Errorf(0, "--failed says that the formula is true, and the file that it is false; drop one of them")
	} else if o.Failed {
		f.KnownValue = new(true)
	}
	if !isTree { // whose readers need the table sooner
		events, err := openEvents(src)
		if err == nil {
			err = readEvents(src, events, f)
		}
		if err != nil {
			return err
		}
	}
	return addOutcomes(src, f)
}

func namesOf(f *minsumv1.FormulaProblem) (names []string, positions map[string]int) {
	positions = map[string]int{}
	for v, variable := range f.GetVariables() {
		names, positions[variable.GetName()] = append(names, variable.GetName()), v
	}
	delete(positions, "")
	return names, positions
}

var truths = map[string]bool{"true": true, "yes": true, "1": true, "false": false, "no": false, "0": false}

func addOutcomes(src *source.File, f *minsumv1.FormulaProblem) error {
	if len(src.Options.Known) == 0 {
		return nil
	}
	p := src.Outcome.Problem
	p.State = cmp.Or(p.GetState(), &minsumv1.State{})
	names, positions := namesOf(f)
	for _, known := range src.Options.Known {
		at := strings.LastIndexByte(known, '=')
		value, isTruth := truths[strings.ToLower(strings.TrimSpace(known[at+1:]))]
		if at < 0 || !isTruth {
			return src.Errorf(0, "--known: %s should be NAME=true or NAME=false", wording.Quote(known))
		}
		v, ok := positions[known[:at]]
		if !ok {
			if v, ok = positions[strings.TrimSpace(known[:at])]; !ok {
				return src.Errorf(0, "--known: %s is not a variable or a basic event.%s", wording.Quote(known[:at]), suggest.Nearest(known[:at], names))
			}
		}
		outcomes := p.GetState().GetOutcomes()
		if i := slices.IndexFunc(outcomes, func(o *minsumv1.State_Outcome) bool { return int(o.GetVariable()) == v }); i < 0 {
			p.State.Outcomes = append(p.State.Outcomes, &minsumv1.State_Outcome{Variable: uint32(v), Value: value})
		} else if outcomes[i].GetValue() != value {
			return src.Errorf(0, "--known: %s is given as both true and false", wording.Quote(names[v]))
		}
	}
	return nil
}

// openEvents returns the file of events that the options have, or nil.
func openEvents(main *source.File) (*source.File, error) {
	if main.Options.Events == nil {
		return nil, nil
	}
	return main.OpenSide(*main.Options.Events)
}

// readEvents sets the costs and probabilities that a table has, unless that is nil.
func readEvents(main, src *source.File, f *minsumv1.FormulaProblem) error {
	if src == nil {
		return nil
	} else if isXML(src) {
		return src.Errorf(0, "--events takes XML only beside an Open-PSA file; give a table of names with their costs or probabilities")
	}
	events, err := table.Events(src)
	if err != nil {
		return source.Place(src.Name, err)
	}
	src.WarnOfGuess()
	names, positions := namesOf(f)
	var (
		strangers []table.Event
		costs     bool
	)
	for _, event := range events {
		v, ok := positions[event.Name]
		if !ok {
			strangers = append(strangers, event)
			continue
		}
		if !math.IsNaN(event.Cost) {
			f.Variables[v].Cost, costs = &event.Cost, true
		}
		if !math.IsNaN(event.Probability) {
			f.Variables[v].Probability = &event.Probability
		}
	}
	if len(strangers) == len(events) {
		return src.Errorf(0, "no row names a basic event of %s, which has such names as %s", main.Name, wording.Some(names))
	} else if len(strangers) > 0 {
		first := strangers[0]
		src.Warnf(first.Line, "%s is not a basic event of %s; such names, %d in all, are left out.%s",
			wording.Quote(first.Name), main.Name, len(strangers), suggest.Nearest(first.Name, names))
	}
	if free := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return f.Variables[positions[name]].Cost != nil }); costs && len(free) > 0 {
		src.Warnf(0, "no cost is given for %s; it is taken as 1", wording.Some(free))
	}
	return nil
}
