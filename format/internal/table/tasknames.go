package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// pickNames finds the column of the names by the first rows, or one for each level of a tree.
func (s *tasks) pickNames() {
	for _, c := range s.all {
		if level, ok := strings.CutPrefix(c.name, "title"); ok && level == strconv.Itoa(len(s.titles)+1) &&
			(!s.chosen[roleName] || s.given[roleName] != nil && s.given[roleName].key == "title1") {
			s.titles, c.whole = append(s.titles, c), true
		}
	}
	if len(s.titles) > 1 || len(s.titles) == 1 && s.tool != tracker.Typed {
		s.take(roleName, s.titles...)
		return
	}
	isFilled := func(c *column) bool { return len(s.opening(*c.head)) > 0 }
	var names, labels []*column
	for _, c := range s.candidates(roleName) {
		if s.chosen[roleName] || c.rank(roleName) < labelRank {
			names = append(names, c)
		} else if isFilled(c) {
			labels = append(labels, c)
		}
	}
	if slices.ContainsFunc(names, isFilled) {
		names = slices.DeleteFunc(names, func(c *column) bool { return !isFilled(c) })
	}
	// Such a column as "Phase" may group the tasks instead, and then its cells repeat.
	labels = slices.DeleteFunc(labels, func(c *column) bool { return !s.opensDistinct(c) && len(labels) > 1 })
	scored := slices.ContainsFunc(s.all, func(c *column) bool { return c.means(roleCriticality) || c.means(roleReach) || c.means(roleScore) })
	if scored && len(labels) == 0 && !s.chosen[roleName] {
		labels = slices.DeleteFunc(slices.Clone(s.all[:min(len(s.all), previewColumns)]), func(c *column) bool {
			return len(c.meanings) > 0 || !isFilled(c) || most(s.opening(*c.head), amount.IsNumber) || !s.opensDistinct(c)
		})
	}
	name, ids := s.best(roleName, names), s.candidates(roleID)
	switch {
	case name != nil:
	case len(labels) > 0 && (scored || len(ids) == 0):
		name = labels[0]
	case len(ids) > 0:
		name = s.best(roleID, ids)
	default:
		s.fail(s.Errorf(s.headerLine, "none of %s is known as the name column; name it with --column name=HEADER", wording.Some(s.headers())))
		return
	}
	name.whole, s.titles = true, []*column{s.take(roleName, name)}
}

// opensDistinct reports whether the first cells of a column all differ.
func (s *tasks) opensDistinct(c *column) bool {
	var seen register
	return !slices.ContainsFunc(s.opening(*c.head), func(text []byte) bool { return !seen.put(text, 0) })
}

// title returns the level of the column that holds a row's name, or -1.
func (s *tasks) title(row int) int {
	level := len(s.titles) - 1
	for level >= 0 && len(s.titles[level].text(row)) == 0 {
		level--
	}
	return level
}

// readNames reads the names and the ids, by which rows refer to one another.
func (s *tasks) readNames() {
	keys, names, repeats := s.readIDs(), &register{}, false
	names.Reserve(&s.titles[0].Texts)
	numbers, ahead := make([]uint32, len(s.Lines)), [][]byte(nil)
	for row := range s.Lines {
		if row%intern.Batch == 0 {
			ahead = ahead[:0]
			for next := row; next < row+intern.Batch; next++ {
				ahead = append(ahead, s.titles[0].text(next))
			}
			names.Prefetch(ahead)
		}
		cell := s.cellOf(s.titles[max(0, s.title(row))], row)
		if len(cell.Text) == 0 && s.tool != tracker.Typed {
			cell.Text = s.id.text(row)
		}
		if s.checkCalculated(cell); len(cell.Text) == 0 {
			s.fail(s.Errorf(cell.Line, "cell %v is empty, and every row needs its %v", cell.Place, s.titles[0]))
			return
		}
		if len(s.titles) > 1 {
			s.checkCodePage(cell)
		}
		if numbers[row] = uint32(names.Len()); !names.put(cell.Text, row) {
			numbers[row], _ = names.Find(cell.Text)
			repeats = true
		}
	}
	if s.Names = names.Names(); repeats {
		distinct := s.Names
		s.Names, s.Label = make([]string, len(numbers)), s.label
		for row, number := range numbers {
			s.Names[row] = distinct[number]
		}
	}
	s.roster = s.newRoster("a task", append(keys, names)...)
}

// readIDs returns the ids in each column of them. A tool may have several, such as a key and a number.
func (s *tasks) readIDs() (keys []*register) {
	columns := slices.DeleteFunc(s.candidates(roleID), func(c *column) bool { return c.role != noRole || !c.isFilled() })
	linked := slices.ContainsFunc(s.all, func(c *column) bool {
		direction, _ := tracker.LinkColumn(c.head.text)
		return c.isFilled() && (direction != "" || c.means(roleAfter) || c.means(roleBlocks) || c.head == s.given[roleAfter] || c.head == s.given[roleBlocks])
	})
	if first := s.all[0]; linked && len(columns) == 0 && !s.chosen[roleID] && !s.tool.Tracker && first.role == noRole && first.Len() == len(s.Lines) &&
		len(first.meanings) == 0 && !isPriority(*first.head) && !slices.Contains(s.given[:], first.head) && most(first.sample(), isWhole) && s.opensDistinct(first) {
		columns = append(columns, first) // it numbers the rows, under some header of its own
	}
	if linked && len(columns) > 0 && columns[0].rank(roleID) < commonRank {
		s.best(roleID, columns)
	}
	for i, c := range columns {
		if i > 0 && (s.tool == tracker.Typed || c.rank(roleID) >= generalRank) {
			break
		}
		ids, twice := &register{}, -1
		ids.Reserve(&c.Texts)
		for row, text := range c.All() {
			if !ids.put(text, row) && twice < 0 {
				twice = row
			}
		}
		if twice < 0 {
			if s.take(roleID, c); s.id == nil {
				s.id = c
			}
			keys = append(keys, ids)
		} else if i == 0 && (linked && c.rank(roleID) < commonRank || s.tool.Tracker && !strings.Contains(string(c.text(twice)), "E+")) {
			first, _ := ids.Find(c.text(twice)) // until it repeats, each id is numbered as its cell is
			s.fail(s.cellOf(c, twice).Faultf("is also on line %d; remove or renumber one of the rows, or do without the ids with --column id=", s.Lines[c.Row(int(first))]))
		}
	}
	return keys
}

func isWhole(text []byte) bool { return len(strings.Trim(string(text), "0123456789")) == 0 }

// label returns the name of a row with its id, since another task has that name too.
func (s *tasks) label(row, earlier int) (string, error) {
	if id := s.id.text(row); len(id) > 0 {
		return fmt.Sprintf("%s (%s)", s.Names[row], id), nil
	}
	if s.tool == tracker.Typed && s.Outline.Parent(row) == s.Outline.Parent(earlier) && s.id == nil {
		return "", s.cellOf(s.titles[s.title(row)], row).Faultf("is also on line %d; rename one of them, or add a column of ids", s.Lines[earlier])
	}
	s.ordered = true
	return fmt.Sprintf("%s (row %d)", s.Names[row], s.rowNumbers[row]), nil
}
