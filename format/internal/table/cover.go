package table

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/plan"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A coverTable gathers a cover from rows that each hold a list of elements, one
// element, or a line of a 0/1 matrix. An item may have several rows, except in a matrix.
type coverTable struct {
	*table
	names    register
	elements intern.Table
	sets     build.SetList

	rowItems, rowElements []uint32
	rowLines              []int
	covers                intern.List // the list of each row
	afters                []*heading  // the columns of predecessors
	after                 intern.List // their lists
	afterRows             []int       // and the row of each
}

func (t *table) cover() (*minsumv1.Problem, error) {
	c := &coverTable{table: t}
	var err error
	switch {
	case t.has(roleCovers) && (!t.has(roleElement) || !t.chosen[roleElement]):
		if t.has(roleWeight) && t.Options.Weights == nil {
			t.Warnf(t.headerLine, "%s is not used: in a cover the elements have the weights, which --weights gives", wording.Quote(t.columns[roleWeight].text))
		}
		err = t.use(2, roleName, roleCovers, roleCost, roleAfter)
	case t.has(roleElement) && t.Options.Weights == nil:
		err = t.use(2, roleName, roleElement, roleCost, roleAfter, roleWeight)
	case t.has(roleElement):
		err = t.use(2, roleName, roleElement, roleCost, roleAfter)
	default:
		err = c.useMatrix()
	}
	if err != nil {
		return nil, err
	}
	if t.has(roleAfter) {
		c.afters = append([]*heading{t.columns[roleAfter]}, t.more[roleAfter]...)
	}
	for row := range t.records() {
		c.add(row)
	}
	if err := t.settle(); err != nil {
		return nil, err
	}
	c.splitLists()
	t.warnOfTwins(&c.elements)
	t.warnOfTwins(&c.names.Table)

	costs, err := c.agreed(roleCost, c.rowItems, &c.names.Table)
	if err != nil {
		return nil, err
	}
	weights, err := c.weights()
	if err != nil {
		return nil, err
	}
	problem := build.SetCover(build.Items(c.names.Names(), costs), c.sets.Finish(c.names.Len()), weights)
	problem.GetCover().Precedence, err = c.precedence()
	return problem, err
}

func (c *coverTable) add(row sheet.Row) {
	var item uint32
	if c.marks != nil {
		c.enter(&c.names, row)
		item = uint32(c.names.Len() - 1)
	} else {
		item, _ = c.names.Add(c.required(row, roleName))
	}
	for _, h := range c.afters {
		if list := row.At(h.column); len(list.Text) > 0 {
			c.after.Append(list.Text)
			c.afterRows = intern.Append(c.afterRows, len(c.rowItems))
		}
	}
	if c.Options.Keep {
		c.items = append(c.items, int32(item))
	}
	c.rowItems, c.rowLines = intern.Append(c.rowItems, item), intern.Append(c.rowLines, row.Line())
	switch {
	case c.has(roleCovers):
		c.covers.Append(c.cell(row, roleCovers).Text)
	case c.has(roleElement):
		element := uint32(noElement)
		if name := c.cell(row, roleElement).Text; len(name) > 0 {
			element, _ = c.elements.Add(name)
			c.sets.Add(item, element)
		}
		c.rowElements = intern.Append(c.rowElements, element)
	default:
		c.addMarks(row, item)
	}
}

// precedence returns nil if no item waits.
func (c *coverTable) precedence() (*minsumv1.Dag, error) {
	if c.after.Len() == 0 {
		return nil, nil
	}
	var (
		lists = c.newRoster("an item", &c.names)
		arcs  []plan.Link
		lag   bool
	)
	for i, row := range c.afterRows {
		item := c.rowItems[row]
		for _, m := range lists.read(c.after.At(i), place{string(c.names.Name(item)), c.rowLines[row], false}) {
			if arcs = intern.Append(arcs, plan.Link{Before: int32(m.item), After: int32(item)}); m.typed != nil && m.typed.Lag != 0 && !lag {
				c.Warnf(c.rowLines[row], "a lag, as in %s, is left out, since only a schedule has lags", wording.Quote(m.text))
				lag = true
			}
		}
	}
	return plan.Precedence(arcs, c.Options.Any), lists.refuseStrangers()
}

const noElement = math.MaxUint32

// splitLists reads the lists of elements. They are split at spaces only if no
// list has any other separator, and no item has several rows, as it would in pairs.
func (c *coverTable) splitLists() {
	const usual = "\n;,|"
	keepSpaces, spaced := c.names.Len() < c.covers.Len(), -1
	for i := 0; i < c.covers.Len() && !keepSpaces; i++ {
		if keepSpaces = bytes.ContainsAny(c.covers.At(i), usual); spaced < 0 && bytes.ContainsAny(c.covers.At(i), " \t") {
			spaced = i
		}
	}
	if !keepSpaces && spaced >= 0 && c.Options.Separator == "" {
		c.Notef(c.rowLines[spaced], `lists such as %s are split at spaces; if that is one name, use --separator ","`, wording.Quote(c.covers.At(spaced)))
	}
	for i := range c.covers.Len() {
		list := c.covers.At(i)
		if amount.IsBlank(list) {
			continue
		}
		parts := bytes.FieldsSeq(list)
		if c.Options.Separator != "" {
			parts = bytes.SplitSeq(list, []byte(c.Options.Separator))
		} else if keepSpaces {
			parts = bytes.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(usual, r) })
		}
		for name := range parts {
			if name = sheet.Tidy(name); len(name) > 0 {
				element, _ := c.elements.Add(name)
				c.sets.Add(c.rowItems[i], element)
			}
		}
	}
}

// agreed returns an amount for each item or element from those of its rows, which
// may be blank but must not differ. It is nil if the role has no column.
func (c *coverTable) agreed(r role, owners []uint32, names *intern.Table) ([]float64, error) {
	if !c.has(r) {
		return nil, nil
	}
	values := slices.Repeat([]float64{math.NaN()}, names.Len())
	for row, value := range c.values(r) {
		owner := owners[row]
		if math.IsNaN(value) || owner == noElement {
			continue
		}
		if earlier := values[owner]; !math.IsNaN(earlier) && earlier != value {
			return nil, c.Errorf(c.rowLines[row], "%s has the %v %v here and %v further up; it can have only one", wording.Quote(names.Name(owner)), r, value, earlier)
		}
		values[owner] = value
	}
	if missing := unset(values, names); len(missing) > 0 {
		first := slices.IndexFunc(owners, func(owner uint32) bool { return owner != noElement && math.IsNaN(values[owner]) })
		c.Warnf(c.rowLines[first], "the %v is empty for %s, and is taken as 1", r, wording.Some(missing))
	}
	return values, nil
}

// weights returns those of the elements, or nil if they all weigh 1.
func (c *coverTable) weights() (weights []float64, err error) {
	if c.Options.Weights != nil {
		weights, err = c.readWeights(&c.elements, "an element", false)
	} else {
		weights, err = c.agreed(roleWeight, c.rowElements, &c.elements)
	}
	if weights == nil && c.marks != nil { // listing them lets the solver warn of an empty column
		weights = slices.Repeat([]float64{1}, c.elements.Len())
	}
	for i, weight := range weights {
		if math.IsNaN(weight) {
			weights[i] = 1
		}
	}
	return weights, err
}
