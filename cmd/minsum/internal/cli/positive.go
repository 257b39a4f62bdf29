package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

// A positive is a flag whose value is above zero. Its default is what the variable already holds.
type positive[T ~int | ~int64] struct {
	value   *T
	parse   func(string) (T, error)
	format  func(T) string
	example string
}

func positiveCount(value *int) pflag.Value {
	return positive[int]{value, strconv.Atoi, strconv.Itoa, "a whole number above 0"}
}

func positiveSize(value *int) pflag.Value {
	return positive[int]{value, parseSize, formatSize, "a size above 0, such as 4096, 64KiB or 100MB"}
}

func positiveTime(value *time.Duration) pflag.Value {
	return positive[time.Duration]{value, time.ParseDuration, time.Duration.String, "a time above 0, such as 30s or 2h"}
}

func (p positive[T]) Type() string   { return "positive" }
func (p positive[T]) String() string { return p.format(*p.value) }

func (p positive[T]) Set(text string) error {
	value, err := p.parse(text)
	if err != nil || value <= 0 {
		return errors.New("give " + p.example)
	}
	*p.value = value
	return nil
}

var sizeUnits = []struct {
	suffix string
	bytes  int
}{{"GiB", 1 << 30}, {"MiB", 1 << 20}, {"KiB", 1 << 10}, {"GB", 1e9}, {"MB", 1e6}, {"kB", 1e3}, {"KB", 1e3}, {"B", 1}}

func parseSize(text string) (int, error) {
	for _, unit := range sizeUnits {
		if digits, ok := strings.CutSuffix(text, unit.suffix); ok {
			n, err := strconv.Atoi(strings.TrimSpace(digits))
			if n < 0 || n > math.MaxInt/unit.bytes {
				return 0, strconv.ErrRange
			}
			return n * unit.bytes, err
		}
	}
	return strconv.Atoi(text)
}

// formatSize uses the unit that is shortest to write.
func formatSize(bytes int) string {
	shortest := strconv.Itoa(bytes) + "B"
	for _, unit := range sizeUnits {
		if text := fmt.Sprint(bytes/unit.bytes, unit.suffix); bytes%unit.bytes == 0 && len(text) < len(shortest) {
			shortest = text
		}
	}
	return shortest
}

// aboveZero reads a flag whose value is a number above zero, and that has no default.
func aboveZero(value *float64) func(string) error {
	return func(text string) (err error) {
		if *value, err = strconv.ParseFloat(text, 64); err != nil || !(*value > 0) {
			return errors.New("give a number above 0, such as 2.5")
		}
		return nil
	}
}
