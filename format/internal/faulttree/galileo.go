package faulttree

import (
	"bytes"
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/lazy"
	"github.com/minsum/minsum/internal/suggest"
)

// A galileo is the statements of a file so far.
type galileo struct {
	*source.Scanner
	mission  mission
	nodes    map[string]*node
	declared []*node
	names    []string // of those
	inputs   map[*node][]string
}

// Galileo reads a static fault tree in the Galileo format. Gates that the top event
// does not depend on are left out, with a warning.
func Galileo(src *source.File) (*minsumv1.Problem, error) {
	g := &galileo{Scanner: src.Scan(), mission: mission{src: src}, nodes: map[string]*node{}, inputs: map[*node][]string{}}
	top, topLine := "", 0
	for words := statement(g.Scanner); len(words) > 0; words = statement(g.Scanner) {
		switch {
		case len(words) == 2 && strings.EqualFold(words[0], "toplevel") && topLine == 0:
			top, topLine = words[1], g.Line
		case len(words) == 2 && strings.EqualFold(words[0], "toplevel"):
			g.Failf("the top event is already named on line %d", topLine)
		case len(words) == 2 && words[0] == "param":
			g.Failf("the parameter %s has no value; write a number in its place", wording.Quote(words[1]))
		case g.nodes[words[0]] != nil:
			g.Failf("%s is already defined on line %d", wording.Quote(words[0]), g.nodes[words[0]].line)
		default:
			n := &node{name: words[0], line: g.Line}
			g.nodes[n.name], g.declared, g.names = n, append(g.declared, n), append(g.names, n.name)
			g.define(n, words[1:])
		}
	}
	if topLine == 0 && src.Options.Top == "" {
		g.Failf(`the file does not name its top event, as in: toplevel "System";`)
	} else if src.Options.Top != "" {
		top, topLine = src.Options.Top, 0
	}
	if !g.OK() {
		return nil, g.Err
	}
	return g.problem(top, topLine)
}

func (g *galileo) problem(top string, topLine int) (*minsumv1.Problem, error) {
	start := &node{line: topLine}
	g.inputs[start] = []string{top}
	for linked := []*node{start}; len(linked) > 0; linked = linked[1:] {
		user := linked[0]
		for _, name := range g.inputs[user] {
			input := g.nodes[name]
			if input == nil {
				return nil, g.Errorf(user.line, "%s is used but not defined.%s", wording.Quote(name), suggest.Nearest(name, g.names))
			}
			user.inputs, linked = append(user.inputs, input), append(linked, input)
		}
		delete(g.inputs, user)
	}
	gates, err := beneath(g.File, start.inputs[0])
	if err != nil {
		return nil, err
	}
	var (
		events []*node
		unused []string
	)
	for _, n := range g.declared {
		if !n.isGate() && (n.reached || g.Options.Top == "") {
			events = append(events, n)
		} else if n.isGate() && !n.reached {
			unused = append(unused, n.name)
		}
	}
	if len(unused) > 0 && g.Options.Top == "" {
		g.Warnf(g.nodes[unused[0]].line, "not under the top event %s, and so left out: %s", wording.Quote(top), wording.Some(unused))
	}
	table, err := openEvents(g.File)
	if err != nil {
		return nil, err
	}
	defer g.mission.warnIfUnused()
	return formula(g.File, table, gates, events)
}

var (
	votingGate  = lazy.Regexp(`^(?:(\d{1,9})of(\d{1,9})|vot(\d{1,9}))$`)
	dynamicGate = lazy.Regexp(`^(pand|por|seq|[wch]sp|spare|[fpr]dep|mutex)\b`)
	galileoOps  = map[string]minsumv1.Op{"and": minsumv1.Op_OP_AND, "or": minsumv1.Op_OP_OR}
)

// define reads what follows a name.
func (g *galileo) define(n *node, words []string) {
	kind := ""
	if len(words) > 0 {
		kind = strings.ToLower(words[0])
	}
	if vote := votingGate().FindStringSubmatch(kind); vote != nil {
		n.op, g.inputs[n] = minsumv1.Op_OP_AT_LEAST, words[1:]
		n.minimum, _ = strconv.Atoi(cmp.Or(vote[1], vote[3]))
		if of, err := strconv.Atoi(vote[2]); err == nil && of != len(words)-1 || n.minimum < 1 || n.minimum >= len(words) {
			g.Failf("%s is a %s gate, but has %s", wording.Quote(n.name), kind, wording.Counted(len(words)-1, "input"))
		}
	} else if dynamicGate().MatchString(kind) {
		g.Failf("%s is a dynamic gate, %s; only the static gates and, or and voting can be read", wording.Quote(n.name), wording.Quote(words[0]))
	} else if n.op = galileoOps[kind]; !n.isGate() {
		g.defineEvent(n, words)
	} else if g.inputs[n] = words[1:]; len(words) == 1 {
		g.Failf("the gate %s has no inputs", wording.Quote(n.name))
	}
}

