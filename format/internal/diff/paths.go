package diff

import (
	"path"
	"slices"
	"strings"
)

// An Index finds files by paths that start from another root.
type Index struct {
	parts  [][]string
	byBase map[string][]int
}

func split(file string) []string {
	return slices.DeleteFunc(strings.Split(path.Clean(strings.ReplaceAll(file, `\`, "/")), "/"), func(part string) bool { return part == "" || part == ".." })
}

// NewIndex indexes some paths.
func NewIndex(paths []string) *Index {
	x := &Index{byBase: map[string][]int{}}
	for i, file := range paths {
		parts := split(file)
		if x.parts = append(x.parts, parts); len(parts) > 0 {
			x.byBase[parts[len(parts)-1]] = append(x.byBase[parts[len(parts)-1]], i)
		}
	}
	return x
}

// Find returns the positions of the paths that end most like a file's. Either must be
// the end of the other, or they must share a folder as well as the name. Of equals,
// those win that have the least left over.
func (x *Index) Find(file string) (found []int) {
	parts := split(file)
	if len(parts) == 0 {
		return nil
	}
	var best []int
	for _, i := range x.byBase[parts[len(parts)-1]] {
		other, shared := x.parts[i], 1
		shortest := min(len(parts), len(other))
		for shared < shortest && parts[len(parts)-1-shared] == other[len(other)-1-shared] {
			shared++
		}
		if shared == 1 && shortest > 1 {
			continue
		}
		score := []int{shared, shared - len(other)}
		if order := slices.Compare(score, best); order > 0 {
			best, found = score, []int{i}
		} else if order == 0 {
			found = append(found, i)
		}
	}
	return found
}
