// Package suggest finds the name that a user may have meant.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns a sentence to append to a message, such as ` Did you mean
// "Walls"?`, or "" if no name is near the word. Case does not count, and of equally
// near names the first is taken.
func Nearest(word string, names []string) string {
	const longest = 200
	word = strings.ToLower(word)
	suggestion, least := "", len(word)/3+2
	for _, name := range names {
		if len(name) > longest || len(name) >= len(word)+least || len(word) >= len(name)+least {
			continue
		}
		if distance := levenshtein.ComputeDistance(word, strings.ToLower(name)); distance < least {
			suggestion, least = fmt.Sprintf(" Did you mean %q?", name), distance
		}
	}
	return suggestion
}
