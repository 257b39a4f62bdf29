package amount

import "strings"

// A Unit is a unit of time. The zero value is none.
type Unit uint8

// The units, from the smallest.
const (
	Nanosecond Unit = iota + 1
	Microsecond
	Millisecond
	Second
	Minute
	Hour
	Day
	Week
)

var units = [...]struct {
	nanoseconds float64  // for those below a day
	words       []string // the symbol first
}{
	{words: []string{""}},
	Nanosecond:  {1, []string{"ns", "nanosecond", "nanoseconds"}},
	Microsecond: {1e3, []string{"µs", "μs", "us", "microsecond", "microseconds"}},
	Millisecond: {1e6, []string{"ms", "msec", "millis", "millisecond", "milliseconds"}},
	Second:      {1e9, []string{"s", "sec", "secs", "second", "seconds"}},
	Minute:      {60e9, []string{"min", "m", "mins", "minute", "minutes"}},
	Hour:        {3600e9, []string{"h", "hr", "hrs", "hour", "hours", "std", "stunde", "stunden", "heure", "heures", "hora", "horas"}},
	Day:         {words: []string{"d", "day", "days", "tag", "tage", "jour", "jours", "día", "días"}},
	Week:        {words: []string{"w", "wk", "wks", "week", "weeks", "woche", "wochen", "semaine", "semaines", "semana", "semanas"}},
}

// UnitOf returns the unit that a word such as "h" or "Minutes" names, or none.
func UnitOf(word string) Unit {
	for unit := Nanosecond; unit <= Week; unit++ {
		for _, known := range units[unit].words {
			if strings.EqualFold(word, known) {
				return unit
			}
		}
	}
	return 0
}

// String returns the unit's symbol.
func (u Unit) String() string { return units[u].words[0] }

// convert changes a value's unit. It fails if that takes the length of a day or
// week and hoursPerDay is 0. A week has seven days of 24 hours, or five shorter ones.
func convert(value float64, from, to Unit, hoursPerDay float64) (converted float64, ok bool) {
	if from == to || value == 0 {
		return value, true
	}
	length := func(u Unit) float64 {
		day := hoursPerDay * units[Hour].nanoseconds
		switch {
		case u < Day:
			return units[u].nanoseconds
		case u == Day:
			return day
		case hoursPerDay == 24:
			return 7 * day
		}
		return 5 * day
	}
	if max(from, to) >= Day && hoursPerDay == 0 {
		return 0, false
	}
	if from > to {
		return value * (length(from) / length(to)), true
	}
	return value / (length(to) / length(from)), true
}
