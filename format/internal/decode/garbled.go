package decode

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// alphabets has the letters beyond ASCII of each language that Windows-1252 serves: French,
// German, Spanish, Catalan, Portuguese, Italian, Dutch, the Nordic ones, Estonian and Icelandic.
var alphabets = []string{
	"àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúñü", "àçéèíïóòúü", "áàâãçéêíóôõú", "àèéìòóù", "áéëèíïóöúü", "æøåäöé", "äöõüšž", "áðéíóúýþæö",
}

// Garbled returns a word of a text, taken as Windows-1252, that no language of that code
// page would have, or "". Another code page turns into runs of accents, symbols among
// letters, and letters that no one alphabet has.
func Garbled(text string) string {
	for word := range strings.FieldsSeq(text) {
		if utf8.RuneCountInString(word) < len(word) && slices.ContainsFunc(strings.FieldsFunc(word, isBreak), isGarbled) {
			return word
		}
	}
	return ""
}

func isBreak(r rune) bool {
	return r < utf8.RuneSelf && !unicode.IsLetter(r) || strings.ContainsRune("’´–—…·«»“”°€®™µºª×", r)
}

func isGarbled(word string) bool {
	word = strings.TrimRight(strings.TrimLeft(word, "¿¡„‚‘•§£¥©±¼½¾"), "‘²£¢")
	if word == "m³" || word == "cm³" {
		return false
	}
	const longestRun = 3 // as in the Finnish "hääyö" and the French "créée"
	var foreign []rune
	run, previous := 0, ' '
	for _, r := range word {
		if _, western := charmap.Windows1252.EncodeRune(r); r < utf8.RuneSelf || !western && r > unicode.MaxLatin1 && r != utf8.RuneError {
			run, previous = 0, r // the rest of the file may well be UTF-8
			continue
		}
		if run++; run > longestRun || unicode.IsUpper(r) && unicode.IsLower(previous) {
			return true
		}
		foreign, previous = append(foreign, unicode.ToLower(r)), r
	}
	return len(foreign) > 1 && len(foreign) == utf8.RuneCountInString(word) || !slices.ContainsFunc(alphabets, func(alphabet string) bool {
		return !slices.ContainsFunc(foreign, func(r rune) bool { return !strings.ContainsRune(alphabet, r) })
	})
}
