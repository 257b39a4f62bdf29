package formula

import (
	"errors"
	"strings"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// chanceOfTrue tells formulas apart, since the variables have unrelated probabilities.
func chanceOfTrue(t *testing.T, expression string) float64 {
	t.Helper()
	advice, err := advisor(t, awkward(expression)).NextTest(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return advice.Probability
}

func awkward(expression string) Input {
	return Input{
		Expression: expression, Names: []string{"a", "b", "c", "or", `x "y" \z`, "tür-2.1", ""},
		Probabilities: []float64{0.2, 0.3, 0.7, 0.11, 0.13, 0.17, 0.5},
	}
}

func TestExpressions(t *testing.T) {
	for expression, want := range map[string]float64{
		"a | b & c":                 1 - 0.8*(1-0.3*0.7),
		"a&b||c":                    1 - (1-0.2*0.3)*0.3,
		"(a | b) && c":              (1 - 0.8*0.7) * 0.7,
		"!a & b":                    0.8 * 0.3,
		"NOT(a And\tnot b)":         1 - 0.2*0.7,
		"!(!((!a)))":                0.8,
		`"or" and tür-2.1`:          0.11 * 0.17,
		`"x \"y\" \z"`:              0.13,
		`a&"x \"y\" \\z"` + "\r\n ": 0.2 * 0.13,
	} {
		if got := chanceOfTrue(t, expression); !solvertest.Near(got, want) {
			t.Errorf("%s is true with chance %v, want %v", expression, got, want)
		}
	}
}

func TestKeywordsAndCommasAreNamesElsewhere(t *testing.T) {
	for expression, want := range map[string]float64{
		"xor & atleast": 0.2 * 0.3, "(a,b | xor) & ,": (1 - 0.6*0.8) * 0.9, `xor(xor,"a,b") & a,b`: 0.4 * 0.8, "!atleast (2, xor, xor, atleast)": 0.8,
	} {
		in := Input{Expression: expression, Names: []string{"xor", "atleast", "a,b", ","}, Probabilities: []float64{0.2, 0.3, 0.4, 0.9}}
		if got, err := advisor(t, in).NextTest(t.Context(), nil); err != nil || !solvertest.Near(got.Probability, want) {
			t.Errorf("%s is true with chance %v, want %v; %v", expression, got.Probability, want, err)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for expression, want := range map[string]string{
		"a, b":             `column 1: "a," is not declared`,
		"xor(a, (b, c))":   "column 10: this comma is inside a plain (",
		"xor()":            "column 5: expected a name",
		"xor(a, b":         "column 4: this ( is never closed",
		"xor & a":          `"xor" is not declared`,
		"atleast(a, b)":    "column 9: atleast starts with a whole number above 0",
		"atleast(0, a)":    "column 9: atleast starts with a whole number above 0",
		"atleast(3, a, b)": "atleast asks for 3 of 2 inputs",
		"tür-2.1 | d":      `column 11: "d" is not declared`,
		"tür-21":           `Did you mean "tür-2.1"?`,
		`""`:               `column 1: "" is not declared`,
		"a &":              "column 4: expected a name, ! or ( but found the end",
		"a &&& b":          `column 5: expected a name, ! or ( but found "&"`,
		"a | or":           `column 5: expected a name, ! or ( but found "or"`,
		"()":               "column 2: expected a name",
		"a ^ b":            `column 3: expected & or | but found "^"`,
		"a & (b | c":       "column 5: this ( is never closed",
		"a &\n  b) | c":    "line 2, column 4: this ) closes nothing",
		`a | "b`:           "column 5: this quoted name is never closed",
		"a | \x1b[31mno":   `"\x1b[31mno" is not declared`,
	} {
		_, err := New(t.Context(), awkward(expression))
		solvertest.Refused(t, err, "expression", want)
	}
}

func TestDeepNesting(t *testing.T) {
	const depth = 500_001
	if got := chanceOfTrue(t, strings.Repeat("!(", depth)+"a & b"+strings.Repeat(")", depth)); !solvertest.Near(got, 0.94) {
		t.Errorf("got %v", got)
	}
}

func FuzzExpression(f *testing.F) {
	for _, seed := range []string{"a & b & (c | !tür-2.1)", `not "or" || "x \"y\" \\z"`, "a & a", "atleast(2, a, xor(b, c), !a)", "((a)", "a\n)", `"\`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, expression string) {
		problem, err := New(t.Context(), awkward(expression))
		if err != nil {
			invalid, ok := errors.AsType[*solver.InputError](err)
			if !ok || !strings.Contains(invalid.Message, "column") && strings.TrimSpace(expression) != "" {
				t.Fatalf("the error does not name a place: %v", err)
			}
			return
		}
		if sum := chanceOfTrue(t, expression) + chanceOfTrue(t, "!("+expression+")"); !solvertest.Near(sum, 1) {
			t.Errorf("the formula and its negation are true with chance %v", sum)
		}
		if s := solvertest.Solve(t, problem, solver.Options{}); !s.Optimal {
			t.Errorf("not proven optimal: %+v", s.Result)
		}
	})
}
