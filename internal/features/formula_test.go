package features

import (
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

func TestWhichExpressionsAnOlderServerTakes(t *testing.T) {
	for expression, want := range map[string]bool{
		"a & (b | !c) and not (d OR e or f)": false, `xor & "or" | "a b" & a & a,b`: false, `"a\"" & "a\\" & a`: false, "": false,
		"a & a": true, "a\u00a0| \"a\"": true, "XOR (a, b)": true, "b | atleast(1, a)": true, `"\z" & \z`: true,
	} {
		if got := beyondReadOnce(&minsumv1.FormulaProblem{Formula: &minsumv1.FormulaProblem_Expression{Expression: expression}}); got != want {
			t.Errorf("%s: got %v", expression, got)
		}
	}
}
