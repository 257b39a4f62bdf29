package format

import (
	"fmt"
	"strings"
)

// some quotes the first few of a list for a message.
func some(list []string) string {
	const most = 5
	var quoted []string
	for _, text := range list[:min(len(list), most)] {
		quoted = append(quoted, quote(text))
	}
	if len(list) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(list)-most)
	}
	return strings.Join(quoted, ", ")
}

// counted returns "1 test" or "2 tests".
func counted(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// quote makes a piece of a file safe and short enough for a message.
func quote[T string | []byte](text T) string {
	const most = 100
	if len(text) > most {
		return fmt.Sprintf("%.*q…", most, string(text))
	}
	return fmt.Sprintf("%q", string(text))
}
