package state

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Set adds to the state of the problem that has been read. Each first item brings along what it waits for.
func Set(src *source.File) error {
	p, done, first := src.Outcome.Problem, src.Options.Done, src.Options.First
	switch {
	case len(done)+len(first) == 0:
		return nil
	case p.GetColoring() != nil:
		return src.Errorf(0, "--done and --first are not for a colouring, which has no problem.state")
	case p.GetFormula() != nil && len(done) > 0:
		return src.Errorf(0, "--done: a formula needs to know what each test showed; use --known NAME=true or NAME=false")
	}
	d := newDirectory(src)
	finished, doneErr := d.resolve("--done", done)
	wished, firstErr := d.resolve("--first", first)
	if err := cmp.Or(doneErr, firstErr); err != nil {
		return err
	}
	p.State = cmp.Or(p.GetState(), &minsumv1.State{})
	s, placed := p.GetState(), map[uint32]bool{}
	for _, item := range slices.Concat(s.GetDone(), finished) {
		placed[item] = true
	}
	if i := slices.IndexFunc(wished, func(item uint32) bool { return placed[item] }); i >= 0 {
		return src.Errorf(0, "--first: %s is done", wording.Quote(d.describe(wished[i])))
	}
	// What the flags call done is no longer running or first in the file.
	s.Done = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.GetDone(), finished))))
	s.Running = slices.DeleteFunc(s.GetRunning(), func(r *minsumv1.State_Running) bool { return placed[r.GetItem()] })
	s.First = slices.DeleteFunc(s.GetFirst(), func(item uint32) bool { return placed[item] })
	for _, r := range s.GetRunning() {
		placed[r.GetItem()] = true
	}
	for _, item := range s.GetFirst() {
		placed[item] = true
	}
	needs := prerequisites(p, len(d.names), placed)
	for _, wish := range wished {
		var brought []string
		for _, item := range append(needs(wish), wish) {
			if !placed[item] {
				if placed[item], s.First = true, append(s.First, item); item != wish {
					brought = append(brought, d.describe(item))
				}
			}
		}
		if len(brought) > 0 {
			src.Notef(0, "%s brings along what it needs: %s", wording.Quote(d.describe(wish)), wording.Some(brought))
		}
	}
	return nil
}
