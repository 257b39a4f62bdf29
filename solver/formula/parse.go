package formula

import (
	"context"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/suggest"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// A parser reads an expression with stacks of its own, so that nesting has no limit.
// NOT binds tighter than AND, and AND tighter than OR.
type parser struct {
	lexer
	gates     []Gate
	names     []string
	variables map[string]int
	count     int     // of the variables
	operands  []int   // variables, and gates counted on from the variables
	groups    []group // the whole expression, and each open parenthesis
	negated   bool    // whether the next operand is
}

// A group is a disjunction that is still being read.
type group struct {
	offset         int // of its parenthesis
	terms, factors int // where its operands start, and those of its last conjunction
	negated        bool

	// A call has such disjunctions, with commas between.
	op                 Op
	minimum, arguments int // arguments is where their operands start
}

// parse reads an expression over n variables as gates.
func parse(ctx context.Context, text string, names []string, n int) ([]Gate, error) {
	if strings.TrimSpace(text) == "" {
		return nil, family.Invalid("expression", "there is no formula; give an expression, such as a & (b | !c), or a tree of gates")
	}
	p := &parser{
		lexer: lexer{text: text}, names: names, variables: make(map[string]int, len(names)),
		count: n, groups: []group{{}},
	}
	for v, name := range lists.While(ctx, names) {
		if name != "" {
			p.variables[name] = v
		}
	}
	for count, complete := 0, false; len(p.groups) > 0; count++ {
		if count%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		t, err := p.next()
		switch {
		case err != nil:
		case complete:
			complete, err = t.kind == closing, p.operator(t)
		default:
			complete, err = t.kind == identifier, p.operand(t)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(p.gates) == 0 { // a lone variable
		return []Gate{{Op: And, Variables: []uint32{uint32(p.operands[0])}}}, nil
	}
	return p.gates, nil
}

// operand takes a token where an operand must start.
func (p *parser) operand(t token) error {
	switch t.kind {
	case negation:
		p.negated = !p.negated
		return nil
	case opening:
		start := len(p.operands)
		p.groups = append(p.groups, group{offset: t.offset, terms: start, factors: start, negated: p.negated})
	case call:
		if err := p.call(t); err != nil {
			return err
		}
	case identifier:
		v, declared := p.variables[t.text]
		if !declared {
			if spaced := p.spacedName(t); spaced != "" {
				return p.errorAt(t.offset, "the name %s has spaces; put it in double quotes", family.Quote(spaced))
			}
			return p.errorAt(t.offset, "%s is not declared; add it to the variables or correct the name.%s", t, suggest.Nearest(t.text, p.names))
		}
		p.operands = append(p.operands, v)
		p.reduce(And, len(p.operands)-1, p.negated)
	default:
		return p.errorAt(t.offset, "expected a name, ! or ( but found %s", t)
	}
	p.negated = false
	return nil
}

// call opens the group of a call, and reads the number that atleast starts with.
func (p *parser) call(t token) error {
	start := len(p.operands)
	g := group{offset: p.offset - 1, terms: start, factors: start, arguments: start, negated: p.negated, op: calls[strings.ToLower(t.text)]}
	if p.calls++; g.op == AtLeast {
		number, err := p.next()
		if err != nil {
			return err
		}
		g.minimum, _ = strconv.Atoi(number.text)
		if after, _ := p.next(); g.minimum < 1 || after.kind != comma {
			return p.errorAt(number.offset, "atleast starts with a whole number above 0 and a comma, as in atleast(2, a, b, c)")
		}
	}
	p.groups = append(p.groups, g)
	return nil
}

func (p *parser) endCall() error {
	g := pop(&p.groups)
	if inputs := len(p.operands) - g.arguments; g.minimum > inputs {
		return p.errorAt(g.offset, "atleast asks for %d of %d inputs, which cannot be; lower the number", g.minimum, inputs)
	}
	p.calls--
	p.add(Gate{Op: g.op, Minimum: g.minimum, Negated: g.negated}, g.arguments)
	return nil
}

// spacedName returns a name of several words that the text has from a token on, or "".
func (p *parser) spacedName(t token) string {
	for _, name := range p.names {
		if strings.HasPrefix(name, t.text+" ") && strings.HasPrefix(p.text[t.offset:], name) {
			return name
		}
	}
	return ""
}

// operator takes a token that follows an operand.
func (p *parser) operator(t token) error {
	g, nested := &p.groups[len(p.groups)-1], len(p.groups) > 1
	switch {
	case t.kind == conjunction:
	case t.kind == disjunction:
		p.reduce(And, g.factors, false)
		g.factors = len(p.operands)
	case t.kind == comma && g.op == 0:
		return p.errorAt(t.offset, "this comma is inside a plain (; close that first, or put the name in double quotes")
	case g.op != 0 && (t.kind == comma || t.kind == closing):
		p.reduce(And, g.factors, false)
		p.reduce(Or, g.terms, false)
		if g.terms, g.factors = len(p.operands), len(p.operands); t.kind == closing {
			return p.endCall()
		}
	case t.kind == closing && !nested:
		return p.errorAt(t.offset, "this ) closes nothing; remove it or add a (")
	case t.kind == end && nested:
		return p.errorAt(g.offset, "this ( is never closed; add a )")
	case t.kind == closing || t.kind == end:
		p.reduce(And, g.factors, false)
		p.reduce(Or, g.terms, g.negated)
		p.groups = p.groups[:len(p.groups)-1]
	default:
		return p.errorAt(t.offset, "expected & or | but found %s; put a name with spaces in double quotes", t)
	}
	return nil
}

// reduce replaces the operands from start on by a gate, unless that would change nothing.
func (p *parser) reduce(op Op, start int, negated bool) {
	if len(p.operands)-start > 1 || negated {
		p.add(Gate{Op: op, Negated: negated}, start)
	}
}

// add replaces the operands from start on by a gate that has them as its inputs.
func (p *parser) add(gate Gate, start int) {
	n := p.count
	for _, input := range p.operands[start:] {
		if input < n {
			gate.Variables = append(gate.Variables, uint32(input))
		} else {
			gate.Gates = append(gate.Gates, uint32(input-n))
		}
	}
	p.operands, p.gates = append(p.operands[:start], n+len(p.gates)), append(p.gates, gate)
}
