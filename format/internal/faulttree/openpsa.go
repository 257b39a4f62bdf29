package faulttree

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/suggest"
)

// A definition is a gate, a basic event, a house event or a parameter.
type definition struct {
	*element
	kind  string // as references to it are tagged
	scope string // the path of its fault tree or component, with a point at the end
	node  node
	used  bool

	evaluating bool
	value      *float64
}

// A model is the definitions of a file. After its first error it goes on with stand-ins.
type model struct {
	*source.File
	mission            mission
	table              *source.File // of events, if there is one
	all                []*definition
	events, parameters map[string]*definition // by path and, unless private, by name
	timeUnit           string
	depth              int
	err                error
}

// OpenPSA reads a fault tree in the Open-PSA Model Exchange Format. The top event is
// the one gate that no other uses, unless the options name another.
func OpenPSA(src *source.File) (*minsumv1.Problem, error) {
	m := &model{File: src, mission: mission{src: src}, events: map[string]*definition{}, parameters: map[string]*definition{}}
	if err := m.readFiles(); err != nil {
		return nil, err
	}
	for _, d := range m.all { // not those that link adds, which are complete
		m.link(d)
	}
	top := m.top()
	if m.err != nil {
		return nil, m.err
	}
	gates, err := beneath(src, &top.node)
	if err != nil {
		return nil, err
	}
	var (
		events []*node
		unused []string
	)
	for _, d := range m.all {
		if d.node.reached && d.kind == "basic-event" {
			events = append(events, &d.node)
		} else if !d.node.reached && (d.kind == "basic-event" || d.kind == "gate") {
			unused = append(unused, d.node.name)
		}
	}
	if len(unused) > 0 && src.Options.Top == "" {
		src.Warnf(0, "not under the top event %s, and so left out: %s", wording.Quote(top.node.name), wording.Some(unused))
	}
	defer m.mission.warnIfUnused()
	return formula(src, m.table, gates, events)
}

// readFiles enters the definitions of the file, and of the file of events unless that is a table.
func (m *model) readFiles() (err error) {
	files := []*source.File{m.File}
	if m.table, err = openEvents(m.File); err != nil {
		return err
	} else if m.table != nil && isXML(m.table) {
		files, m.table = append(files, m.table), nil
	}
	for _, file := range files {
		root, err := readDocument(file)
		if err != nil {
			return source.Place(file.Name, err)
		}
		if m.collect(root, "", false); file != m.File {
			file.WarnOfGuess()
		}
	}
	return nil
}

func (m *model) failf(e *element, format string, args ...any) {
	if m.err == nil {
		m.err = cmp.Or(e.file, m.File).Errorf(e.line, format, args...)
	}
}

// refuse names an element that is not read.
func (m *model) refuse(e *element) {
	name := ""
	if e.get("name") != "" {
		name = " " + wording.Quote(e.get("name"))
	}
	m.failf(e, "<%.60s>%s is not supported here, and to skip it could change the answer; remove it, or write it out as gates and basic events", e.tag(), name)
}

// collect enters the definitions within a container.
func (m *model) collect(container *element, scope string, private bool) {
	for _, e := range container.children {
		name, hidden := e.get("name"), e.get("role") == "private" || private && e.get("role") != "public"
		switch kind := strings.TrimPrefix(e.tag(), "define-"); e.tag() {
		case "model-data":
			m.collect(e, "", false)
		case "define-fault-tree", "define-component":
			m.collect(e, scope+name+".", hidden)
		case "define-gate", "define-basic-event", "define-house-event", "define-parameter":
			d, keys := &definition{element: e, kind: kind, scope: scope, node: node{name: name, line: e.line}}, []string{scope + name, name}
			d.node.label = strings.Join(strings.Fields(string(e.label)), " ")
			switch {
			case name == "":
				m.failf(e, "<%s> has no name", e.tag())
			case len(e.children) > 1:
				m.failf(e.children[1], "%s is defined by more than one element", wording.Quote(name))
			case hidden:
				d.node.name, keys = scope+name, keys[:1]
			}
			for _, key := range slices.Compact(keys) {
				if first := m.namespace(kind)[key]; first != nil {
					m.failf(e, "%s is already defined on %s", wording.Quote(key), first.placeFrom(e))
				}
				m.namespace(kind)[key] = d
			}
			m.all = append(m.all, d)
		default:
			m.refuse(e)
		}
	}
}

