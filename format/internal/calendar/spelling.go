package calendar

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/minsum/minsum/internal/lazy"
)

// An Order is how a date of three numbers is to be read.
type Order uint8

// The orders. The zero value is none.
const (
	DayFirst Order = iota + 1
	MonthFirst
	YearFirst
)

// Orders has each by its name.
var Orders = map[string]Order{"dmy": DayFirst, "mdy": MonthFirst, "ymd": YearFirst}

// The names in English, German, French and Spanish. Three or more letters of one will do for it.
var (
	months = []string{
		"january januar jänner janvier enero", "february februar février fevrier febrero", "march märz maerz mrz mars marzo",
		"april avril abril", "may mai mayo", "june juni juin junio", "july juli juillet julio", "august août aout agosto",
		"september septembre septiembre", "october oktober octobre octubre", "november novembre noviembre",
		"december dezember décembre decembre diciembre",
	}
	weekdays = []string{
		"monday montag lundi lunes", "tuesday dienstag mardi martes", "wednesday mittwoch mercredi miércoles", "thursday donnerstag jeudi jueves",
		"friday freitag vendredi viernes", "saturday samstag samedi sábado", "sunday sonntag dimanche domingo",
	}
)

// named returns the first line with a name that starts with the word, or -1.
func named(lines []string, word string, fewestLetters int) int {
	if word = strings.ToLower(word); len(word) < fewestLetters {
		return -1
	}
	return slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, word) || strings.Contains(line, " "+word) })
}

func weekdayNamed(word string) int { return named(weekdays, word, 2) }

// A Spelling is what a text may mean: a date, or none, for each order.
type Spelling [YearFirst + 1]Date

var timeOfDay = lazy.Regexp(`(?i)(T|[\s,]+(at\s+)?)\d{1,2}(:\d\d|\s?[ap]m\b).*|T\d{6}Z?$`)

// Parse reads such dates as 2027-03-01T09:00Z, 01/Mar/27 9:00 AM, Mon 3/1/27, 1. März 2027
// and March 1st, 2027. The time of day does not count. A year of two digits is from 1970 to 2069.
func Parse(text string) (s Spelling) {
	const longest = 100
	if len(text) > longest {
		return s
	}
	if at := timeOfDay().FindStringIndex(text); at != nil {
		text = text[:at[0]]
	}
	numbers, month, weekday, ok := parts(text)
	switch {
	case !ok:
	case month > 0 && len(numbers) == 2 && len(numbers[0]) == 4:
		return sure(date(numbers[0], strconv.Itoa(month), numbers[1]))
	case month > 0 && len(numbers) == 2:
		return sure(date(numbers[1], strconv.Itoa(month), numbers[0]))
	case month > 0:
	case len(numbers) == 1 && len(numbers[0]) == 8:
		return sure(date(numbers[0][:4], numbers[0][4:6], numbers[0][6:]))
	case len(numbers) != 3:
	case len(numbers[0]) == 4:
		return sure(date(numbers[0], numbers[1], numbers[2]))
	default:
		s[DayFirst], s[MonthFirst] = date(numbers[2], numbers[1], numbers[0]), date(numbers[2], numbers[0], numbers[1])
		s[YearFirst] = date(numbers[0], numbers[1], numbers[2])
		fits := func(d Date) bool { return d != 0 && d.weekday() == weekday }
		if fits(s[DayFirst]) != fits(s[MonthFirst]) {
			return sure(s[slices.IndexFunc(s[:], fits)])
		} else if strings.Count(text, ".") >= 2 && s[DayFirst] != 0 { // nobody writes the month first with points
			s[0] = s[DayFirst]
		}
	}
	return s
}

func sure(d Date) Spelling { return Spelling{d, d, d, d} }

// IsDate reports whether the text was a date, with the day or the month first.
func (s Spelling) IsDate() bool { return s[DayFirst] != 0 || s[MonthFirst] != 0 }

// Shows returns the order that the text must have, if it rules out the other usual one.
func (s Spelling) Shows() Order {
	switch {
	case s[DayFirst] != 0 && s[MonthFirst] == 0:
		return DayFirst
	case s[MonthFirst] != 0 && s[DayFirst] == 0:
		return MonthFirst
	}
	return 0
}

// In returns the date in an order. Without one, it is the date only if there is no doubt.
func (s Spelling) In(order Order) Date {
	if order == 0 && s[0] == 0 && (s.Shows() != 0 || s[DayFirst] == s[MonthFirst]) {
		return max(s[DayFirst], s[MonthFirst])
	}
	return s[order]
}

// parts returns the numbers of a date, its month from 1 if that is a word, and its weekday or -1.
func parts(text string) (numbers []string, month, weekday int, ok bool) {
	var words []string
	for weekday = -1; text != ""; {
		text = strings.TrimLeft(text, " ,./-'年月日")
		digits := len(text) - len(strings.TrimLeft(text, "0123456789"))
		letters := len(text) - len(strings.TrimLeftFunc(text, unicode.IsLetter))
		switch word := strings.ToLower(text[:letters]); {
		case digits > 0:
			numbers = append(numbers, text[:digits])
		case letters == 0 && text != "":
			return nil, 0, 0, false
		case !slices.Contains([]string{"", "st", "nd", "rd", "th", "er", "of", "de", "del"}, word):
			words = append(words, word)
		}
		text = text[digits+letters:]
	}
	if len(numbers) == 2 && len(words) > 0 { // "mar" is Tuesday too, so the count of numbers decides
		if month = named(months, words[len(words)-1], 3) + 1; month == 0 {
			return nil, 0, 0, false
		}
		words = words[:len(words)-1]
	}
	if len(words) == 1 {
		weekday = weekdayNamed(words[0])
	}
	return numbers, month, weekday, len(words) == 0 || weekday >= 0
}

// date returns none if the numbers make no date.
func date(year, month, day string) Date {
	y, _ := strconv.Atoi(year)
	m, _ := strconv.Atoi(month)
	d, _ := strconv.Atoi(day)
	if len(year) == 2 {
		y = 1970 + (y+30)%100
	}
	if y < 1900 || y > 9999 || len(month) > 2 || len(day) > 2 {
		return 0
	}
	t := time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC)
	if int(t.Month()) != m || t.Day() != d {
		return 0
	}
	return DateOf(t)
}
