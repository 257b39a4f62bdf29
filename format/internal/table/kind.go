package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Kinds lists the kinds of problem that a table can hold.
func Kinds() []string { return []string{"schedule", "cover", "search", "coloring", "formula"} }

var tableReaders = map[string]func(*table) (*minsumv1.Problem, error){
	"schedule": (*table).schedule,
	"cover":    (*table).cover,
	"search":   (*table).search,
	"coloring": (*table).coloring,
	"formula":  (*table).formula,
}

// Read reads a spreadsheet, whose header says what kind of problem it holds.
func Read(src *source.File) (*minsumv1.Problem, error) {
	t, err := openTable(src)
	if err != nil {
		return nil, err
	}
	t.rows.Next()
	if t.kind = src.Options.Kind; t.kind == "" {
		t.kind = t.guessKind()
	}
	if err := t.checkKind(); err != nil {
		return nil, err
	}
	t.preferCost()
	problem, err := tableReaders[t.kind](t)
	if err != nil {
		return nil, err
	}
	t.describe()
	return problem, nil
}

// guessKind returns "" if the header does not tell.
func (t *table) guessKind() string {
	tasks := t.has(roleName) && slices.ContainsFunc([]string{"task", "job", "activity", "aufgabe", "vorgang", "tâche", "tarea"}, func(word string) bool {
		return strings.HasPrefix(t.columns[roleName].key, word)
	})
	named := t.has(roleName)
	planned := tasks || t.has(roleWeight) || t.has(roleAfter)
	// In a matrix, u, v and p are elements like any other letters.
	lettered := slices.ContainsFunc(t.columns[:], func(h *heading) bool { return h != nil && h.role != roleID && len(h.key) == 1 })
	switch {
	case t.Options.Expression != "":
		return "formula"
	case t.Options.Root != "":
		return "search"
	case lettered && !t.has(roleCovers) && !planned && (named || t.header[0].column > 0) && t.isMatrix():
		return "cover"
	case t.has(roleFrom) && t.has(roleTo) && !tasks && !t.has(roleAfter):
		if t.has(roleCost) || t.has(roleWeight) {
			return "search"
		}
		return "coloring"
	case named && t.has(roleCovers) && (!planned || t.columns[roleCovers].rank < 2),
		named && t.has(roleElement) && (!planned || t.columns[roleElement].rank == 0):
		return "cover"
	case t.has(roleAfter), t.has(roleWeight) && named, tasks && (t.has(roleCost) || t.has(roleBlocks)):
		return "schedule"
	case t.has(roleProbability) && named:
		return "formula"
	case t.isMatrix():
		return "cover"
	case t.has(roleCost) && named:
		return "schedule"
	}
	return ""
}

// preferCost takes a column headed "cost" over one of times, except in a plan,
// where it would be money.
func (t *table) preferCost() {
	if t.kind == "schedule" || t.chosen[roleCost] {
		return
	}
	for i := range t.header {
		if h := &t.header[i]; h.key == "cost" && !slices.Contains(t.columns[:], h) && t.rivals[roleCost] != h {
			t.columns[roleCost], t.rivals[roleCost] = h, nil
		}
	}
}

// checkKind refuses the options that the kind of problem would ignore.
func (t *table) checkKind() error {
	o, lists := t.Options, t.kind == "schedule" && t.has(roleBlocks) || t.has(roleAfter) && (t.kind == "schedule" || t.kind == "cover")
	switch {
	case t.kind == "":
		return t.Errorf(t.headerLine, "the header %s does not tell what kind of problem this is. A plan has columns such as "+
			"task, duration, weight and after; name yours with --column ROLE=HEADER, or the kind with --kind", wording.Some(t.headers()))
	case o.Expression != "" && t.kind != "formula":
		return t.Errorf(0, "--expression is for a formula, and this is a %s", t.kind)
	case o.Weights != nil && (t.kind == "schedule" || t.kind == "formula"):
		return t.Errorf(0, "--weights is for the elements of a cover or the vertices of a graph, and this is a %s", t.kind)
	case o.Any && !lists:
		return t.Errorf(0, "--any is for a table with predecessors; name their column with --column after=HEADER")
	case o.Separator != "" && !lists && (t.kind != "cover" || !t.has(roleCovers)):
		return t.Errorf(0, "--separator is for a column of lists, and this table has none")
	}
	return nil
}

// describe says which column was taken for what.
func (t *table) describe() {
	var taken []string
	for r := roleName; r < roleCount; r++ {
		if !t.has(r) {
			continue
		}
		phrase := t.word(r) + " = " + wording.Quote(t.columns[r].text)
		if column := t.amounts[r]; column != nil && column.Unit != 0 && t.kind != "search" { // where "m" is as likely to be metres
			t.Outcome.Unit = column.Unit.String()
			phrase += " in " + t.Outcome.Unit
		}
		if r.links() {
			if count := len(t.linkColumns(r)); count > 1 {
				phrase += fmt.Sprintf(" in %d columns", count)
			}
		}
		taken = append(taken, phrase)
	}
	if len(t.marks) > 0 {
		taken = append(taken, "elements = "+wording.Some(textsOf(t.marks)))
	}
	note := fmt.Sprintf("a %s with %s", t.kind, strings.Join(taken, ", "))
	if t.rows.Name != "" {
		note = fmt.Sprintf("the sheet %s is %s", wording.Quote(t.rows.Name), note)
	}
	if ignored := textsOf(t.unused()); len(ignored) > 0 {
		note += "; not used: " + wording.Some(ignored)
	}
	if t.headerLine > 1 {
		note += fmt.Sprintf("; the header is on line %d", t.headerLine)
	}
	t.Outcome.Notes = slices.Insert(t.Outcome.Notes, 0, t.Errorf(0, "%s", note).Error())
}
