package roads

import (
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// The words of a status. The last two lists are the usual properties that mark a line by yes or no.
const (
	openWords = "open intact passable clear cleared ok good normal undamaged operational inservice working energized energised " +
		"repaired restored reopened nodamage novisibledamage none"
	blockedWords = "blocked closed damaged destroyed impassable flooded down downed broken failed faulted out outofservice collapsed " +
		"washedout debris obstructed"
	usualOpen    = "open isopen passable intact"
	usualBlocked = "blocked isblocked damaged isdamaged closed impassable flooded"
	usualStatus  = "status roadstatus state condition damage"
)

// StatusRole returns "open" or "blocked" if a header, in lower case and without spaces, is a usual one for that role, or "".
func StatusRole(key string) string {
	if tracker.Listed(usualBlocked, key) {
		return "blocked"
	} else if tracker.Listed(usualOpen+" "+usualStatus, key) {
		return "open"
	}
	return ""
}

// markOf reads yes or no. Any number but 0 is yes.
func markOf(text []byte) (set, ok bool) {
	if len(text) == 0 {
		return false, false
	}
	switch word := strings.ToLower(string(text)); word {
	case "true", "yes", "y", "x":
		return true, true
	case "false", "no", "n":
		return false, true
	default:
		value, err := strconv.ParseFloat(word, 64)
		known := err == nil && word != "nan"
		return known && value != 0, known
	}
}

// A status reads the property that says which lines are open.
type status struct {
	*property
	yes    string   // what a mark that is set means: "open", "blocked", or "" if that is not known
	values []string // those that mean open, if the options list them
}

// isOpen reads a value that is not blank.
func (s status) isOpen(text []byte) (open, known bool) {
	if s.values != nil {
		return slices.ContainsFunc(s.values, func(value string) bool { return strings.EqualFold(strings.TrimSpace(value), string(idOf(text))) }), true
	} else if set, ok := markOf(text); ok {
		return set == (s.yes == "open"), s.yes != ""
	}
	key := tracker.Key(string(text))
	return tracker.Listed(openWords, key), tracker.Listed(openWords, key) || tracker.Listed(blockedWords, key)
}

// find returns the first feature whose value passes a test, or none.
func (p *property) find(test func(text []byte) bool) int {
	failed := map[string]bool{}
	for feature, text := range p.All() {
		if failed[string(text)] {
			continue
		} else if test(text) {
			return feature
		}
		failed[string(text)] = true
	}
	return none
}

// stranger returns the first feature whose value is not known, or none.
func (s status) stranger() int {
	return s.find(func(text []byte) bool { _, known := s.isOpen(text); return !known })
}

// pickStatus returns the property that the options name, else a usual one whose values are all known.
func (n *network) pickStatus() (status, error) {
	lines, o := n.Lines, n.src.Options
	if o.RoadColumns["open"] != "" && o.RoadColumns["blocked"] != "" {
		return status{}, n.src.Errorf(0, "--column: open and blocked say the same; give one of them")
	}
	for _, role := range []string{"open", "blocked"} {
		if name := o.RoadColumns[role]; name != "" {
			s := status{lines.named(name), role, o.OpenValues}
			if i := s.stranger(); i != none {
				return s, lines.Errorf(i, "has %s as its %v, which may mean open or blocked; list those that mean open with --open-value", wording.Quote(s.text(i)), s.property)
			}
			return s, nil
		}
	}
	_, noOpen := o.RoadColumns["open"]
	_, noBlocked := o.RoadColumns["blocked"]
	for _, usual := range [][2]string{{usualOpen, "open"}, {usualBlocked, "blocked"}, {usualStatus, ""}} {
		for key := range strings.FieldsSeq(usual[0]) {
			p, _ := lines.pick("status", key)
			if s := (status{p, usual[1], o.OpenValues}); p == nil || noOpen || noBlocked {
				continue
			} else if i := s.stranger(); i == none {
				return s, nil
			} else if key != "state" { // which is mostly that of an address
				n.src.Warnf(0, "%v is not used, since %s may mean open or blocked; to use it, add --column open=%[1]v and an --open-value for each that means open",
					p, wording.Quote(s.text(i)))
			}
		}
	}
	if o.OpenValues != nil {
		return status{}, n.src.Errorf(0, "--open-value: no property is known to say which lines are open; name it with --column open=PROPERTY")
	}
	return status{}, nil
}

// readStatus marks the links that are open. People mark the exceptions, so a blank is the opposite of all the other values.
func (n *network) readStatus() error {
	s, err := n.pickStatus()
	if s.property == nil || err != nil {
		return err
	}
	meanings, counts := map[string]bool{}, map[bool]int{}
	for _, text := range s.All() {
		open, known := meanings[string(text)]
		if !known {
			open, _ = s.isOpen(text)
			meanings[string(text)] = open
		}
		counts[open]++
	}
	for _, value := range s.values {
		if one := (status{values: []string{value}}); s.find(func(text []byte) bool { open, _ := one.isOpen(text); return open }) == none {
			n.src.Warnf(0, "--open-value: no line has %s as its %v", wording.Quote(value), s.property)
		}
	}
	marks := s.values == nil && s.find(func(text []byte) bool { _, ok := markOf(text); return !ok }) == none
	blankIsOpen := s.values == nil && (s.yes == "blocked" || !marks && counts[true] == 0)
	var blank tally
	for i := range n.links {
		l := &n.links[i]
		if text := s.text(int(l.feature)); len(text) > 0 {
			l.open = meanings[string(text)]
		} else if l.open = blankIsOpen; counts[true] > 0 && counts[false] > 0 && (i == 0 || n.links[i-1].feature != l.feature) {
			blank.add(n.Lines, int(l.feature))
		}
	}
	counts[blankIsOpen] += len(n.Lines.Features) - s.Len()
	blank.warn("has no %v, and is taken as %s", s.property, map[bool]string{true: "open", false: "blocked"}[blankIsOpen])
	if s.used = true; counts[false] == 0 {
		n.src.Warnf(0, "by %v, every line is open, so there is nothing to plan; --column open= plans them all", s.property)
		return nil
	}
	n.src.Notef(0, "by %v, %d of %s are open, so they cost nothing and stay out of the list; --column open= plans them all",
		s.property, counts[true], wording.Counted(len(n.Lines.Features), "line"))
	return nil
}
