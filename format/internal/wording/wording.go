// Package wording puts pieces of a file into messages.
package wording

import (
	"fmt"
	"strings"
)

// Some quotes the first few of a list for a message.
func Some(list []string) string {
	const most = 5
	var quoted []string
	for _, text := range list[:min(len(list), most)] {
		quoted = append(quoted, Quote(text))
	}
	if len(list) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(list)-most)
	}
	return strings.Join(quoted, ", ")
}

// Counted returns "1 test" or "2 tests".
func Counted(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// Quote makes a piece of a file safe and short enough for a message.
func Quote[T string | []byte](text T) string {
	const most = 100
	if len(text) > most {
		return fmt.Sprintf("%.*q…", most, string(text))
	}
	return fmt.Sprintf("%q", string(text))
}
