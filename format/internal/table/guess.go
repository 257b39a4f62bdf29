package table

import (
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/calendar"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

// widestExport is how many columns are looked at for the fields of a plan, unless a tool has written them.
const widestExport = 5000

// recognise returns the tool whose header this is.
func (t *table) recognise() *tracker.Tool {
	keys := map[string]bool{}
	for _, h := range t.header[:min(len(t.header), widestExport)] {
		keys[tracker.Key(h.key)], keys[tracker.Key(h.text)] = true, true
	}
	return tracker.Recognise(func(key string) bool { return keys[key] })
}

// guessKind tells the kind of problem from the header and the first rows, or asks.
func (t *table) guessKind() (string, error) {
	switch {
	case t.Options.Expression != "":
		return "formula", nil
	case t.Options.Root != "":
		return "search", nil
	case t.tool != tracker.Typed && (t.tool.Tracker || !t.has(roleCovers)):
		return "schedule", nil
	}
	kind, sure := t.kindByRoles()
	if sure {
		return kind, nil
	}
	signs := t.planSigns()
	dated, scored := signs[roleStart] && (signs[roleEnd] || signs[roleDue]), signs[roleCriticality] || signs[roleScore] || signs[roleReach] && signs[roleImpact]
	switch {
	case scored, dated && (signs[roleName] || kind == "cover"):
		return "schedule", nil
	case kind == "cover":
		return t.gridKind(signs)
	case kind == "schedule" && !signs[roleStatus] && !signs[rolePriority]:
		return kind, t.refuseRoads()
	case kind != "":
		return kind, nil
	case signs[roleName] && (signs[roleCost] || signs[roleWeight] || signs[roleAfter] || signs[roleStatus] || signs[rolePriority]), t.Options.PlanFlag != "":
		return "schedule", t.refuseRoads()
	}
	t.checkCodePage(t.headerRow.Cells...)
	t.fail(t.Errorf(t.headerLine, "the header %s does not tell what kind of problem this is. A plan has columns such as "+
		"task, duration, weight and after; name yours with --column ROLE=HEADER, or the kind with --kind", wording.Some(t.headers())))
	return "", t.err
}

// kindByRoles returns the kind that the roles suggest, or "", and whether they leave no doubt.
func (t *table) kindByRoles() (kind string, sure bool) {
	named := t.has(roleName)
	tasks := named && slices.ContainsFunc([]string{"task", "job", "activity", "aufgabe", "vorgang", "tâche", "tarea"}, func(word string) bool {
		return strings.HasPrefix(t.columns[roleName].key, word)
	})
	planned := tasks || t.has(roleWeight) || t.has(roleAfter)
	// In a matrix, u, v and p are elements like any other letters.
	lettered := slices.ContainsFunc(t.columns[:], func(h *heading) bool { return h != nil && h.role != roleID && len(h.key) == 1 })
	switch {
	case lettered && !t.has(roleCovers) && !planned && (named || t.header[0].column > 0) && t.isMatrix():
		return "cover", false
	case t.has(roleFrom) && t.has(roleTo) && !tasks && !t.has(roleAfter):
		if t.has(roleCost) || t.has(roleWeight) {
			return "search", false
		}
		return "coloring", false
	case named && t.has(roleCovers) && (!planned || t.columns[roleCovers].rank < 2),
		named && t.has(roleElement) && (!planned || t.columns[roleElement].rank == 0):
		return "cover", true
	case t.has(roleAfter), tasks && (t.has(roleCost) || t.has(roleBlocks) || t.has(roleWeight)):
		return "schedule", true
	case t.has(roleWeight) && named:
		return "schedule", false
	case t.has(roleProbability) && named:
		return "formula", true
	case t.isMatrix():
		return "cover", false
	case t.has(roleCost) && named:
		return "schedule", false
	}
	return "", false
}

// opening returns the cells of a column, among the first rows, that are not blank.
func (t *table) opening(h heading) (cells [][]byte) {
	for _, row := range t.rows.Peek(previewRows) {
		if text := row.At(h.column).Text; !amount.IsBlank(text) {
			cells = append(cells, text)
		}
	}
	return cells
}

// planSigns says which of a plan's roles some column seems to have, by its header and its first cells.
func (t *table) planSigns() (signs [roleCount]bool) {
	for r, h := range t.given {
		signs[r] = h != nil
	}
	for _, h := range t.header[:min(len(t.header), previewColumns)] {
		for _, m := range fieldOf(h, tracker.Typed).meanings {
			cells := t.opening(h)
			isMark := func(text []byte) bool { _, ok := mark(text); return ok }
			if len(cells) > 0 && (m.role == roleName || most(cells, suits(m.role)) && slices.ContainsFunc(cells, func(text []byte) bool { return !isMark(text) })) {
				signs[m.role] = true
			}
		}
	}
	return signs
}

var period = lazy.Regexp(`(?i)^((w|wk|week|kw|cw|day|month|sprint|semana|semaine|woche|tag)\.? ?\d+|q[1-4] ?('?\d\d)+|\d{4}-(w\d|\d)\d|\d\d?[./]\d\d?\.?|` +
	`(\d\d?[ -])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?([ -]'?\d+)?)$`)

// gridKind tells a matrix from a plan whose columns draw its bars, or are its ticks.
func (t *table) gridKind(signs [roleCount]bool) (string, error) {
	marks, _ := t.markColumns()
	var days, counted, ticks int
	for _, h := range marks[:min(len(marks), previewColumns)] {
		switch f := fieldOf(h, tracker.Typed); {
		case calendar.Parse(h.text).IsDate() || period().MatchString(h.text):
			days++
		case amount.IsNumber([]byte(h.text)):
			counted++
		case f.means(roleDone) || f.means(roleProgress) || f.means(roleCost) || f.means(roleRemaining): // sizes may well be mostly 1
			ticks++
		}
	}
	half := min(len(marks), previewColumns) / 2
	begins := slices.ContainsFunc(t.unused(), func(h heading) bool { return h.key == "start" && !slices.Contains(marks, h) })
	timed := t.has(roleCost) && (t.columns[roleCost].rank == 0 || t.columns[roleCost].hint.Unit >= amount.Day)
	switch {
	case days > half && timed && signs[roleName], ticks == len(marks) && signs[roleName]:
		return "schedule", nil
	case days > half, counted > half && begins:
		return "", t.Errorf(t.headerLine, "this may be a Gantt chart, whose columns from %s on only draw the bars, or a cover of those days; "+
			"say which with --kind schedule or --kind cover", wording.Quote(marks[0].text))
	case signs[roleStatus]:
		return "", t.Errorf(t.headerLine, "this has a status, as a plan does, and columns of ticks such as %s, as a cover does; "+
			"say which with --kind schedule or --kind cover", wording.Quote(marks[0].text))
	}
	return "cover", nil
}

// endWords are the pairs that tell the two ends of a road apart in their headers.
var endWords = [][2]string{
	{"from", "to"}, {"start", "end"}, {"begin", "end"}, {"source", "target"}, {"origin", "destination"}, {"a", "b"}, {"1", "2"}, {"u", "v"},
	{"i", "j"}, {"f", "t"}, {"von", "nach"}, {"tail", "head"},
}

// refuseRoads asks about a table that has only names and sizes to speak for a plan, if two
// of its other columns look like the ends of edges, or its sizes are distances.
func (t *table) refuseRoads() error {
	unused := t.unused()
	byKey := map[string]heading{}
	for _, h := range unused[:min(len(unused), previewColumns)] {
		byKey[h.key] = h
	}
	distance := t.has(roleCost) && !t.chosen[roleCost] && slices.Contains(strings.Fields("distance km miles kilometres kilometers metres meters"), t.columns[roleCost].key)
	placed := distance || t.has(roleCost) && t.columns[roleCost].key == "length"
	for _, from := range unused[:min(len(unused), previewColumns)] {
		for _, pair := range endWords {
			for _, key := range []string{pair[1] + strings.TrimPrefix(from.key, pair[0]), strings.TrimSuffix(from.key, pair[0]) + pair[1]} {
				to, paired := byKey[key]
				if paired && len(key) == len(from.key)+len(pair[1])-len(pair[0]) && t.joins(from, to) &&
					(placed || strings.Contains(key, "node") || strings.Contains(key, "vertex") || strings.Contains(key, "junction")) {
					return t.Errorf(t.headerLine, "this may be a table of roads rather than of tasks; say which with --kind schedule, "+
						"or with --column from=%s --column to=%s", wording.Quote(from.text), wording.Quote(to.text))
				}
			}
		}
	}
	if distance {
		return t.Errorf(t.headerLine, "%s suggests roads rather than tasks; say which with --kind schedule, or with --column from=HEADER --column to=HEADER",
			wording.Quote(t.columns[roleCost].text))
	}
	return nil
}

// joins reports whether every one of the first rows has both columns filled, and not with dates.
func (t *table) joins(from, to heading) bool {
	return !slices.ContainsFunc(t.rows.Peek(previewRows), func(row sheet.Row) bool {
		first := row.At(from.column).Text
		return len(first) == 0 || len(row.At(to.column).Text) == 0 || isDate(first)
	})
}
