package benchmark

import (
	"bytes"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/source"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// PSPLIB reads the durations and successors of a single-mode PSPLIB project
// as a schedule on one machine. Resources are ignored. Jobs weigh 1, except for
// the dummy source and sink, which weigh 0.
func PSPLIB(src *source.File) (*minsumv1.Problem, error) {
	s := src.Scan()
	skipTo(s, "jobs")
	_, s.Rest, _ = bytes.Cut(s.Rest, []byte(":"))
	s.Rest = bytes.TrimSpace(s.Rest)
	n := s.Count("the number of jobs")

	// rows reads the row of each job, after the table's heading and title line.
	rows := func(heading string, read func(job uint32)) {
		skipTo(s, heading)
		s.NextRecord("")
		for job := 0; job < n && s.OK(); job++ {
			if !s.NextRecord("-") {
				s.Failf("the file ends after %d of %d jobs", job, n)
			}
			if number := s.Count("a job's number"); number != job+1 {
				s.Failf("job %d should come next, not %d", job+1, number)
			}
			if s.Count("the mode") != 1 {
				s.Failf("job %d has several modes; only single-mode projects are supported", job+1)
			}
			read(uint32(job))
		}
	}
	dag := &minsumv1.Dag{Mode: minsumv1.Mode_MODE_ALL}
	rows("PRECEDENCE RELATIONS", func(job uint32) {
		for _, after := range countedList(s, "the number of successors", "a successor", n) {
			dag.Arcs = append(dag.Arcs, &minsumv1.Dag_Arc{Before: job, After: after})
		}
		s.EndLine()
	})
	var durations []float64
	rows("REQUESTS/DURATIONS", func(uint32) { durations = append(durations, s.Quantity("a duration")) })
	if !s.OK() {
		return nil, s.Err
	}

	problem := build.Schedule(build.Numbers(n), durations, nil, dag)
	for i, job := range problem.GetSchedule().GetJobs() {
		if (i == 0 || i == n-1) && durations[i] == 0 {
			job.Weight = new(0.0)
		}
	}
	return problem, nil
}

// skipTo moves to the next line that starts with the heading.
func skipTo(s *source.Scanner, heading string) {
	for s.NextRecord("") {
		if bytes.HasPrefix(s.Rest, []byte(heading)) {
			return
		}
	}
	s.Failf("the file ends before the line that starts with %q", heading)
}
