package amount

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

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
	Month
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
	Day:         {words: []string{"d", "day", "days", "dy", "dys", "tag", "tage", "jour", "jours", "jr", "jrs", "día", "días", "dia", "dias"}},
	Week:        {words: []string{"w", "wk", "wks", "week", "weeks", "woche", "wochen", "semaine", "semaines", "semana", "semanas"}},
	Month:       {words: []string{"mo", "mon", "mons", "month", "months", "monat", "monate", "mois", "mes", "meses"}},
}

// UnitOf returns the unit that a word such as "h" or "Minutes" names, or none.
func UnitOf(word string) Unit {
	for unit := Nanosecond; unit <= Month; unit++ {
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

// elapsed returns what a unit of clock time, as project planners write it, comes to.
// An elapsed day passes whether or not anyone works, and is counted as one day.
func elapsed(word string) (unit Unit, factor float64) {
	if len(word) < 2 || word[0]|' ' != 'e' {
		return 0, 0
	}
	switch unit = UnitOf(word[1:]); {
	case unit >= Day:
		return unit, 1
	case unit >= Minute:
		return Day, unit.Seconds() / (24 * Hour.Seconds())
	}
	return 0, 0
}

// Time returns the time that a number and a word such as "days" or "edays" stand for.
// The unit is none if the word is not one.
func Time(value float64, word string) (float64, Unit) {
	if unit, factor := elapsed(word); unit != 0 {
		return value * factor, unit
	}
	return value, UnitOf(word)
}

// Convert changes a value's unit. It fails if that takes the hours of a day and they
// are not known. A month has four weeks, as in Microsoft Project.
func (r *Reader) Convert(value float64, from, to Unit) (converted float64, ok bool) {
	if from == to || value == 0 {
		return value, true
	}
	if min(from, to) < Day && max(from, to) >= Day {
		if r.UsedDay = true; r.HoursPerDay == 0 {
			return 0, false
		}
	}
	day := cmp.Or(r.HoursPerDay, 1) * units[Hour].nanoseconds
	week := day * cmp.Or(r.DaysPerWeek, 5)
	if r.DaysPerWeek == 0 && r.HoursPerDay == 24 {
		week = 7 * day
	}
	length := func(u Unit) float64 {
		if u < Day {
			return units[u].nanoseconds
		}
		return []float64{day, week, 4 * week}[u-Day]
	}
	if from > to {
		return value * (length(from) / length(to)), true
	}
	return value / (length(to) / length(from)), true
}

// Span returns the seconds in a text that matches a pattern, whose four groups are its days, hours,
// minutes and seconds. Any of them may be empty. If the text is no such span, it returns NaN.
func Span(pattern *regexp.Regexp, text string) (seconds float64, ok bool) {
	parts := pattern.FindStringSubmatch(text)
	if parts == nil {
		return math.NaN(), false
	}
	for i, length := range []float64{24 * 3600, 3600, 60, 1} {
		value, err := strconv.ParseFloat(cmp.Or(parts[i+1], "0"), 64)
		if seconds += value * length; err != nil {
			return math.NaN(), false
		}
	}
	return seconds, true
}

// Median returns that of the values that are not NaN, or NaN if there are none.
func Median(values []float64) float64 {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if slices.Sort(known); len(known) == 0 {
		return math.NaN()
	}
	return known[(len(known)-1)/2]/2 + known[len(known)/2]/2
}
