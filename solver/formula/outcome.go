package formula

// A value is what the tests so far say about a variable or a gate.
type value uint8

const (
	no value = iota
	yes
	unknown
)

// An outcome is the chance of each value. None is ever found by subtracting the
// others from 1, so each keeps its precision however small it is.
type outcome struct{ no, yes, unknown float64 }

var untested = outcome{unknown: 1}

// is returns the chance of no or of yes.
func (o outcome) is(side value) float64 {
	if side == no {
		return o.no
	}
	return o.yes
}

// isNot returns the chance of anything but the given side.
func (o outcome) isNot(side value) float64 { return o.is(1-side) + o.unknown }

// join returns the outcome of a gate with two independent inputs. The decisive
// value is the one that a single input forces on it: no for AND, yes for OR.
func join(decisive value, a, b outcome) outcome {
	if decisive == no {
		return outcome{a.no + (a.yes+a.unknown)*b.no, a.yes * b.yes, a.unknown*(b.yes+b.unknown) + a.yes*b.unknown}
	}
	return outcome{a.no * b.no, a.yes + (a.no+a.unknown)*b.yes, a.unknown*(b.no+b.unknown) + a.no*b.unknown}
}

// influence returns how fast a gate's chance of a side grows with that of one
// input, given the outcome of the other.
func influence(decisive, side value, other outcome) float64 {
	if side == decisive {
		return other.isNot(side)
	}
	return other.is(side)
}
