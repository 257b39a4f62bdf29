package formula

import (
	"context"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/suggest"
	"github.com/minsum/minsum/solver/internal/family"
)

// A parser reads an expression with stacks of its own, so that nesting has no limit.
// NOT binds tighter than AND, and AND tighter than OR.
type parser struct {
	lexer
	syntax
	names     []string
	variables map[string]int32
	uses      []int // the offset at which each variable is used, from 1
	operands  []literal
	groups    []group // the whole expression, and each open parenthesis
	negated   bool    // whether the next operand is
}

// A group is a disjunction that is still being read.
type group struct {
	offset         int   // of its parenthesis
	terms, factors int32 // where its operands start, and those of its last conjunction
	negated        bool
}

// parse reads an expression over n variables.
func parse(ctx context.Context, text string, names []string, n int) (*syntax, error) {
	if strings.TrimSpace(text) == "" {
		return nil, family.Invalid("expression", "there is no formula; give an expression, such as a & (b | !c), or a tree of gates")
	}
	p := &parser{
		lexer: lexer{text: text}, names: names, variables: make(map[string]int32, len(names)),
		uses: make([]int, n), groups: []group{{}},
	}
	for v, name := range names {
		if v%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if name != "" {
			p.variables[name] = int32(v)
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
	return &syntax{gates: p.gates, root: p.operands[0]}, nil
}

// operand takes a token where an operand must start.
func (p *parser) operand(t token) error {
	switch t.kind {
	case negation:
		p.negated = !p.negated
		return nil
	case opening:
		start := int32(len(p.operands))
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
		p.uses[v], p.operands = t.offset+1, append(p.operands, literal{v, p.negated})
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
		p.reduce(And, g.factors)
		g.factors = int32(len(p.operands))
	case t.kind == closing && !nested:
		return p.errorAt(t.offset, "this ) closes nothing; remove it or add a (")
	case t.kind == end && nested:
		return p.errorAt(g.offset, "this ( is never closed; add a )")
	case t.kind == closing || t.kind == end:
		p.reduce(And, g.factors)
		p.reduce(Or, g.terms)
		p.operands[g.terms].negated = p.operands[g.terms].negated != g.negated
		p.groups = p.groups[:len(p.groups)-1]
	default:
		return p.errorAt(t.offset, "expected & or | but found %s; put a name with spaces in double quotes", t)
	}
	return nil
}

// reduce replaces the operands from start on, if there are several, by a gate.
func (p *parser) reduce(op Op, start int32) {
	if inputs := p.operands[start:]; len(inputs) > 1 {
		gate := literal{node: int32(len(p.uses) + len(p.gates))}
		p.gates = append(p.gates, writtenGate{op, slices.Clone(inputs)})
		p.operands = append(p.operands[:start], gate)
	}
}
