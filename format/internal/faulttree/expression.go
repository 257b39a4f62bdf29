package faulttree

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/wording"
)

// deepestExpression bounds the recursion through parameters.
const deepestExpression = 10_000

// A function of Open-PSA takes so many arguments or, if that is negative, one or more.
type function struct {
	arguments int
	apply     func(x []float64) float64
}

func unary(f func(float64) float64) function {
	return function{1, func(x []float64) float64 { return f(x[0]) }}
}

func folding(f func(a, b float64) float64) function {
	return function{-1, func(x []float64) float64 {
		for _, next := range x[1:] {
			x[0] = f(x[0], next)
		}
		return x[0]
	}}
}

// law is a distribution of the time to failure, none of whose arguments may be negative.
func law(arguments int, f func(x []float64) float64) function {
	return function{arguments, func(x []float64) float64 {
		if slices.Min(x) < 0 {
			return math.NaN()
		}
		return f(x)
	}}
}

var functions = map[string]function{
	"exponential": law(2, func(x []float64) float64 { return -math.Expm1(-x[0] * x[1]) }),
	"GLM": law(4, func(x []float64) float64 {
		onDemand, failure, repair, time := x[0], x[1], x[2], x[3]
		if failure+repair == 0 {
			return onDemand
		}
		return onDemand*math.Exp(-(failure+repair)*time) - failure/(failure+repair)*math.Expm1(-(failure+repair)*time)
	}),
	"Weibull": law(4, func(x []float64) float64 {
		scale, shape, shift, time := x[0], x[1], x[2], x[3]
		return -math.Expm1(-math.Pow(max(0, time-shift)/scale, shape))
	}),

	"add": folding(func(a, b float64) float64 { return a + b }), "sub": folding(func(a, b float64) float64 { return a - b }),
	"mul": folding(func(a, b float64) float64 { return a * b }), "div": folding(func(a, b float64) float64 { return a / b }),
	"min": folding(math.Min), "max": folding(math.Max),
	"neg": unary(func(a float64) float64 { return -a }), "abs": unary(math.Abs), "sqrt": unary(math.Sqrt),
	"exp": unary(math.Exp), "log": unary(math.Log), "log10": unary(math.Log10),
	"pow": {2, func(x []float64) float64 { return math.Pow(x[0], x[1]) }},
	"pi":  {0, func([]float64) float64 { return math.Pi }},
}

// evaluate returns the value of an expression within a definition, which an event needs.
func (m *model) evaluate(e *element, within *definition, event string) float64 {
	m.depth++
	defer func() { m.depth-- }()
	if m.depth > deepestExpression {
		m.failf(e, "the probability of %s is nested more than %d deep", wording.Quote(event), deepestExpression)
	}
	if m.checkUnit(e); m.err != nil {
		return 0
	}
	switch e.tag() {
	case "float", "int":
		value, err := strconv.ParseFloat(e.get("value"), 64)
		if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
			m.failf(e, "the value in %s should be a number, not %s", wording.Quote(within.node.name), wording.Quote(e.get("value")))
		}
		return value
	case "bool":
		return map[bool]float64{true: 1}[m.truth(e)]
	case "system-mission-time", "mission-time":
		time, err := m.mission.time(e.file, e.line, event)
		m.err = err
		return time
	case "parameter":
		return m.parameter(m.find(e, within), event)
	}
	f, ok := functions[e.tag()]
	if n := len(e.children); !ok {
		m.failf(e, "<%.60s> in the probability of %s is not supported; write a number in its place, or give the probability in a table with --events",
			e.tag(), wording.Quote(event))
	} else if n != f.arguments && (f.arguments >= 0 || n == 0) {
		m.failf(e, "<%s> in %s cannot have %s", e.tag(), wording.Quote(within.node.name), wording.Counted(n, "argument"))
	}
	arguments := make([]float64, len(e.children))
	for i, child := range e.children {
		arguments[i] = m.evaluate(child, within, event)
	}
	if m.err != nil {
		return 0
	}
	value := f.apply(arguments)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		m.failf(e, "<%s> in %s has no value for these arguments", e.tag(), wording.Quote(within.node.name))
	}
	return value
}

func (m *model) parameter(d *definition, event string) float64 {
	switch {
	case d == nil:
		return 0
	case d.value != nil:
	case d.evaluating:
		m.failf(d.element, "the parameter %s depends on itself", wording.Quote(d.node.name))
		return 0
	case len(d.children) == 0:
		m.failf(d.element, "the parameter %s has no value", wording.Quote(d.node.name))
		return 0
	default:
		m.checkUnit(d.element)
		d.evaluating = true
		d.value = new(m.evaluate(d.children[0], d, event))
	}
	return *d.value
}

// checkUnit refuses units of time that would have to be converted. The format leaves
// open whether they are, and tools differ.
func (m *model) checkUnit(e *element) {
	switch unit := strings.TrimSuffix(e.get("unit"), "-1"); {
	case unit == "fit":
		m.failf(e, "the unit fit is not converted; give the rate per hour, which is 1e-9 times as much")
	case unit != "hours" && unit != "years":
	case m.timeUnit == "":
		m.timeUnit = unit
	case m.timeUnit != unit:
		m.failf(e, "the file has times in both hours and years, which are not converted; give all in one unit")
	}
}
