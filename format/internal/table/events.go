package table

import (
	"math"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
)

// An Event is a row of the table beside a fault tree. What it does not give is NaN.
type Event struct {
	Name              string
	Line              int
	Cost, Probability float64
}

// Events reads a table of names with their costs, their probabilities or both.
func Events(src *source.File) ([]Event, error) {
	t, err := openTable(src, roleName, roleID, roleCost, roleProbability)
	if err != nil {
		return nil, err
	}
	if err := t.assign(); err != nil {
		return nil, err
	}
	t.kind = "events"
	t.passHeader()
	if !t.has(roleName) && t.header[0].role != roleCost && t.header[0].role != roleProbability {
		t.columns[roleName] = &t.header[0]
	}
	if !t.has(roleName) || !t.has(roleCost) && !t.has(roleProbability) || t.rivals[roleName] != nil || t.rivals[roleCost] != nil || t.rivals[roleProbability] != nil {
		return nil, t.Errorf(t.headerLine, "the table should have one column headed name, and one headed cost, one headed probability or both; it has %s", wording.Some(t.headers()))
	}
	var read, unread []string
	for i := range t.header {
		h := &t.header[i]
		switch {
		case h == t.columns[roleName]:
			read = append(read, "name = "+wording.Quote(h.text))
		case h == t.columns[roleCost] || h == t.columns[roleProbability]:
			read = append(read, h.role.String()+" = "+wording.Quote(h.text))
		case h.text != "":
			unread = append(unread, h.text)
		}
	}
	t.Notef(0, "events with %s", strings.Join(read, ", "))
	if len(unread) > 0 {
		t.Warnf(t.headerLine, "not read: %s; the columns that count are name, cost and probability", wording.Some(unread))
	}
	if err := t.use(1, roleName, roleCost, roleProbability); err != nil {
		return nil, err
	}
	var names register
	for row := range t.records() {
		t.enter(&names, row)
	}
	if err := t.settle(); err != nil {
		return nil, err
	}
	if t.has(roleCost) {
		src.Outcome.Unit = t.amounts[roleCost].Unit.String()
	}
	events := make([]Event, names.Len())
	for i, name := range names.Names() {
		events[i] = Event{Name: name, Line: names.lines[i], Cost: math.NaN(), Probability: math.NaN()}
		if t.has(roleCost) {
			events[i].Cost = t.values(roleCost)[i]
		}
		if t.has(roleProbability) {
			events[i].Probability = t.values(roleProbability)[i]
		}
	}
	return events, nil
}
