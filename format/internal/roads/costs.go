package roads

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
)

// The usual properties for a cost, the best first. Graph tools call the length of an edge its weight.
const (
	usualWork = "repairtime repairhours repairdays repairminutes repaircost cleartime clearhours clearingtime clearinghours clearancetime " +
		"cost duration hours days minutes effort"
	usualMetres  = "length lengthm len metres meters distance distancem weight"
	usualLengths = "lengthkm lengthmi lengthft km miles"
	usualCosts   = usualWork + " " + usualMetres + " " + usualLengths + " time traveltime freeflowtime"
)

// amounts returns the values of a property for each feature, NaN where it has none.
func (l *Layer) amounts(p *property, kind amount.Kind, hint amount.Hint) (*amount.Column, error) {
	reader := l.Src.Options.Amounts
	reader.Delimiter = l.Delimiter
	column := reader.Column(kind, hint)
	var err error
	for i := 0; i < len(l.Features) && err == nil; i++ {
		text, exact := p.At(i)
		if strings.EqualFold(string(text), "nan") { // pandas' word for a blank
			text = nil
		}
		err = column.Add(sheet.Cell{Place: sheet.Place{Line: i + 1}, Text: text, Exact: exact}) // so a fault has the feature as its line
	}
	if err == nil {
		err = reader.Settle()
	}
	if fault, ok := errors.AsType[*sheet.Fault](err); ok {
		return nil, l.Errorf(fault.Line-1, "has a bad %v: %s", p, fault.Message)
	}
	for _, doubt := range reader.Warnings {
		(&tally{l, doubt.Line - 1, 1}).warn("has a doubtful %v: %s", p, doubt.Message)
	}
	l.Src.Outcome.HasTable = true
	return column, err
}

// readCosts gives each link its feature's cost, or its share of that by length. One that has none gets NaN.
func (n *network) readCosts() error {
	lines, o := n.Lines, n.src.Outcome
	n.cost, _ = lines.pick("cost", usualCosts)
	for i := range n.links {
		l := &n.links[i]
		if u, v := &n.junctions[l.cuts[0].junction], &n.junctions[l.cuts[1].junction]; len(l.shape) == 0 && u.placed && v.placed {
			n.setShape(l, []Point{u.at, v.at})
		}
		l.cost = math.NaN()
	}
	if n.cost == nil {
		return nil
	}
	n.use("cost", n.cost)
	kind, hint := amount.Cost, amount.Hint{Unit: n.src.Options.Unit}
	if words := tracker.Words(n.cost.name); tracker.Listed(usualMetres+" "+usualLengths, n.cost.key) && hint.Unit == 0 {
		kind = amount.Weight // in which "120 m" is not minutes
	} else if len(words) > 0 && words[len(words)-1] != "m" {
		hint.Unit = cmp.Or(hint.Unit, amount.UnitOf(words[len(words)-1]))
	}
	costs, err := lines.amounts(n.cost, kind, hint)
	if err != nil {
		return err
	}
	if o.CostWord = n.cost.name; costs.Unit != 0 {
		o.Unit = costs.Unit.String()
	}
	lengths, parts := make([]float64, len(lines.Features)), make([]float64, len(lines.Features))
	for i := range n.links {
		l := &n.links[i]
		lengths[l.feature], parts[l.feature] = lengths[l.feature]+l.length(), parts[l.feature]+1
	}
	for i := range n.links {
		l := &n.links[i]
		if l.cost = costs.Values[l.feature]; parts[l.feature] > 1 && lengths[l.feature] > 0 {
			l.cost *= l.length() / lengths[l.feature]
		} else {
			l.cost /= parts[l.feature]
		}
	}
	return nil
}

// fillCosts gives the links that have no cost their length. Among times or miles, that is at the others' median rate.
func (n *network) fillCosts() error {
	rate, inMetres := 1.0, n.cost == nil || n.src.Outcome.Unit == "" && tracker.Listed(usualMetres+" cost", n.cost.key)
	if !inMetres {
		var rates []float64
		for i := range n.links {
			if l := &n.links[i]; l.cost > 0 && l.length() > 0 && !l.open {
				rates = append(rates, l.cost/l.length())
			}
		}
		if slices.Sort(rates); len(rates) > 0 {
			rate = rates[len(rates)/2]
		} else {
			rate = math.NaN()
		}
	}
	var blank tally
	shapeless := n.cost == nil && !slices.ContainsFunc(n.links, func(l link) bool { return len(l.shape) > 0 })
	for i := range n.links {
		switch l := &n.links[i]; {
		case !math.IsNaN(l.cost):
		case l.open && n.cost != nil:
			l.cost = 0
		case shapeless:
			l.cost = 1
		case n.cost == nil && len(l.shape) == 0:
			return n.Lines.Errorf(int(l.feature), "has neither a cost nor a shape to measure; name the costs with --column cost=PROPERTY")
		case len(l.shape) == 0 || math.IsNaN(rate):
			return n.Lines.Errorf(int(l.feature), "has no %v, and nothing to estimate it from; give it one", n.cost)
		default:
			const grain = 1e3 // a millimetre, so that both directions have the same length
			if l.cost = rate * math.Round(l.length()*grain) / grain; i == 0 || n.links[i-1].feature != l.feature {
				blank.add(n.Lines, int(l.feature))
			}
		}
	}
	measure := "length on the globe, in metres"
	if n.Planar != "" {
		measure = "length, in the unit of the coordinates"
	}
	switch {
	case shapeless:
		n.src.Warnf(0, "no property is known as the cost, so every edge costs 1; name one with --column cost=PROPERTY")
	case n.cost == nil:
		if n.src.Notef(0, "the cost of a line is its %s; --column cost=PROPERTY takes another", measure); n.Planar == "" {
			n.src.Outcome.CostWord = "metres"
		}
	case inMetres:
		blank.warn("has no %v, so its cost is its %s", n.cost, measure)
	default:
		blank.warn("has no %v, so its cost is its length at the median rate of the others", n.cost)
	}
	n.warnOfUnused(n.Lines, "cost", "repair clear clearing clearance restoration fix hours days effort duration")
	return nil
}

// warnOfUnused tells of the numbers whose name has one of some words, unless a role's property was chosen.
func (n *network) warnOfUnused(l *Layer, role, words string) {
	if _, chosen := n.src.Options.RoadColumns[role]; chosen {
		return
	}
	for _, p := range l.properties {
		speaks := slices.ContainsFunc(tracker.Words(p.name), func(word string) bool { return tracker.Listed(words, strings.TrimRight(word, "0123456789")) })
		if speaks && !p.used && p.Len() > 0 && amount.IsNumber(p.Texts.At(0)) && !l.isTaken(p) {
			l.Src.Warnf(0, "%v is not used, although it looks like a %s; to use it, add --column %[2]s=%[1]v", p, role)
		}
	}
}