func (m *model) namespace(kind string) map[string]*definition {
	if kind == "parameter" {
		return m.parameters
	}
	return m.events
}

// find returns what a reference within a definition means, or nil.
func (m *model) find(reference *element, within *definition) *definition {
	kind, name := reference.tag(), reference.get("name")
	if kind == "event" {
		kind = reference.get("type")
	}
	d := m.namespace(kind)[within.scope+name]
	if d == nil {
		d = m.namespace(kind)[name]
	}
	switch {
	case d == nil && name != "" && m.table != nil && (kind == "" || kind == "basic-event"): // the table may have it
		d = &definition{element: &element{file: reference.file, line: reference.line}, kind: "basic-event", node: node{name: name, line: reference.line}}
		m.events[name], m.all = d, append(m.all, d)
		m.link(d)
	case d == nil && m.err == nil && m.Options.Events == nil && (kind == "" || kind == "basic-event") && len(m.names("basic-event")) == 0:
		m.failf(reference, "%s is used but not defined; give the file or the table that has the basic events with --events", wording.Quote(name))
	case d == nil && m.err == nil:
		m.failf(reference, "%s is used but not defined.%s", wording.Quote(name), suggest.Nearest(name, m.names(kind)))
	case d != nil && kind != "" && kind != d.kind:
		m.failf(reference, "%s is used as a %.20s, but %s defines it as a %s", wording.Quote(name), kind, d.placeFrom(reference), d.kind)
		return nil
	}
	return d
}

// names lists the definitions of a kind, or of any.
func (m *model) names(kind string) (names []string) {
	for _, d := range m.all {
		if kind == "" || d.kind == kind {
			names = append(names, d.node.name)
		}
	}
	return names
}

// link completes the node of a definition.
func (m *model) link(d *definition) {
	switch n, empty := &d.node, len(d.children) == 0; {
	case d.kind == "gate" && empty:
		m.failf(d.element, "the gate %s has no formula", wording.Quote(n.name))
	case d.kind == "gate":
		if !m.connect(n, d.children[0], d) {
			n.op, n.inputs = minsumv1.Op_OP_OR, []*node{m.argument(d.children[0], d)}
		}
	case d.kind == "house-event":
		n.constant = new(!empty && m.truth(d.children[0]))
	case empty:
		n.probability = unknownProbability(d.file, n)
	default:
		n.probability = func() (float64, error) {
			p := m.evaluate(d.children[0], d, n.name)
			if !(p >= 0 && p <= 1) {
				m.failf(d.element, "the probability of %s should be from 0 to 1, not %v", wording.Quote(n.name), p)
			}
			return p, m.err
		}
	}
}

func (m *model) truth(e *element) bool {
	value, err := strconv.ParseBool(e.get("value"))
	if e.tag() != "constant" && e.tag() != "bool" {
		m.refuse(e)
	} else if err != nil {
		m.failf(e, "the value should be true or false, not %s", wording.Quote(e.get("value")))
	}
	return value
}

// argument returns the node of a formula within a gate.
func (m *model) argument(e *element, gate *definition) *node {
	n := &node{name: gate.node.name, line: e.line, nested: true}
	switch {
	case m.connect(n, e, gate):
	case e.tag() == "constant":
		n.constant = new(m.truth(e))
	case len(e.children) > 0 || !slices.Contains([]string{"event", "gate", "basic-event", "house-event"}, e.tag()):
		m.refuse(e)
	default:
		if d := m.find(e, gate); d != nil {
			d.used = true
			return &d.node
		}
	}
	return n
}

