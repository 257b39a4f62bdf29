package family

import (
	"context"
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"
)

// Names holds a name for each item, empty where it has none. It may be nil.
type Names []string

// At returns the name of an item.
func (n Names) At(item int) string {
	if item < len(n) {
		return n[item]
	}
	return ""
}

// Lookup returns what [Info.Name] should be.
func (n Names) Lookup() func(int) string {
	if !slices.ContainsFunc(n, func(name string) bool { return name != "" }) {
		return nil
	}
	return n.At
}

// Check refuses a repeated name, and a list that is neither empty nor of the
// given length. The list is the field that holds the named things, such as "items".
func (n Names) Check(ctx context.Context, length int, list string) error {
	if len(n) != 0 && len(n) != length {
		return Invalid(list, "%d names are given for %d %s", len(n), length, list)
	}
	// Open addressing on positions is several times faster than a map of strings.
	type slot struct{ hash, position uint32 } // the position counts from 1
	slots := make([]slot, 1<<bits.Len(uint(len(n)+len(n)/2)))
	mask, seed := uint32(len(slots)-1), maphash.MakeSeed()
	var hashes [64]uint32
	for start := 0; start < len(n) && ctx.Err() == nil; start += len(hashes) {
		// Hashing a batch first lets the waits for its slots overlap.
		batch := n[start:min(start+len(hashes), len(n))]
		for i, name := range batch {
			hashes[i] = uint32(maphash.String(seed, name))
		}
		for i, name := range batch {
			if name == "" {
				continue
			}
			at := hashes[i] & mask
			for ; slots[at].position != 0; at = (at + 1) & mask {
				if first := slots[at].position - 1; slots[at].hash == hashes[i] && n[first] == name {
					return Invalid(fmt.Sprintf("%s[%d].name", list, start+i),
						"%s is also the name of %s[%d]; rename one of them", Quote(name), list, first)
				}
			}
			slots[at] = slot{hashes[i], uint32(start + i + 1)}
		}
	}
	return ctx.Err()
}

// Describe refers to an item in a message, by name if it has one.
func (info Info) Describe(item int) string {
	if info.Original != nil {
		return info.Original(item)
	}
	if info.Name != nil {
		if name := info.Name(item); name != "" {
			return Quote(name)
		}
	}
	return "item " + strconv.Itoa(item)
}

// Quote makes a user's text safe and short enough for a message.
func Quote(text string) string {
	const most = 80
	if len(text) > most {
		if cut := fmt.Sprintf("%.*s", most, text); cut != text {
			text = cut + "…"
		}
	}
	return strconv.Quote(text)
}
