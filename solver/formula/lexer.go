package formula

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/minsum/minsum/solver/internal/family"
)

type tokenKind int

const (
	identifier tokenKind = iota
	conjunction
	disjunction
	negation
	opening
	closing
	comma
	call // atleast or xor, with its parenthesis
	end
)

// operators holds every word that is not a name, in lower case.
var operators = map[string]tokenKind{
	"&": conjunction, "&&": conjunction, "and": conjunction,
	"|": disjunction, "||": disjunction, "or": disjunction,
	"!": negation, "not": negation, "(": opening, ")": closing,
}

// calls holds the words that are not names if a parenthesis follows.
var calls = map[string]Op{"atleast": AtLeast, "xor": Xor}

type token struct {
	kind   tokenKind
	text   string // without quotes and escapes
	offset int
}

func (t token) String() string {
	if t.kind == end {
		return "the end of the expression"
	}
	return family.Quote(t.text)
}

// A lexer splits an expression into tokens.
type lexer struct {
	text   string
	offset int
	calls  int // how many are open; a comma is special only inside one
}

func (l *lexer) next() (token, error) {
	rest := strings.TrimLeftFunc(l.text[l.offset:], unicode.IsSpace)
	start := len(l.text) - len(rest)
	length := strings.IndexFunc(rest, func(r rune) bool { return endsName(r) || r == ',' && l.calls > 0 })
	switch {
	case rest == "":
		return token{kind: end, offset: l.offset}, nil
	case rest[0] == '"':
		return l.quoted(start)
	case strings.HasPrefix(rest, "&&") || strings.HasPrefix(rest, "||"):
		length = 2
	case length == 0:
		length = 1
	case length < 0:
		length = len(rest)
	}
	l.offset = start + length
	word := strings.ToLower(rest[:length])
	kind := operators[word]
	if word == "," && l.calls > 0 {
		kind = comma
	} else if calls[word] != 0 {
		if after := strings.TrimLeftFunc(rest[length:], unicode.IsSpace); strings.HasPrefix(after, "(") {
			kind, l.offset = call, len(l.text)-len(after)+1
		}
	}
	return token{kind, rest[:length], start}, nil
}

func endsName(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`&|!()"`, r) }

// quoted reads a name in double quotes, where \" is a quote and \\ a backslash.
func (l *lexer) quoted(start int) (token, error) {
	var name strings.Builder
	for i := start + 1; i < len(l.text); i++ {
		if rest := l.text[i:]; rest[0] == '"' {
			l.offset = i + 1
			return token{identifier, name.String(), start}, nil
		} else if strings.HasPrefix(rest, `\"`) || strings.HasPrefix(rest, `\\`) {
			i++
		}
		name.WriteByte(l.text[i])
	}
	return token{}, l.errorAt(start, `this quoted name is never closed; add a "`)
}

// place words an offset as a column, in characters from 1, and after the first line as a line too.
func (l *lexer) place(offset int) string {
	before := l.text[:offset]
	column := 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	if breaks := strings.Count(before, "\n"); breaks > 0 {
		return fmt.Sprintf("line %d, column %d", breaks+1, column)
	}
	return fmt.Sprintf("column %d", column)
}

func (l *lexer) errorAt(offset int, format string, args ...any) error {
	return family.Invalid("expression", "%s: %s", l.place(offset), fmt.Sprintf(format, args...))
}
