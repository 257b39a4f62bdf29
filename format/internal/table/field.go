package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/calendar"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
)

// A field is what a header may mean in a plan.
type field struct {
	meanings []meaning
	name     string // the header's key, within any "Custom field (…)"
	hint     amount.Hint
	points   bool // its numbers are relative sizes
}

// The ranks of a plan's headers start at these. A tool's own come before all.
const (
	generalRank = 100 // the synonyms of every table
	commonRank  = 110 // those of every plan
	customRank  = 50  // added for a custom field
	moneyRank   = 300 // a cost is a size only for want of any other
	labelRank   = 400 // such a header as "Phase" is a name only for want of any other
)

func fieldOf(h heading, tool *tracker.Tool) field {
	if len(h.text) > longestHeading {
		return field{}
	}
	extra := 0
	if inner, wrapped := tracker.Unwrap(h.text); wrapped {
		h, extra = readHeading(sheet.Cell{Text: []byte(inner)}), customRank
	}
	f := field{name: tracker.Key(h.key), hint: h.hint}
	known := tool.Meanings(tracker.Key(h.text))
	if known == nil {
		known = tool.Meanings(f.name)
	}
	switch own := len(known) > 0 && known[0].Own; {
	case own || h.role == noRole || h.role > roleBlocks:
	case h.role == roleCost && (h.key == "cost" || h.key == "price" || h.key == "testcost"):
		f.meanings = append(f.meanings, meaning{h.role, moneyRank + h.rank})
	default:
		f.meanings = append(f.meanings, meaning{h.role, generalRank + extra + h.rank})
	}
	for _, k := range known {
		m := meaning{roleNamed(k.Role), k.Rank}
		if k.Role == "label" {
			m = meaning{roleName, labelRank + k.Rank}
		} else if !k.Own {
			m.rank += commonRank + extra
		}
		if f.points = f.points || k.Points; f.hint.Unit == 0 {
			f.hint.Unit = amount.UnitOf(k.Unit)
		}
		if !f.means(m.role) {
			f.meanings = append(f.meanings, m)
		}
	}
	slices.SortFunc(f.meanings, func(a, b meaning) int { return int(a.role - b.role) })
	return f
}

// rank returns that of the field for a role, or -1 if it cannot have the role.
func (f field) rank(r role) int {
	if i := slices.IndexFunc(f.meanings, func(m meaning) bool { return m.role == r }); i >= 0 {
		return f.meanings[i].rank
	}
	return -1
}

func (f field) means(r role) bool { return f.rank(r) >= 0 }

// suits returns the test of whether a cell is of the kind that a role takes.
func suits(r role) func([]byte) bool {
	switch r {
	case roleCost, roleRemaining, roleWeight, roleValue, roleCriticality, roleRisk, roleReach, roleImpact, roleConfidence, roleScore:
		return func(text []byte) bool {
			return amount.IsNumber(text) || isWordOf(r, text) || string(text) == sheet.Uncalculated
		}
	case rolePriority:
		return func(text []byte) bool { return isWordOf(r, text) }
	case roleProgress, roleLevel:
		return func(text []byte) bool { return amount.IsNumber(text) || string(text) == sheet.Uncalculated }
	case roleStatus:
		return func(text []byte) bool {
			return len(text) <= longestHeading && tracker.StatusOf(string(text)) != tracker.Unknown
		}
	case roleDone, roleActive:
		return func(text []byte) bool { _, ok := tick(text); return ok }
	case roleStart, roleEnd, roleDue:
		return isDate
	}
	return func([]byte) bool { return true }
}

func isDate(text []byte) bool { return calendar.Parse(string(text)) != calendar.Spelling{} }

// scalesOf returns the scales that the words of a role may be on.
func scalesOf(r role) []tracker.Scale {
	switch r {
	case roleWeight, roleValue, roleCriticality, roleRisk, roleReach:
		return append(slices.Clip(tracker.Scales["priority"]), tracker.Scales["cost"][0])
	case roleRemaining:
		r = roleCost
	}
	return tracker.Scales[r.String()]
}

func isWordOf(r role, text []byte) bool {
	// "2 m" is no T-shirt.
	return len(text) <= longestHeading && !amount.IsTime(text) && slices.ContainsFunc(scalesOf(r), func(s tracker.Scale) bool { return !math.IsNaN(s.Of(string(text))) })
}

// tick reads a cell that says whether something has happened: a mark, a word, or the date on which it did.
func tick(text []byte) (set, ok bool) {
	if set, ok = mark(text); ok || len(text) > longestHeading {
		return set, ok
	}
	switch strings.ToLower(string(text)) {
	case "ja", "oui", "sí", "si", "wahr", "vrai", "verdadero", "checked", "✅", "☑", "✔️", "☑️", "[x]":
		return true, true
	case "nein", "non", "falsch", "faux", "falso", "unchecked", "☐", "❌", "[ ]":
		return false, true
	}
	if day, err := strconv.ParseFloat(string(text), 64); err == nil { // a date that has lost its format in a spreadsheet
		const year1990, year2100 = 32874, 73051
		return true, day >= year1990 && day < year2100
	}
	status := tracker.StatusOf(string(text))
	set = status == tracker.Done || status == tracker.Unknown && isDate(text)
	return set, set || status != tracker.Unknown
}

// most reports whether more than half of some cells pass a test.
func most(cells [][]byte, test func([]byte) bool) bool {
	passed := 0
	for _, text := range cells {
		if test(text) {
			passed++
		}
	}
	return 2*passed > len(cells)
}
