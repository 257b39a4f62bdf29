package formula

import (
	"context"
	"strings"

	"github.com/minsum/minsum/internal/suggest"
	"github.com/minsum/minsum/solver/internal/family"
)

// A parser reads an expression with stacks of its own, so that nesting has no limit.
// NOT binds tighter than AND, and AND tighter than OR.
type parser struct {
	lexer
	gates     []Gate
	names     []string
	variables map[string]int
	uses      []int   // the offset at which each variable is used, from 1
	operands  []int   // variables, and gates counted on from the variables
	groups    []group // the whole expression, and each open parenthesis
	negated   bool    // whether the next operand is
}

// A group is a disjunction that is still being read.
type group struct {
	offset         int // of its parenthesis
	terms, factors int // where its operands start, and those of its last conjunction
	negated        bool
}

// parse reads an expression over n variables as a tree of gates.
func parse(ctx context.Context, text string, names []string, n int) ([]Gate, error) {
	if strings.TrimSpace(text) == "" {
		return nil, family.Invalid("expression", "there is no formula; give an expression, such as a & (b | !c), or a tree of gates")
	}
	p := &parser{
		lexer: lexer{text: text}, names: names, variables: make(map[string]int, len(names)),
		uses: make([]int, n), groups: []group{{}},
	}
	for v, name := range names {
		if v%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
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
		p.groups = append(p.groups, group{t.offset, start, start, p.negated})
	case identifier:
		v, declared := p.variables[t.text]
		if !declared {
			if spaced := p.spacedName(t); spaced != "" {
				return p.errorAt(t.offset, "the name %s has spaces; put it in double quotes", family.Quote(spaced))
			}
			return p.errorAt(t.offset, "%s is not declared; add it to the variables or correct the name.%s", t, suggest.Nearest(t.text, p.names))
		}
		if p.uses[v] != 0 {
			return p.errorAt(t.offset, "%s is already used at %s; %s", t, p.place(p.uses[v]-1), onceOnly)
		}
		p.uses[v], p.operands = t.offset+1, append(p.operands, v)
		p.reduce(And, len(p.operands)-1, p.negated)
	default:
		return p.errorAt(t.offset, "expected a name, ! or ( but found %s", t)
	}
	p.negated = false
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
	if len(p.operands)-start == 1 && !negated {
		return
	}
	n, gate := len(p.uses), Gate{Op: op, Negated: negated}
	for _, input := range p.operands[start:] {
		if input < n {
			gate.Variables = append(gate.Variables, uint32(input))
		} else {
			gate.Gates = append(gate.Gates, uint32(input-n))
		}
	}
	p.operands, p.gates = append(p.operands[:start], n+len(p.gates)), append(p.gates, gate)
}
