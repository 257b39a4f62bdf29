// Package faulttree reads fault trees as formulas.
package faulttree

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A faultNode is a gate or a basic event of a fault tree.
type faultNode struct {
	line        int
	op          minsumv1.Op // unspecified for an event
	inputs      []string
	probability *float64
	parent      *string // the gate that uses it
	position    uint32
}

// Galileo reads a static fault tree in the Galileo format as a formula whose
// tests all cost 1. What the top event does not depend on is left out, with a warning.
func Galileo(src *source.File) (*minsumv1.Problem, error) {
	s := src.Scan()
	var (
		top, declared []string
		topLine       int
		nodes         = map[string]*faultNode{}
	)
	for words := statement(s); len(words) > 0; words = statement(s) {
		switch {
		case len(words) == 2 && words[0] == "toplevel" && top == nil:
			top, topLine = words[1:], s.Line
		case nodes[words[0]] != nil:
			s.Failf("%s is already defined on line %d", wording.Quote(words[0]), nodes[words[0]].line)
		default:
			nodes[words[0]], declared = readFaultNode(s, words), append(declared, words[0])
		}
	}
	if top == nil {
		s.Failf(`the file does not name its top event, as in: toplevel "System";`)
	}
	if !s.OK() {
		return nil, s.Err
	}

	// Listing the gates from the top down and reversing that puts the root last.
	gates := []*faultNode{{line: topLine, op: minsumv1.Op_OP_OR, inputs: top}}
	names := []string{"toplevel"}
	for i := 0; i < len(gates); i++ {
		for _, name := range gates[i].inputs {
			node := nodes[name]
			if node == nil {
				return nil, src.Errorf(gates[i].line, "%s is used but not defined", wording.Quote(name))
			}
			if node.parent != nil {
				return nil, src.Errorf(gates[i].line, "%s is an input of both %s and %s; a read-once formula uses each event and gate once",
					wording.Quote(name), wording.Quote(*node.parent), wording.Quote(names[i]))
			}
			if node.parent = &names[i]; node.op != minsumv1.Op_OP_UNSPECIFIED {
				gates, names = append(gates, node), append(names, name)
			}
		}
	}
	if len(gates) > 1 {
		gates = gates[1:] // the stand-in is needed only above a lone event
	}
	slices.Reverse(gates)
	return faultFormula(src, gates, nodes, declared), nil
}

func faultFormula(src *source.File, gates []*faultNode, nodes map[string]*faultNode, declared []string) *minsumv1.Problem {
	tree := &minsumv1.GateTree{}
	formula := &minsumv1.FormulaProblem{Formula: &minsumv1.FormulaProblem_Tree{Tree: tree}}
	var unused []string
	for _, name := range declared {
		if node := nodes[name]; node.probability != nil {
			node.position = uint32(len(formula.Variables))
			formula.Variables = append(formula.Variables, &minsumv1.FormulaProblem_Variable{Name: name, Probability: node.probability})
		} else if node.parent == nil {
			unused = append(unused, name)
		}
	}
	if len(unused) > 0 {
		src.Warnf(nodes[unused[0]].line, "%d gates are not under the top event and are left out; the first is %s", len(unused), wording.Quote(unused[0]))
	}
	for i, node := range gates {
		node.position = uint32(i)
		gate := &minsumv1.GateTree_Gate{Op: node.op}
		for _, name := range node.inputs {
			if input := nodes[name]; input.probability != nil {
				gate.Variables = append(gate.Variables, input.position)
			} else {
				gate.Gates = append(gate.Gates, input.position)
			}
		}
		tree.Gates = append(tree.Gates, gate)
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Formula{Formula: formula}}
}

func readFaultNode(s *source.Scanner, words []string) *faultNode {
	node, kind := &faultNode{line: s.Line}, ""
	if len(words) > 2 {
		kind = strings.ToLower(words[1])
	}
	switch {
	case kind == "and":
		node.op, node.inputs = minsumv1.Op_OP_AND, words[2:]
	case kind == "or":
		node.op, node.inputs = minsumv1.Op_OP_OR, words[2:]
	case kind == "prob" && (len(words) == 3 || len(words) == 5 && words[3] == "dorm"): // dormancy matters only to spare gates
		p, err := strconv.ParseFloat(words[2], 64)
		if node.probability = &p; err != nil || !(p >= 0 && p <= 1) {
			s.Failf("the probability of %s should be from 0 to 1, not %s", wording.Quote(words[0]), wording.Quote(words[2]))
		}
	default:
		s.Failf("%s should be an and gate, an or gate or an event with prob=, not %s",
			wording.Quote(words[0]), wording.Quote(strings.Join(words[1:], " ")))
	}
	return node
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