var connectives = map[string]struct {
	op      minsumv1.Op
	negated bool
	inputs  int // 0 for any number
}{
	"and": {minsumv1.Op_OP_AND, false, 0}, "nand": {minsumv1.Op_OP_AND, true, 0},
	"or": {minsumv1.Op_OP_OR, false, 0}, "nor": {minsumv1.Op_OP_OR, true, 0},
	"not": {minsumv1.Op_OP_OR, true, 1}, "null": {minsumv1.Op_OP_OR, false, 1}, "imply": {minsumv1.Op_OP_OR, false, 2},
	"xor": {minsumv1.Op_OP_XOR, false, 0}, "iff": {minsumv1.Op_OP_XOR, true, 2},
	"atleast": {minsumv1.Op_OP_AT_LEAST, false, 0}, "cardinality": {minsumv1.Op_OP_AT_LEAST, false, 0},
}

// connect makes a node the gate that an element stands for, or reports that it is no connective.
func (m *model) connect(n *node, e *element, gate *definition) bool {
	c, ok := connectives[e.tag()]
	if !ok {
		return false
	}
	n.op, n.negated = c.op, c.negated
	for _, child := range e.children {
		n.inputs = append(n.inputs, m.argument(child, gate))
	}
	count := func(attribute string) int {
		k, err := strconv.Atoi(e.get(attribute))
		if err != nil || k < 0 || k > len(n.inputs) {
			m.failf(e, "%s= of <%s> in %s should be a whole number from 0 to %d, not %s",
				attribute, e.tag(), wording.Quote(n.name), len(n.inputs), wording.Quote(e.get(attribute)))
		}
		return k
	}
	part := func(negated bool, minimum int, inputs ...*node) *node {
		return &node{name: n.name, line: e.line, nested: true, op: minsumv1.Op_OP_AT_LEAST, minimum: minimum, negated: negated, inputs: slices.Clone(inputs)}
	}
	switch {
	case len(n.inputs) == 0 || c.inputs > 0 && len(n.inputs) != c.inputs:
		m.failf(e, "<%s> in %s cannot have %s", e.tag(), wording.Quote(n.name), wording.Counted(len(n.inputs), "argument"))
	case e.tag() == "imply":
		n.inputs[0] = part(true, 1, n.inputs[0])
	case e.tag() == "atleast":
		n.minimum = count("min")
	case e.tag() == "cardinality":
		n.op, n.inputs = minsumv1.Op_OP_AND, []*node{part(false, count("min"), n.inputs...), part(true, count("max")+1, n.inputs...)}
	}
	return true
}

// top returns nil after an error.
func (m *model) top() *definition {
	var (
		tops  []string
		gates = m.names("gate")
	)
	for _, d := range m.all {
		if d.kind == "gate" && !d.used {
			tops = append(tops, d.node.name)
		}
	}
	switch name, nowhere := m.Options.Top, (&element{}); {
	case name != "" && (m.events[name] == nil || m.events[name].kind != "gate"):
		m.failf(nowhere, "--top: %s is not a gate.%s", wording.Quote(name), suggest.Nearest(name, gates))
	case name != "":
		return m.events[name]
	case len(gates) == 0:
		m.failf(nowhere, "the file defines no gate")
	case len(tops) > 1:
		m.failf(nowhere, "the file has %d top events, %s; choose one with --top", len(tops), wording.Some(tops))
	case len(tops) == 1:
		return m.events[tops[0]]
	case m.err == nil: // every gate is used, so there is a cycle to name
		all := &node{op: minsumv1.Op_OP_OR}
		for _, name := range gates {
			all.inputs = append(all.inputs, &m.events[name].node)
		}
		_, m.err = beneath(m.File, all)
	}
	return nil
}
