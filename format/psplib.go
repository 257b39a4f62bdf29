package format

import (
	"bytes"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// readPSPLIB reads the durations and successors of a single-mode PSPLIB project
// as a schedule on one machine. Resources are ignored. Jobs weigh 1, except for
// the dummy source and sink, which weigh 0.
func readPSPLIB(src *source) (*minsumv1.Problem, error) {
	s := &scanner{source: src}
	skipTo(s, "jobs")
	_, s.rest, _ = bytes.Cut(s.rest, []byte(":"))
	s.rest = bytes.TrimSpace(s.rest)
	n := s.count("the number of jobs")

	// rows reads the row of each job, after the table's heading and title line.
	rows := func(heading string, read func(job uint32)) {
		skipTo(s, heading)
		s.nextRecord("")
		for job := 0; job < n && s.ok(); job++ {
			if !s.nextRecord("-") {
				s.failf("the file ends after %d of %d jobs", job, n)
			}
			if number := s.count("a job's number"); number != job+1 {
				s.failf("job %d should come next, not %d", job+1, number)
			}
			if s.count("the mode") != 1 {
				s.failf("job %d has several modes; only single-mode projects are supported", job+1)
			}
			read(uint32(job))
		}
	}
	dag := &minsumv1.Dag{Mode: minsumv1.Mode_MODE_ALL}
	rows("PRECEDENCE RELATIONS", func(job uint32) {
		for _, after := range countedList(s, "the number of successors", "a successor", n) {
			dag.Arcs = append(dag.Arcs, &minsumv1.Dag_Arc{Before: job, After: after})
		}
		s.endLine()
	})
	var durations []float64
	rows("REQUESTS/DURATIONS", func(uint32) { durations = append(durations, s.quantity("a duration")) })
	if !s.ok() {
		return nil, s.err
	}

	jobs := messages[minsumv1.ScheduleProblem_Job](n)
	for i, name := range numbers(n) {
		if jobs[i].Name, jobs[i].Duration = name, &durations[i]; (i == 0 || i == n-1) && durations[i] == 0 {
			jobs[i].Weight = new(0.0)
		}
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: &minsumv1.ScheduleProblem{Jobs: jobs, Precedence: dag}}}, nil
}

// skipTo moves to the next line that starts with the heading.
func skipTo(s *scanner, heading string) {
	for s.nextRecord("") {
		if bytes.HasPrefix(s.rest, []byte(heading)) {
			return
		}
	}
	s.failf("the file ends before the line that starts with %q", heading)
}
