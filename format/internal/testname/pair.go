package testname

import (
	"slices"
	"strings"
)

// mostWords bounds the endings of one name, and so the work for a long one.
const mostWords = 24

// A name is some words, joined.
type name struct {
	text   string
	starts []int // of its last words
	paired bool
}

func newName(words []string) name {
	n := name{text: strings.Join(words, "")}
	at := 0
	for i, word := range words {
		if i == 0 || i >= len(words)-mostWords {
			n.starts = append(n.starts, at)
		}
		at += len(word)
	}
	return n
}

// pair links each short name to the one long name that equals it, or else to the
// one that ends in it. The longer of the short names choose first, so that
// "cart.TestAdd" leaves "TestAdd" only one choice.
func pair(shorts, longs []name, link func(short, long int)) {
	owner := map[string]int{} // the short name with each text, or -1 if there are several
	var order []int
	for i, short := range shorts {
		if _, twice := owner[short.text]; twice && !short.paired {
			owner[short.text] = -1
		} else if !short.paired && short.text != "" {
			owner[short.text], order = i, append(order, i)
		}
	}
	candidates := make([][]int, len(shorts))
	for i, long := range longs {
		for _, start := range long.starts {
			if short, ok := owner[long.text[start:]]; ok && short >= 0 {
				candidates[short] = append(candidates[short], i)
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(shorts[b].text) - len(shorts[a].text) })
	for _, short := range order {
		free := slices.DeleteFunc(candidates[short], func(long int) bool { return longs[long].paired })
		if len(free) > 1 {
			free = slices.DeleteFunc(free, func(long int) bool { return longs[long].text != shorts[short].text })
		}
		if len(free) == 1 {
			shorts[short].paired, longs[free[0]].paired = true, true
			link(short, free[0])
		}
	}
}
