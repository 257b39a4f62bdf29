package table

import (
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/lazy"
)

var (
	// remarks are what tools put after a name: an address, or a share of the person's time.
	remarks = lazy.Regexp(`\s*(<[^<>]*>|\[[^\[\]]*\])`)
	// A planner lists what a task uses up among its people, with an amount in place of a share.
	materials = lazy.Regexp(`[^,;\[\]]*\[[^%\[\]]*\]`)
	nameBreak = lazy.Regexp(`\s*([,;\n]|\s[&/+]\s)\s*`)
)

// readTeam takes the workers from the assignees. A task stays with its own, and anyone may do one that has none.
func (s *tasks) readTeam() {
	c := s.best(roleAssignee, s.fitting(roleAssignee))
	switch {
	case !s.Options.Team && c != nil:
		s.hints = slices.Insert(s.hints, 0, "--team would take the workers from "+c.String())
		return
	case !s.Options.Team:
		return
	case c == nil || !c.isFilled():
		s.fail(s.Errorf(s.headerLine, "--team: no column names an assignee; name it with --column assignee=HEADER, or give a number of workers with --workers"))
		return
	}
	s.take(roleAssignee, c)
	s.team, s.Workers = &minsumv1.Team{}, slices.Repeat([]int32{-1}, len(s.Lines))
	numbers, busy, shared := map[string]int32{}, map[int32]bool{}, []int(nil)
	for row, text := range c.filled() {
		people := s.people(string(text))
		for i, person := range people {
			number, known := numbers[strings.ToLower(person)]
			if !known {
				number = int32(len(numbers))
				numbers[strings.ToLower(person)], s.team.Members = number, append(s.team.Members, &minsumv1.Team_Member{Name: person})
			}
			if busy[number] = busy[number] || !s.Done[row]; i == 0 {
				s.Workers[row] = number
			}
		}
		if len(people) > 1 && s.isWork(row) {
			shared = append(shared, row)
		}
	}
	var all, idle []string
	for number, member := range s.team.GetMembers() {
		if all = append(all, member.GetName()); !busy[int32(number)] {
			idle = append(idle, member.GetName())
		}
	}
	s.Notef(0, "a team of %d: %s; anyone may do a task that has no assignee", len(all), wording.Some(all))
	if len(shared) > 0 {
		s.Warnf(int(s.Lines[shared[0]]), "%s names several people, and the task goes to the first (%s in all)", wording.Quote(c.text(shared[0])), wording.Counted(len(shared), "task"))
	}
	for row, worker := range s.Workers {
		if worker < 0 && len(idle) > 0 && s.isWork(row) {
			s.Warnf(0, "the team includes those who have only finished rows, and they may get unassigned work: %s", wording.Some(idle))
			break
		}
	}
}

// people returns the names in a cell.
func (s *tasks) people(text string) []string {
	if s.tool.Planner {
		if text = materials().ReplaceAllString(text, ""); strings.Trim(text, ",; ") == "" {
			return nil
		}
	}
	if bare := strings.TrimSpace(remarks().ReplaceAllString(text, "")); bare != "" {
		text = bare
	}
	if names := slices.DeleteFunc(nameBreak().Split(text, -1), func(name string) bool { return name == "" }); !s.tool.OnePerson && len(names) > 0 {
		return names
	}
	return []string{text}
}