// harmless has the attributes that change a probability, each with the value at which it does not.
var harmless = map[string]float64{"cov": 1, "res": 0, "repl": 1, "repair": 0, "phases": 1}

func (g *galileo) defineEvent(n *node, words []string) {
	values := map[string]float64{}
	for i := 0; i < len(words) && g.OK(); i += 2 {
		attribute, text := strings.ToLower(words[i]), strings.Join(words[i+1:min(i+2, len(words))], "")
		value, err := strconv.ParseFloat(text, 64)
		neutral, changes := harmless[attribute]
		switch _, twice := values[attribute]; {
		case !changes && attribute != "prob" && attribute != "lambda" && attribute != "dorm": // dormancy matters only to spare gates
			g.Failf("%s has %s, which cannot be read; it should be an and, or or voting gate, or an event with prob= or lambda=",
				wording.Quote(n.name), wording.Quote(words[i]))
		case twice:
			g.Failf("%s has %s= twice", wording.Quote(n.name), attribute)
		case attribute == "prob" && (err != nil || !(value >= 0 && value <= 1)):
			g.Failf("the probability of %s should be from 0 to 1, not %s", wording.Quote(n.name), wording.Quote(text))
		case attribute == "lambda" && (err != nil || !(value >= 0) || math.IsInf(value, 0)):
			g.Failf("lambda= of %s should be a number, 0 or more, not %s", wording.Quote(n.name), wording.Quote(text))
		case text == "" || changes && (err != nil || value != neutral):
			g.Failf("%s has %s=%s, which cannot be read, since it would change its probability", wording.Quote(n.name), attribute, wording.Quote(text))
		}
		values[attribute] = value
	}
	probability, fixed := values["prob"]
	switch rate, failing := values["lambda"]; {
	case fixed && failing:
		g.Failf("%s has both prob= and lambda=, which tools read in different ways; keep one", wording.Quote(n.name))
	case fixed:
		n.probability = func() (float64, error) { return probability, nil }
	case failing:
		n.probability = func() (float64, error) {
			time, err := g.mission.time(g.File, n.line, n.name)
			return -math.Expm1(-rate * time), err
		}
	default:
		n.probability = unknownProbability(g.File, n)
	}
}

func skipComment(s *source.Scanner) {
	line, rest := s.Line, s.Rest[len("/*"):]
	for closed := false; !closed; rest = s.Rest {
		if _, s.Rest, closed = bytes.Cut(rest, []byte("*/")); !closed && !s.NextLine() {
			s.Failf("the comment that starts on line %d is never closed", line)
			return
		}
	}
}

// statement returns the words up to the next semicolon, or none at the end of
// the file. Quotes keep a name together, and = parts words as a space does.
func statement(s *source.Scanner) []string {
	var words []string
	for s.OK() {
		s.Rest = bytes.TrimLeft(s.Rest, " \t=")
		var word []byte
		switch {
		case !s.More() || bytes.HasPrefix(s.Rest, []byte("//")):
			if !s.NextLine() {
				if words != nil {
					s.Failf("the file ends where a semicolon should be")
				}
				return nil
			}
			continue
		case bytes.HasPrefix(s.Rest, []byte("/*")):
			skipComment(s)
			continue
		case s.Rest[0] == ';':
			if s.Rest = s.Rest[1:]; words != nil {
				return words
			}
			continue
		case s.Rest[0] == '"':
			var closed bool
			if word, s.Rest, closed = bytes.Cut(s.Rest[1:], []byte(`"`)); !closed {
				s.Failf("a quoted name is not closed")
			}
		default:
			end := bytes.IndexAny(s.Rest, " \t=;\"")
			if end < 0 {
				end = len(s.Rest)
			}
			word, s.Rest = s.Rest[:end], s.Rest[end:]
		}
		words = append(words, string(word))
	}
	return nil
}
