package features

import (
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/lazy"
)

var (
	// word matches a name or a keyword of an expression, with a parenthesis that follows it.
	word    = lazy.Regexp(`(?s)("(?:\\.|[^"\\])*"|[^\s\v\x{85}\pZ&|!()"]+)[\s\v\x{85}\pZ]*(\()?`)
	unquote = strings.NewReplacer(`\"`, `"`, `\\`, `\`)
)

// beyondReadOnce reports whether a formula uses a variable or a gate twice, or has a gate
// other than AND and OR. An older server refuses most such formulas by itself, but as a
// runner it would then fail a job that another could do.
func beyondReadOnce(f *minsumv1.FormulaProblem) bool {
	gates := f.GetTree().GetGates()
	usedVariables, usedGates := make([]bool, len(f.GetVariables())), make([]bool, len(gates))
	for _, gate := range gates {
		if gate.GetOp() > minsumv1.Op_OP_OR || gate.GetMinimum() != 0 || repeats(usedVariables, gate.GetVariables()) || repeats(usedGates, gate.GetGates()) {
			return true
		}
	}
	names := map[string]bool{}
	for rest := f.GetExpression(); ; {
		match := word().FindStringSubmatchIndex(rest)
		if match == nil {
			return false
		}
		name, called := rest[match[2]:match[3]], match[4] >= 0
		rest = rest[match[1]:]
		switch keyword := strings.ToLower(name); {
		case keyword == "and" || keyword == "or" || keyword == "not":
			continue
		case called && (keyword == "xor" || keyword == "atleast"):
			return true
		case name[0] == '"':
			name = unquote.Replace(name[1 : len(name)-1])
		}
		if names[name] {
			return true
		}
		names[name] = true
	}
}

// repeats marks some positions as used, and reports whether one was already.
func repeats(used []bool, positions []uint32) bool {
	for _, position := range positions {
		if int64(position) >= int64(len(used)) {
			continue
		} else if used[position] {
			return true
		}
		used[position] = true
	}
	return false
}
