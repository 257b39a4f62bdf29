package family

import (
	"fmt"
	"math"
)

// An InputError says which part of a problem, an order or the options is wrong.
type InputError struct {
	// Field is a path in the API's spelling. It starts at the family's message, as
	// in "items[3].cost", or else at "team", "state", "order", "workers" or "options".
	Field string
	// Message gives the cause and the cure.
	Message string
}

// Error returns the field and the message.
func (e *InputError) Error() string { return e.Field + ": " + e.Message }

// Invalid returns an [*InputError].
func Invalid(field, format string, args ...any) error {
	return &InputError{Field: field, Message: fmt.Sprintf(format, args...)}
}

// A cost or a weight is zero or lies in this range, so that no sum, product or
// quotient of them overflows or vanishes.
const (
	MinQuantity = 1e-100
	MaxQuantity = 1e100
)

// Quantities summarises a list of costs or weights.
type Quantities struct {
	Sum   float64
	Whole bool // every value is a whole number
	Equal bool // every value is the same
}

// CheckQuantities refuses a cost or weight that is negative, not a number or out
// of range. The field is a pattern such as "items[%d].cost". The names, which
// may be nil, are those of whatever the values belong to.
func CheckQuantities(values []float64, field string, names Names) (Quantities, error) {
	q := Quantities{Whole: true, Equal: true}
	for i, v := range values {
		if !allowed(v) {
			return q, CheckQuantity(v, field, i, names)
		}
		q.Sum += v
		q.Whole = q.Whole && v == math.Floor(v)
		q.Equal = q.Equal && v == values[0]
	}
	return q, nil
}

func allowed(v float64) bool { return v == 0 || v >= MinQuantity && v <= MaxQuantity }

// CheckQuantity is [CheckQuantities] for the one value at a position.
func CheckQuantity(v float64, field string, position int, names Names) error {
	if allowed(v) {
		return nil
	}
	owner := ""
	if name := names.At(position); name != "" {
		owner = " for " + Quote(name)
	}
	return Invalid(fmt.Sprintf(field, position), "%v%s is not allowed; use 0 or a number from %v to %v", v, owner, MinQuantity, MaxQuantity)
}

// OrOnes returns the values, or n ones if there are none. Any other length is an
// error on the field.
func OrOnes(values []float64, n int, field string) ([]float64, error) {
	if len(values) == n {
		return values, nil
	}
	if len(values) > 0 {
		return nil, Invalid(field, "%d values are given where %d are needed", len(values), n)
	}
	values = make([]float64, n)
	for i := range values {
		values[i] = 1
	}
	return values, nil
}

// CheckDistinct refuses an order that repeats an item or holds an unknown one.
// It returns which items are listed.
func CheckDistinct(order []int, info Info) ([]bool, error) {
	listed := make([]bool, info.Items)
	for i, item := range order {
		if item < 0 || item >= info.Items {
			return nil, Invalid(fmt.Sprintf("order[%d]", i), "%s", NoSuch("item", item, info.Items))
		}
		if listed[item] {
			return nil, Invalid(fmt.Sprintf("order[%d]", i), "%s is listed twice; list each item once", info.Describe(item))
		}
		listed[item] = true
	}
	return listed, nil
}

// CheckPermutation refuses an order that does not list every item exactly once.
func CheckPermutation(order []int, info Info) error {
	listed, err := CheckDistinct(order, info)
	if err != nil {
		return err
	}
	for item, ok := range listed {
		if !ok {
			return Invalid("order", "%s is missing; the order lists %d of %d items and must list them all",
				info.Describe(item), len(order), info.Items)
		}
	}
	return nil
}

// NoSuch words the complaint about a position outside a list of n things.
func NoSuch(noun string, position, n int) string {
	if n == 0 {
		return fmt.Sprintf("there is no %s %d; the list is empty", noun, position)
	}
	return fmt.Sprintf("there is no %s %d; positions run from 0 to %d", noun, position, n-1)
}

// AppendRest returns the prefix followed by the other items in input order.
func AppendRest(prefix []int, n int) []int {
	listed := make([]bool, n)
	for _, item := range prefix {
		listed[item] = true
	}
	order := append(make([]int, 0, n), prefix...)
	for item, ok := range listed {
		if !ok {
			order = append(order, item)
		}
	}
	return order
}
