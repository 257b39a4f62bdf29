// Package lazy compiles a pattern when it is first used. The readers have some fifty,
// of which one file needs a few, and to compile them all would slow every command's start.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that gives the compiled pattern.
func Regexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
